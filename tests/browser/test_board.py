import re
from datetime import date, timedelta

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
    planner.look_for("mover")
    planner.tick("Type its place")
    planner.fill("Position (m)", 80)
    planner.click("Place it there")
    return planner


def spot_of_mover(planner):
    plan = megablock.read_plan(planner.download("CSV"), megablock.read(LIST.encode(), 100))
    return plan.by_key["", "mover"].spot[1:]


def test_drag_be_refused_lock_and_plan_the_rest(editor):
    box, ground = editor.box("mover"), editor.page.locator(".bay").bounding_box()
    metre, day = ground["width"] / 100, ground["height"] / 40

    editor.hold("mover", right=-65 * metre)
    expect(editor.page.locator(".ghost.overlap")).to_be_visible()
    editor.let_go()
    expect(
        editor.page.get_by_text("It would clash with fixed on 0. Nothing was moved.")
    ).to_be_visible()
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

    editor.click("Make the plan")
    expect(editor.figure("Outsourced")).to_have_text("1")  # it was sent out by hand
    expect(editor.page.locator(".block.locked")).to_have_count(1)
    assert spot_of_mover(editor) == (30, 3)


def test_the_form_with_undo_and_redo(editor):
    editor.fill("Position (m)", 10)
    editor.click("Place it there")
    expect(editor.page.get_by_text("overlap on day 0")).to_be_visible()
    for button, outsourced in (
        ("Send out", "1"),
        ("Keep", "0"),
        ("Undo", "1"),
        ("Redo", "0"),
        ("Undo", "1"),
        ("Undo", "0"),
    ):
        editor.click(button)
        expect(editor.figure("Outsourced")).to_have_text(outsourced)
    assert spot_of_mover(editor) == (80, 0)


def test_zoom_survives_a_drag_an_undo_another_page_and_a_refresh(editor):
    editor.click("Show fewer days")
    editor.click("A month back")
    days, before = editor.days_in_view(), editor.box("fixed")
    assert days == ["0", "27"]
    editor.hold("mover", right=-100, up=editor.box("mover")["height"] / 20)
    editor.let_go()
    expect(editor.figure("Compression days")).to_have_text("1")
    assert editor.box("fixed") == before
    editor.go("Decisions")
    editor.click("Undo")
    editor.go("Plan")
    expect(editor.figure("Compression days")).to_have_text("0")
    assert editor.days_in_view() == days
    editor.open()
    assert editor.days_in_view() == days


def test_a_drag_with_time_across(editor):
    editor.click("Time across")
    box = editor.box("fixed")
    editor.hold("mover", right=box["width"] / 10, up=-box["height"])
    editor.let_go()
    position, start = spot_of_mover(editor)
    assert (round(position), start) == (50, 2)


def long_list(first_day):
    """A chain of blocks over a year. Each month, one of ship H2 finds no room."""
    rows = ["ship,block,length,earliest_start,latest_start,finish,priority"]
    for month in range(12):
        days = [first_day + timedelta(30 * month + n) for n in (0, 0, 30)]
        rows += [
            ",".join(map(str, (ship, f"B{month}", 80, *days, priority)))
            for ship, priority in (("H1", 30), ("H2", 10))
        ]
    return "\n".join(rows)


def test_look_find_and_ask_why(with_list):
    planner = with_list(long_list(date(2127, 1, 1)))
    page, panel = planner.page, planner.page.locator(".st-key-panel")
    assert planner.days_in_view() == ["2127-01-01", "2127-04-03"]
    for part in (".xtick", ".ytick", ".overview"):
        expect(page.locator(part).first).to_be_in_viewport(ratio=1)
    planner.click("A month on")
    assert planner.days_in_view()[0] == "2127-02-01"

    planner.look_for("h2b9")
    expect(planner.block("H2 B9")).to_be_in_viewport()
    expect(panel).to_contain_text("Its ground is held by H1 B9.")
    expect(panel).to_contain_text(
        "Break-even priority: 30 (proven). If you press Keep, H2 B9 comes in and H1 B9 goes out."
    )
    page.get_by_label("Light up a ship").select_option("H2")
    expect(planner.block("H1 B9")).to_have_class(re.compile("unlit"))
    expect(planner.block("H2 B8")).not_to_have_class(re.compile("unlit"))

    planner.click("Keep")
    expect(page.get_by_text("Going out (1): H1 B9.")).to_be_visible()
    expect(planner.block("H1 B9")).to_have_class(re.compile("outsourced"))
    planner.click("Undo")
    expect(planner.block("H1 B9")).to_have_class(re.compile("planned"))

    planner.click("Schedule", "tab")
    page.get_by_test_id("stDataFrame").first.click(position={"x": 30, "y": 50 + 33})
    expect(panel).to_contain_text("H2 B1")
    planner.click("Board", "tab")
    expect(planner.block("H2 B1")).to_have_class(re.compile("selected"))


def test_a_comparison_opens_on_what_came_in_and_zooms_as_one(with_list):
    planner = with_list(long_list(date(2127, 1, 1)))
    planner.look_for("H2 B7")
    planner.click("What if")
    planner.tick("Keep them in-house")
    planner.click("Compare")
    expect(planner.cell("came in")).to_have_count(1)
    expect(planner.block("H2 B7")).to_have_count(2)
    planner.click("Whole plan")
    expect(planner.block("H1 B0")).to_have_count(2)


def test_a_plan_that_is_out_of_date_cannot_be_dragged(editor):
    editor.fill("Yard length (m)", 120)
    editor.hold("mover", right=-100)
    editor.let_go()
    expect(editor.page.get_by_text("Make it again first.")).to_be_visible()
    editor.click("Undo")
    expect(editor.page.get_by_label("Yard length (m)", exact=True)).to_have_value("100")
    assert spot_of_mover(editor) == (80, 0)


@pytest.mark.parametrize("paper", ["A4", "A3"])
def test_the_look_ahead_prints_on_one_page_and_a_chart_on_each(with_list, tmp_path, paper):
    planner, pages = with_list(long_list(date(2127, 1, 1))), {}
    for name in ("Look-ahead", "Report"):
        (path := tmp_path / f"{name}.html").write_bytes(planner.download(name))
        (page := planner.page.context.new_page()).goto(path.as_uri())
        page.evaluate(f"usePaper('{paper}')")
        pdf = page.pdf(prefer_css_page_size=True)
        pages[name] = len(re.findall(rb"/Type /Page\b", pdf))
        assert (
            round(float(re.search(rb"/MediaBox \[0 0 (\S+)", pdf)[1]), -1)
            == {"A4": 840, "A3": 1190}[paper]
        )
    assert pages["Look-ahead"] == 1
    assert pages["Report"] == 1 + 4 + 3  # the story, four quarters, and the tables


def test_bays_typed_into_the_table_and_a_drag_from_the_tray_to_the_other_bay(with_list):
    planner = with_list("block,length,start,finish\nA,40,0,9\nB,40,0,9")
    planner.go("Blocks and yard")
    planner.click("Yard", "tab")
    planner.tick("Several bays, or wide ones")
    for row, cells in enumerate((("North", "50"), ("South", "90"))):
        grid = planner.page.get_by_test_id("stDataFrame").first
        for column, text in enumerate(cells):
            click = grid.dblclick if column else grid.click  # one click on the last row adds a row
            click(position={"x": 100 + 110 * column, "y": 50 + 33 * row})
            planner.settle()
            planner.page.locator("#portal textarea, #portal input").fill(text)
            planner.page.keyboard.press("Enter")
            planner.settle()
    planner.go("Plan")
    planner.click("Make the plan")
    for name in "AB":
        planner.look_for(name)
        planner.click("Send out")
    for name, bay in (("A", 0), ("B", 1)):
        ground, card = planner.page.locator(".bay").nth(bay).bounding_box(), planner.box(name)
        planner.hold(name, right=ground["x"] + 20 - card["x"])
        planner.let_go()
    planner.block("B").dblclick()
    expect(planner.page.locator(".block.locked")).to_have_count(1)
    plan = planner.download("CSV")
    assert b"A,in-house,North,0," in plan
    assert b"B,in-house,South,0," in plan
