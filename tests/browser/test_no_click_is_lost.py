"""Clicks and keys that come while the page is busy, or before a field has been left."""

import csv
import io

import pytest
from playwright.sync_api import expect

import megablock

LIST = """block,length,earliest_start,latest_start,finish,priority
A,60,0,0,10,30
B,60,0,0,10,20
"""
LENGTH = 1
# The requests reach the server together, as they do when it is busy.
CLICK_ALL = """async (targets) => {
    for (const target of targets) {
        target.click();
        await new Promise((sent) => setTimeout(sent, 5));
    }
}"""


def click_at_once(planner, *targets):
    planner.page.evaluate(CLICK_ALL, [each.element_handle() for each in targets])


def press(planner, name, role="button"):
    """With the mouse, at a person's pace, and without waiting for the page."""
    planner.find(name, role).click(delay=60)


def test_a_click_is_carried_out_though_another_request_follows_at_once(planner, tmp_path):
    (path := tmp_path / "list.csv").write_text(LIST)
    planner.upload(path)
    click_at_once(planner, planner.find("Make the plan"), planner.find("Blocks and yard", "link"))
    expect(planner.find("On to the plan")).to_be_visible()
    planner.go("Plan")
    expect(planner.figure("Built in-house")).to_have_text("2")


def test_a_field_that_is_left_by_a_click_counts_and_so_does_the_click(with_list):
    planner = with_list(LIST)
    field = planner.page.get_by_label("Yard length (m)", exact=True)
    field.fill("120,5")
    press(planner, "Make the plan")  # which changes its look as the plan goes out of date
    expect(planner.figure("Built in-house")).to_have_text("2")
    field.fill("87,5")
    planner.find("Blocks and yard", "link").click()  # as quick as a tap on a touchpad
    expect(planner.find("On to the plan")).to_be_visible()
    assert megablock.read(planner.download("List and yard as Excel")).yard.length == 87.5
    planner.go("Plan")
    planner.fill("Yard length (m)", "8 7")
    expect(planner.page.get_by_text("'8 7' was not taken.")).to_be_visible()


@pytest.mark.parametrize("way_out", ["link", "tab", "download"])
def test_a_cell_that_is_still_open_is_kept(with_list, way_out):
    planner = with_list(LIST)
    planner.go("Blocks and yard")
    planner.open_cell(0, LENGTH).fill("33,5")
    if way_out == "link":
        press(planner, "Decisions", "link")
        expect(planner.page.get_by_text("Your decisions")).to_be_visible()
        planner.go("Blocks and yard")
    elif way_out == "tab":
        press(planner, "Costs", "tab")
        expect(planner.page.get_by_text("Plan by these costs")).to_be_visible()
    with planner.page.expect_download() as download:
        press(planner, "List and yard as Excel")
    assert megablock.read(download.value.path().read_bytes()).blocks[0].length == 33.5


def test_a_download_is_not_lost_to_a_page_that_is_drawn_anew(with_list):
    planner = with_list(LIST)
    planner.look_for("B")
    planner.click("Issue and download")
    (title := planner.page.get_by_label("Title", exact=True)).fill("March")
    with planner.page.expect_download() as download:
        title.blur()
        click_at_once(planner, planner.find("CSV"), planner.find("Close"))
    assert download.value.suggested_filename.startswith("March")
    rows = csv.DictReader(io.StringIO(download.value.path().read_text("utf-8-sig")))
    assert [row["status"] for row in rows] == ["in-house", "outsourced"]


def test_undo_says_what_it_took_back_and_the_late_blocks_lead_to_their_list(with_list):
    planner = with_list(LIST)
    planner.go("Re-plan")
    planner.click("Go on with the list as it is")
    planner.type_in_table(0, 3, "15")
    planner.type_in_table(0, 3, "19")
    planner.click("Undo")
    expect(planner.page.get_by_text("Undone: what you said of A.")).to_be_visible()
    planner.click("That is what happened: re-plan")
    expect(planner.cell("erection 5 days later")).to_have_count(1)
    planner.click("On to issuing it")
    planner.click("Make it the plan without issuing")
    planner.click("1 block late")
    expect(planner.cell("15")).to_have_count(1)


def test_a_sum_and_a_note_are_kept_over_a_look_elsewhere(with_list):
    planner = with_list(LIST.replace("priority", "outsourcing_cost"))
    planner.go("Re-plan")
    planner.fill("Notice for outsourcing (days)", 7)
    planner.fill("Extra cost of short notice", 50000)
    planner.click("Go on with the list as it is")
    planner.click("That is what happened: re-plan")
    planner.click("On to issuing it")
    planner.fill("Note", "A bad week")
    for page in ("Decisions", "Re-plan", "Decisions", "Re-plan"):
        planner.go(page)
        cost = planner.page.get_by_label("Extra cost of short notice", exact=True)
        expect(cost).to_have_value("₩50,000")
    expect(planner.page.get_by_label("Note", exact=True)).to_have_value("A bad week")


def test_a_field_is_kept_though_the_click_that_leaves_it_takes_it_off_the_page(with_list):
    planner = with_list(LIST)
    planner.go("What if")
    planner.tick("How long a yard?")
    (field := planner.page.get_by_label("Outsource at most", exact=True)).fill("2")
    planner.find("Sweep", "radio").click()
    expect(planner.find("Run the sweep")).to_be_visible()
    planner.tick("How long a yard?")
    expect(field).to_have_value("2")
