import csv
import io

from playwright.sync_api import expect

LIST = """block,length,earliest_start,latest_start,finish,priority
A,100,0,0,10,30
B,100,10,18,30,20
C,60,40,45,60,30
D,60,41,41,60,5
"""
PROGRESS, LEAVES = 2, 3


def rows(download):
    return {row["block"]: row for row in csv.DictReader(io.StringIO(download.decode("utf-8-sig")))}


def issue(planner, number, author):
    planner.click("On to issuing it")
    planner.fill("Author", author)
    planner.click(f"Issue revision {number}")
    expect(planner.page.get_by_text(f"Revision {number} is issued.")).to_be_visible()


def test_two_mondays_one_with_an_overstay(with_list, tmp_path):
    planner = with_list(LIST)
    page, new = planner.page, tmp_path / "week.csv"
    planner.go("What if")
    planner.tick("Change and compare")
    planner.choose("Blocks", "D")
    planner.fill("New priority", 50)
    planner.click("Compare")
    planner.click("Make this the plan")
    planner.go("Re-plan")
    planner.click("Revisions", "tab")
    planner.click("Issue as revision 1")

    new.write_text(LIST.replace("41,60,5", "41,61,6"))
    planner.go("Blocks and yard")
    planner.upload(new)
    expect(page.get_by_text("week.csv: 1 changed, 0 added")).to_be_visible()
    expect(page.get_by_text("the list now says 6, but your 50 holds")).to_be_visible()
    planner.fill("Today", 12)
    planner.click("Accept this list")
    expect(planner.cell("leaves on 10")).to_have_count(1)
    planner.type_in_table(0, PROGRESS, "still stands")
    planner.type_in_table(0, LEAVES, "15")
    expect(page.get_by_text("B is taken not to have started: A holds its ground.")).to_be_visible()
    planner.open("replan")
    planner.click("That is what happened: re-plan")
    expect(planner.cell("A now stays until 15.")).to_have_count(1)
    issue(planner, 2, "Kim")
    plan = rows(planner.download("CSV"))
    assert [plan["B"]["start"], plan["D"]["status"], plan["D"]["revision"]] == [
        "15",
        "in-house",
        "2",
    ]

    planner.click("Begin the next week")
    new.write_text(LIST.replace("41,60,5", "41,61,6").replace("C,", "C2,"))
    planner.upload(new)
    expect(page.get_by_label("Today", exact=True)).to_have_value("19")
    expect(page.get_by_text("C2 has the length and the days of C.")).to_be_visible()
    planner.click("Accept this list")
    planner.click("That is what happened: re-plan")
    expect(page.get_by_text("No block changes its place")).to_be_visible()
    issue(planner, 3, "Lee")
    plan = rows(planner.download("CSV"))
    assert [plan["A"]["finish"], plan["A"]["state"], plan["B"]["state"]] == [
        "15",
        "erected",
        "started",
    ]

    planner.click("Revisions", "tab")
    planner.choose("Compare it with", "1")
    expect(planner.cell("starts later")).to_have_count(1)
    planner.click("Plan against actual", "tab")
    expect(page.get_by_text("Late: 1 (100%), by 5.0 days")).to_be_visible()


def test_decisions_are_seen_in_one_place_and_lifted(with_list):
    planner = with_list(LIST)
    planner.look_for("B")
    planner.click("Send out")
    planner.click("Make the plan")
    expect(planner.figure("Outsourced")).to_have_text("2")
    planner.go("Decisions")
    expect(planner.page.get_by_text("Placed by hand: outsourced")).to_be_visible()
    planner.fill("Notice for outsourcing (days)", 7)
    expect(planner.cell("34").first).to_be_attached()
    planner.choose("Blocks that are contracted out", "D")
    planner.click("Mark as contracted")
    expect(planner.page.get_by_text("Progress: contracted out")).to_be_visible()
    planner.click("Lift")
    planner.go("Plan")
    planner.click("Make the plan")
    plan = rows(planner.download("CSV"))
    assert (plan["B"]["status"], plan["D"]["state"]) == ("in-house", "contracted")


def test_a_replan_from_an_exported_plan(planner, tmp_path):
    (listed := tmp_path / "list.csv").write_text(LIST.replace("0,0,10,30", "0,0,12,30"))
    (old := tmp_path / "plan.csv").write_text("block,position,start,finish\nA,0,0,10\nB,0,10,30")
    planner.open("replan")
    planner.upload(listed)
    planner.page.locator("input[type=file]").last.set_input_files(old)
    planner.click("That is what happened: re-plan")
    expect(planner.cell("A now stays until 12.")).to_have_count(1)
