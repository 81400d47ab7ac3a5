import json
import sqlite3
from contextlib import closing
from datetime import date

from playwright.sync_api import expect

import megablock
from benchmarks import driving
from tests.support.lists import ROOT, SAMPLES

DATED = "block,length,start,finish\n" + "\n".join(
    f"{name},20,2027-01-01,2027-01-20" for name in ("A", "B", "C", "D")
)
LENGTH, EARLIEST, LATEST, FINISH = 1, 2, 3, 4


def test_table_edits_survive_a_wrong_cell_and_a_refresh(with_list):
    planner = with_list(DATED)
    planner.go("Blocks and yard")
    planner.type_in_table(0, LENGTH, "long")
    planner.type_in_table(1, LATEST, "2027년 1월 3일")
    planner.type_in_table(2, FINISH, "2027-01-26")
    planner.open("blocks")
    expect(planner.page.get_by_text("Row 1, column Length (m): 'long' is not")).to_be_visible()
    planner.type_in_table(0, LENGTH, "21")
    planner.type_in_table(0, LENGTH, "22")
    planner.click("Undo")  # one edit, not all of them
    a, b, c, _d = megablock.read(planner.download("List and yard as Excel")).blocks
    assert (a.length, b.latest_start, c.finish) == (21, date(2027, 1, 3), date(2027, 1, 26))


def test_after_a_deletion_a_fault_names_the_row_by_the_number_shown(with_list):
    planner = with_list(DATED)
    planner.go("Blocks and yard")
    planner.page.get_by_test_id("stDataFrame").click(position={"x": 15, "y": 50})
    planner.page.keyboard.press("Delete")
    planner.settle()
    planner.type_in_table(2, LENGTH, "x")  # D, which still has the number 4 beside it
    expect(planner.page.get_by_text("Row 4, column Length (m)")).to_be_visible()
    expect(planner.cell("4").first).to_have_text("4")


def test_a_run_survives_a_refresh(planner):
    planner.upload(SAMPLES / "year.csv")
    planner.fill("Time limit (s)", 600)
    planner.find("Make the plan").click()
    expect(planner.page.get_by_text("Best plan so far").first).to_be_visible()
    planner.page.reload()
    expect(planner.page.get_by_text("Best plan so far").first).to_be_visible()
    planner.click("Stop")
    expect(planner.page.get_by_text("stopped early")).to_be_visible()


def test_a_stopped_sweep_is_labelled_partial_and_survives_a_refresh(planner):
    planner.click("The paper's example")
    planner.go("What if")
    planner.tick("Sweep")
    planner.fill("To", 2000)
    planner.find("Run the sweep").click()
    planner.click("Stop")
    planner.open("what_if")
    expect(planner.page.get_by_text("of 1951 points were finished")).to_be_visible()


def test_replaced_work_and_that_of_a_lost_cookie_can_be_found(visit, tmp_path):
    with driving.server(tmp_path) as address:
        planner = visit(at=address)
        planner.click("The paper's example")
        planner.click("New plan")
        expect(planner.page.get_by_text("is kept under Scenarios").first).to_be_visible()
        planner.upload(SAMPLES / "quarter.csv")

        stranger = visit("scenarios", at=address)
        stranger.choose("Unnamed work", "quarter.csv · 79 blocks")
        stranger.click("Open this work")
        expect(stranger.page.get_by_text("quarter.csv · 79 blocks")).to_be_visible()
        stranger.go("Scenarios")
        stranger.choose("Unnamed work", "The paper's example")
        stranger.click("Open this work")
        expect(stranger.figure("Built in-house")).to_have_text("11")
        for each in (planner, stranger):
            each.page.goto("about:blank")


def test_autosave_recovers_by_itself_from_a_lock(visit, tmp_path):
    with driving.server(tmp_path) as address:
        planner = visit(at=address)
        planner.click("The paper's example")
        warning = planner.page.get_by_text("Your work is not being saved")
        with closing(sqlite3.connect(tmp_path / "scenarios.sqlite", isolation_level=None)) as db:
            db.execute("BEGIN EXCLUSIVE")
            planner.page.get_by_label("Yard length (m)", exact=True).fill("77")
            planner.page.keyboard.press("Enter")
            expect(warning).to_be_visible()
            db.execute("COMMIT")
            saved = """SELECT count(*) FROM drafts WHERE document LIKE '%"bays": "77"%'"""
            for _second in range(driving.PATIENCE_SECONDS):
                if not db.execute(saved).fetchone()[0]:
                    planner.page.wait_for_timeout(1000)
            assert db.execute(saved).fetchone() == (1,)
            expect(warning).to_have_count(0)
        planner.page.goto("about:blank")


def test_a_stored_plan_with_a_fault_opens_marked_and_newer_holidays_are_offered(visit, tmp_path):
    document = json.loads((ROOT / "tests/storage/examples/project_v2.json").read_bytes())
    document["result"]["spots"][0][1] = "7"
    for inputs in (document["inputs"], document["result"]["inputs"]):
        inputs["holidays"][0][1].remove("2027-03-01")
    (path := tmp_path / "project.json").write_text(json.dumps(document))
    planner = visit("scenarios")
    planner.upload(path)
    for words in ("breaks today's rules", "must stay there", "Now holidays: 2027-03-01"):
        expect(planner.page.get_by_text(words)).to_be_visible()
    expect(planner.figure("Built in-house")).to_have_text("2")
    planner.click("Use today's holidays")
    planner.click("Make the plan")
    expect(planner.page.get_by_text("breaks today's rules")).to_have_count(0)
    expect(planner.page.get_by_text("Now holidays")).to_have_count(0)
