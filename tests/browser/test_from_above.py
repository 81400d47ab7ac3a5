"""The board from above, and the yard's own drawing."""

import re

import pytest
from playwright.sync_api import expect

import megablock
from megablock import Bay, Block, Closure, Spot
from megablock.exports.workbooks import list_workbook
from megablock.model.inputs import Inputs

HALL = Inputs(
    (
        Block("fixed", 30, 0, 0, 30, 10, width=20, position=0, position_across=0),
        Block("mover", 20, 0, 4, 12, 10, width=10),
        Block("later", 20, 8, 8, 30, 10, width=40, position=80, position_across=0),
    ),
    (Bay("Hall", 100, width=40, wide=True),),
    (Closure("pit", 60, 70, bay="Hall", front=30, back=40),),
    clearance=2,
    allow_rotation=True,
    spots=(Spot("1", 0, 50, bay="Hall"), Spot("2", 50, 100, bay="Hall")),
)


@pytest.fixture
def hall(planner, tmp_path):
    (path := tmp_path / "hall.xlsx").write_bytes(list_workbook(HALL))
    planner.upload(path)
    planner.click("Make the plan")
    return planner


def carry_mover(planner, along, across):
    """Holds it with its middle over that point of the hall."""
    ground, box = planner.page.locator(".ground").bounding_box(), planner.box("mover")
    metre = ground["width"] / 100
    x, y = ground["x"] + along * metre, ground["y"] + (40 - across) * metre
    planner.hold("mover", x - box["x"] - box["width"] / 2, box["y"] + box["height"] / 2 - y)


def place_of_mover(planner):
    plan = megablock.read_plan(planner.download("CSV"), HALL.problem())
    return plan.by_key["", "mover"].spot[1:]


def test_look_play_and_change_views(hall):
    page, day = hall.page, hall.page.get_by_label("Day", exact=True)
    expect(day).to_have_value("0")
    expect(hall.block("later")).to_have_class(re.compile(r"\blater\b"))
    expect(page.locator(".label").filter(has_text="mover")).to_contain_text("▲12 d")
    expect(page.locator(".label").filter(has_text="pit")).to_be_visible()
    expect(page.locator(".stay")).to_have_count(3)
    hall.click("A day on")
    expect(page.locator(".label").filter(has_text="fixed")).to_contain_text("29 d")
    hall.fill("Day", 99)
    expect(page.get_by_text("Type a day from 0 to 29.")).to_be_visible()
    hall.fill("Day", 27)
    expect(hall.block("mover")).to_have_count(0)
    hall.click("Play")
    expect(day).to_have_value("29")  # where it stops by itself
    strip = page.locator(".overview").bounding_box()
    page.mouse.click(strip["x"] + 63, strip["y"] + 10)
    expect(day).to_have_value("0")

    hall.look_for("later")
    expect(day).to_have_value("8")
    hall.click("Over time")
    expect(hall.block("later")).to_have_class(re.compile("selected"))
    tray = page.locator(".tray").bounding_box()
    page.mouse.click(tray["x"] + 5, tray["y"] + tray["height"] * (1 - 20.5 / 30))
    hall.click("From above")
    expect(day).to_have_value("20")


def test_drag_be_refused_turn_lock_and_undo(hall):
    page, status = hall.page, hall.page.locator(".status")
    carry_mover(hall, 88, 20)  # free today, and taken from day 8
    expect(status).to_contain_text("It would clash with later on 8.")
    expect(page.locator(".room.soon")).to_have_attribute("d", re.compile("M"))
    hall.let_go()
    expect(status).to_contain_text("Nothing was moved.")

    carry_mover(hall, 42.3, 14.7)  # it snaps to the clearance beside its neighbour
    page.keyboard.press("r")
    page.keyboard.press("r")
    expect(status).to_contain_text("mover: Hall 1")
    hall.let_go()
    position, start, _across, _rotated = dropped = place_of_mover(hall)
    assert start == 0 and 32 <= position < 38

    hall.click("Turn the block")
    assert place_of_mover(hall)[3] != dropped[3]
    hall.block("mover").dblclick()
    expect(page.locator(".block.locked")).to_have_count(1)
    carry_mover(hall, 50, 20)
    expect(status).to_contain_text("Unlock the block to move it.")
    hall.let_go()
    hall.click("Undo")
    hall.click("Undo")
    assert place_of_mover(hall) == dropped


def test_the_keys_do_what_the_mouse_does_and_a_comparison_shows_what_moved(hall):
    page = hall.page

    def press(*keys):
        hall.block("mover").focus()
        for key in keys:
            page.keyboard.press(key)
        hall.settle()

    press("Delete")
    expect(hall.figure("Outsourced")).to_have_text("1")
    press("ArrowRight", "Enter")  # the first free place
    expect(hall.figure("Outsourced")).to_have_text("0")
    assert place_of_mover(hall) == (32, 0, 0, False)
    press("Shift+ArrowRight", "ArrowUp", "ArrowUp", "Enter", "ArrowLeft", "Escape")
    assert place_of_mover(hall) == (42, 0, 2, False)
    press("l")
    expect(page.locator(".st-key-panel")).to_contain_text("Position: Hall 1/2 (42 m, 2 m across)")
    expect(page.locator(".block.locked")).to_have_count(1)
    press("l")

    hall.go("What if")
    hall.tick("Change and compare")
    hall.tick("Close some ground")
    hall.fill("From (m)", 56)
    hall.fill("To (m)", 66)
    hall.click("Compare")
    expect(page.locator(".floor .arrow")).to_have_count(1)


def test_a_yard_is_drawn_by_eye_saved_and_used_with_another_list(hall, tmp_path):
    page = hall.page
    hall.go("Blocks and yard")
    hall.click("Yard", "tab")
    hall.click("Turn the bay")
    ground = page.locator(".ground").bounding_box()
    assert ground["height"] / ground["width"] == pytest.approx(2.5, rel=0.03)
    hall.go("Plan")
    expect(page.get_by_text("out of date")).to_have_count(0)  # a drawing changes no plan

    hall.go("Blocks and yard")
    hall.click("Yard", "tab")
    ground = page.locator(".ground").bounding_box()
    page.mouse.move(ground["x"] + ground["width"] - 3, ground["y"] + 3)
    page.mouse.down()
    page.mouse.move(ground["x"] + ground["width"] / 2, ground["y"] + ground["height"] / 10, steps=3)
    hall.let_go()
    expect(hall.cell("Closed 1")).to_have_count(1)
    hall.click("Save or open a yard")
    hall.fill("Name of the yard", "Our hall")
    hall.click("Save the yard")
    page.keyboard.press("Escape")

    hall.go("Plan")
    hall.click("New plan")
    (path := tmp_path / "other.csv").write_text(
        "block,length,width,start,finish,spot\nZ,9,9,0,5,Hall 2"
    )
    hall.upload(path)
    hall.choose("Use a saved yard", "Our hall")
    hall.click("Make the plan")
    expect(page.locator(".closed title").last).to_have_text(
        re.compile("Closed 1: Hall 90-100 × 0-20 m")
    )
    assert b"Z,in-house,Hall,Hall 2,50,0" in hall.download("CSV")
