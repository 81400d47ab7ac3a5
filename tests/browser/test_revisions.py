import csv
import io

from playwright.sync_api import expect

import megablock
from megablock import Bay, Block, Problem, Scenario, Yard

LIST = """block,length,earliest_start,latest_start,finish,priority
A,100,0,0,10,30
B,100,10,18,30,20
C,60,40,45,60,30
"""


def open_project(planner, scenario, folder):
    megablock.save_project(scenario, path := folder / "yard.json")
    planner.open("scenarios")
    planner.page.locator("input[type=file]").first.set_input_files(path)
    planner.figure("Outsourced").wait_for()
    planner.settle()


def test_a_day_far_ahead_is_asked_about_and_its_revision_withdrawn(with_list):
    planner = with_list(LIST)
    page = planner.page
    planner.go("Re-plan")
    planner.fill("Today", 372)
    planner.click("Go on with the list as it is")
    planner.click("That is what happened: re-plan")
    planner.click("On to issuing it")
    planner.click("Issue revision 1")
    expect(page.get_by_text("or confirm the year")).to_be_visible()
    planner.tick("The year is right")
    planner.click("Issue revision 1")
    expect(page.get_by_text("Revision 1 is issued.")).to_be_visible()
    expect(planner.find("Undo")).to_be_disabled()

    planner.click("Revisions", "tab")
    planner.click("Withdraw")
    planner.fill("Reason", "wrong year")
    planner.click("Withdraw revision 1")
    expect(planner.cell("wrong year")).to_have_count(1)
    planner.go("Plan")
    planner.click("Make the plan")
    rows = csv.DictReader(io.StringIO(planner.download("CSV").decode("utf-8-sig")))
    assert [(row["start"], row.get("state")) for row in rows] == [
        ("0", None),
        ("10", None),
        ("40", None),
    ]


def test_a_block_of_a_bay_that_is_no_more_is_found_and_day_0_is_a_day(planner, tmp_path):
    blocks = [
        Block("OLD", 20, -20, -20, -9, 9, bays=["Gone"]),
        Block("IN", 20, 14, 14, 30, 9, bays=["N"]),
        Block("OUT", 20, 14, 14, 30, 1, bays=["N"]),
    ]
    problem = Problem(blocks, Yard([Bay("Gone", 20), Bay("N", 20)]), notice_days=14)
    later = Scenario.of(megablock.solve(problem)).replanned(-5)[0]
    open_project(
        planner,
        later.with_list(blocks[1:]).with_yard(Yard([Bay("N", 20)])).replanned(-2)[0],
        tmp_path,
    )
    panel = planner.page.locator(".st-key-panel")
    planner.look_for("OLD")
    expect(panel).to_contain_text("Gone 0 m")
    planner.look_for("OUT")
    expect(panel).to_contain_text("Decide by: 0")


def test_looking_at_the_weekly_settings_leaves_the_plan_issued(planner, tmp_path):
    """Its own cost of short notice happens to be the usual one."""
    problem = Problem([Block("A", 20, 14, 14, 30, 9)], Yard(20), notice_days=7, short_notice_cost=9)
    open_project(planner, Scenario.of(megablock.solve(problem)).issued(), tmp_path)
    planner.go("Re-plan")
    planner.go("Plan")
    expect(planner.page.locator(".st-key-plan_week")).to_contain_text("Revision 1")
