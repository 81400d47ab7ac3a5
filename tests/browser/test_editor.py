import pytest
from playwright.sync_api import expect

import megablock

LIST = """block,length,earliest_start,latest_start,finish,priority,position
fixed,30,0,0,20,10,0
mover,20,0,6,20,10,
late,40,25,25,40,10,
"""


@pytest.fixture
def editor(with_list):
    planner = with_list(LIST)
    planner.go("Edit")
    planner.choose("Block", "mover")
    planner.fill("Position (m)", 80)
    planner.click("Place it there")
    return planner


def spot_of_mover(planner):
    planner.go("Plan")
    plan = megablock.read_plan(planner.download("CSV"), megablock.read(LIST.encode(), 100))
    return plan.by_key["", "mover"].spot[1:]


def test_drag_be_refused_lock_and_optimise_the_rest(editor):
    box, ground = editor.box("mover"), editor.page.locator(".bay").bounding_box()
    metre, day = ground["width"] / 100, ground["height"] / 40

    editor.hold("mover", right=-65 * metre)
    expect(editor.page.locator(".ghost.overlap")).to_be_visible()
    editor.let_go()
    expect(editor.page.get_by_text("That would overlap")).to_be_visible()
    assert editor.box("mover") == box

    editor.hold("mover", right=-50 * metre + 4, up=3 * day)  # it snaps to its neighbour
    editor.let_go()
    expect(editor.figure("Compression days")).to_have_text("3")
    editor.click("Lock")
    editor.hold(
        "late",
        right=editor.page.locator(".tray").bounding_box()["x"]
        + 40
        - editor.box("late")["x"]
        - 20 * metre,
    )
    editor.let_go()
    expect(editor.figure("Outsourced")).to_have_text("1")

    editor.click("Optimise the rest")
    expect(editor.figure("Outsourced")).to_have_text("1")  # it was sent out by hand
    expect(editor.page.locator(".block.locked")).to_have_count(1)
    assert spot_of_mover(editor) == (30, 3)


def test_the_form_with_undo_and_redo(editor):
    editor.fill("Position (m)", 10)
    editor.click("Place it there")
    expect(editor.page.get_by_text("overlap on day 0")).to_be_visible()
    for button, outsourced in (
        ("Send out", "1"),
        ("Bring in", "0"),
        ("Undo", "1"),
        ("Redo", "0"),
        ("Undo", "1"),
        ("Undo", "0"),
    ):
        editor.click(button)
        expect(editor.figure("Outsourced")).to_have_text(outsourced)
    assert spot_of_mover(editor) == (80, 0)


def test_zoom_and_scroll_survive_an_edit(editor):
    editor.click("Zoom in")
    editor.page.locator(".scroller").evaluate(
        "element => element.scrollTo(150, element.scrollHeight)"
    )
    before = editor.box("fixed")
    editor.hold("mover", right=-100, up=editor.box("mover")["height"] / 20)
    editor.let_go()
    expect(editor.figure("Compression days")).to_have_text("1")
    assert editor.box("fixed") == before


def test_bays_typed_into_the_table_and_a_drag_from_the_tray_to_the_other_bay(with_list):
    planner = with_list("block,length,start,finish\nA,40,0,9\nB,40,0,9")
    planner.go("Blocks and yard")
    planner.click("Yard", "tab")
    planner.tick("Several bays")
    for row, cells in enumerate((("North", "50"), ("South", "90"))):
        grid = planner.page.get_by_test_id("stDataFrame").first
        for column, text in enumerate(cells):
            click = grid.dblclick if column else grid.click  # one click on the last row adds a row
            click(position={"x": 100 + 350 * column, "y": 50 + 33 * row})
            planner.settle()
            planner.page.locator("#portal textarea, #portal input").fill(text)
            planner.page.keyboard.press("Enter")
            planner.settle()
    planner.go("Plan")
    planner.click("Make the plan")
    planner.go("Edit")
    for name in "AB":
        planner.choose("Block", name)
        planner.click("Send out")
    for name, bay in (("A", 0), ("B", 1)):
        ground, card = planner.page.locator(".bay").nth(bay).bounding_box(), planner.box(name)
        planner.hold(name, right=ground["x"] + 20 - card["x"])
        planner.let_go()
    planner.block("B").dblclick()
    expect(planner.page.locator(".block.locked")).to_have_count(1)
    planner.go("Plan")
    plan = planner.download("CSV")
    assert b"A,in-house,North,0," in plan
    assert b"B,in-house,South,0," in plan
