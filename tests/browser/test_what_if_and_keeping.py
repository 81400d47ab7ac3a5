from playwright.sync_api import expect

from benchmarks import driving
from megablock.storage import documents

LIST = """block,length,earliest_start,latest_start,finish,priority
big,70,0,0,10,20
small,40,0,0,10,10
next,100,10,14,20,10
"""


def test_raise_a_priority_save_and_find_it_after_a_reload(with_list, tmp_path):
    planner = with_list(LIST)
    planner.go("What if")
    planner.tick("Change and compare")
    planner.choose("Blocks", "small")
    planner.fill("New priority", 30)
    planner.click("Compare")
    expect(planner.cell("came in").first).to_be_attached()
    expect(
        planner.page.get_by_text("If the priority of small is 30, then small comes in")
    ).to_be_visible()
    planner.click("Keep as a scenario")
    planner.fill("Scenario name", "keep *small*")
    planner.click("Save scenario")

    planner.open("scenarios")
    expect(planner.cell("keep *small*")).to_have_count(1)
    planner.fill("Scenario name", "baseline")
    planner.click("Save scenario")
    planner.choose("Scenario", "keep *small*")
    planner.choose("Compare it with", "baseline")
    expect(planner.cell("came in")).to_have_count(2)  # first by itself, then among all changes
    (file := tmp_path / "project.json").write_bytes(planner.download("Project file"))
    assert documents.load(file.read_bytes()).result.objective == 40

    planner.click("Delete")
    planner.click("Delete for good")
    expect(planner.cell("keep *small*")).to_have_count(0)
    planner.upload(file)
    expect(planner.page.get_by_text("Score 40")).to_be_visible()


def test_a_point_of_a_sweep_opens_as_a_plan(with_list):
    planner = with_list(LIST)
    planner.go("What if")
    planner.tick("Sweep")
    planner.click("Run the sweep")
    planner.page.locator(".scatterlayer .point").nth(6).click(force=True)
    planner.click("Make this the plan")
    expect(planner.figure("Outsourced")).to_have_text("0")
    expect(planner.page.get_by_label("Yard length (m)", exact=True)).to_have_value("112")


def test_two_tabs_do_not_overwrite_each_other(with_list):
    first = with_list(LIST)
    second = driving.Planner(first.page.context.new_page(), first.address)
    second.open()
    second.fill("Yard length (m)", 120)
    first.fill("Yard length (m)", 130)
    first.click("Take the other tab's work")
    expect(first.page.get_by_label("Yard length (m)", exact=True)).to_have_value("120")


def test_work_survives_a_restart(visit, tmp_path):
    port = driving.free_port()
    with driving.server(tmp_path, port=port) as address:
        planner = visit(at=address)
        planner.click("The paper's example")
        planner.page.goto("about:blank")
    with driving.server(tmp_path, port=port):
        planner.open()
        expect(planner.figure("Built in-house")).to_have_text("11")
        planner.page.goto("about:blank")
