import io

import openpyxl
from playwright.sync_api import expect

from benchmarks import driving
from tests.support.workbooks import as_xlsx

LIST = """block,length,earliest_start,latest_start,finish,priority
A,400,0,0,10,30
B,400,10,18,30,20
C,60,14,14,20,5
"""


def test_before_a_list_there_is_only_how_to_give_one(planner):
    expect(planner.find("Open saved work", "link")).to_be_visible()
    expect(planner.page.get_by_role("link", name="What if")).to_have_count(0)
    expect(planner.page.get_by_test_id("stSidebar")).to_have_count(0)


def test_an_error_stays_on_its_page_and_a_stale_tab_says_so(with_list, tmp_path):
    planner = with_list(LIST)
    page = planner.page
    (bad := tmp_path / "bad.csv").write_text("no,list\n1,2")
    planner.go("Blocks and yard")
    planner.upload(bad)
    expect(page.get_by_text("The file was not loaded")).to_be_visible()
    planner.go("Re-plan")
    expect(page.get_by_text("The file was not loaded")).to_have_count(0)

    other = driving.Planner(page.context.new_page(), planner.address)
    other.open()
    other.fill("Yard length (m)", 120)
    expect(page.get_by_text("changed in another tab")).to_be_visible()


def test_a_week_resumes_after_a_restart_and_its_business_is_in_sight(visit, tmp_path):
    (listed := tmp_path / "list.csv").write_text(LIST)
    port = driving.free_port()
    with driving.server(tmp_path, port) as address:
        planner = visit(at=address)
        planner.upload(listed)
        planner.click("Make the plan")
        planner.go("Re-plan")
        planner.fill("Today", 12)
        planner.click("Go on with the list as it is")
        planner.type_in_table(0, 2, "still stands")
        planner.type_in_table(0, 3, "15")
        planner.click("That is what happened: re-plan")
        planner.page.goto("about:blank")
    with driving.server(tmp_path, port):
        planner.open("replan")
        expect(planner.cell("A now stays until 15.")).to_have_count(1)
        planner.click("What happened")
        expect(planner.page.get_by_text("B is taken not to have started")).to_be_visible()
        planner.click("Issue it")
        planner.click("Issue revision 1")
        planner.fill("Title", "Quay 3, week 2")
        assert "<h1>Quay 3, week 2</h1>" in planner.download("Report").decode()
        planner.go("Plan")
        week = planner.page.locator(".st-key-plan_week")
        expect(week).to_contain_text("1 block late")
        expect(week).to_contain_text("1 decision due")
        planner.page.goto("about:blank")


def test_a_question_is_answered_once_and_the_own_workbook_comes_back(planner, tmp_path):
    rows = [["block", "length", "start", "finish", "Revised finish"], ["A", 20, 1, 9, 12]]
    (path := tmp_path / "list.xlsx").write_bytes(as_xlsx(rows))
    planner.upload(path)
    planner.click("'Revised finish' → Finish")
    expect(planner.find("It is right as read")).to_have_count(0)
    planner.click("Make the plan")
    data = planner.download("Your own workbook, with the plan")
    headers, cells = openpyxl.load_workbook(io.BytesIO(data)).active.values
    own = dict(zip(headers, cells, strict=True))
    assert (own["finish"], own["Megablock: Finish"]) == (9, 12)
