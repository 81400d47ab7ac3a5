"""How soon the dashboard answers, in Chromium: `python -m benchmarks.dashboard`."""

import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from statistics import median

from benchmarks import driving
from benchmarks.bench import SAMPLES, print_table, references, timed
from benchmarks.driving import Planner
from benchmarks.wide_bays import lists
from megablock import Problem
from megablock.exports.workbooks import list_workbook
from megablock.model.inputs import Inputs

REPEATS, DRAG_STEPS = 5, 100


def in_page(selector: str) -> str:
    return f"document.querySelectorAll('{selector}')"


def on_board(selector: str) -> str:
    hosts = in_page(".st-key-board *")
    return f"[...{hosts}].find((each) => each.shadowRoot).shadowRoot.querySelectorAll('{selector}')"


def row(
    planner: Planner,
    name: str,
    act: Callable[[int], object],
    watched: str,
    prepare: Callable[[], object] = bool,
) -> Sequence[object]:
    """From the action until the `watched` elements read differently."""
    page, seconds = planner.page, []
    text = f"[...({watched})].map((each) => each.textContent).join()"

    def answer(turn: int, before: str) -> None:
        act(turn)
        page.wait_for_function(f"(before) => ![before, ''].includes({text})", arg=before)

    for turn in range(REPEATS):
        prepare()
        seconds.append(timed(partial(answer, turn, page.evaluate(text)))[1])
        planner.settle()
    return name, f"{median(seconds):.2f}", f"{max(seconds):.2f}"


def rows(planner: Planner, path: Path) -> Iterator[Sequence[object]]:
    page = planner.page
    planner.open()
    planner.upload(path)
    planner.click("Make the plan")

    def clicks(blocks: str) -> Callable[[int], object]:
        labels = [each.get_attribute("data-label") or "" for each in page.locator(blocks).all()]
        boxes = [planner.box(label) for label in labels[: max(2, len(labels) // 2)]]
        spots = [(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) for box in boxes]
        return lambda turn: page.mouse.click(*spots[turn % len(spots)])

    details, figures = in_page(".st-key-details"), in_page("[data-testid=stMetricValue]")
    yield row(planner, "click a built block", clicks(".block.planned"), details)
    yield row(planner, "click an outsourced block", clicks(".block.out"), details)
    tray = page.locator(".tray").bounding_box()
    assert tray is not None

    def carry_to_the_tray(steps: int = 5) -> None:
        label = page.locator(".block.planned").first.get_attribute("data-label") or ""
        planner.hold(label, tray["x"] + 10 - planner.box(label)["x"], steps=steps)

    drop, undo = (lambda _turn: page.mouse.up()), (lambda _turn: planner.find("Undo").click())
    yield row(planner, "drop a block: key figures", drop, figures, carry_to_the_tray)
    yield row(planner, "drop a block: chart redrawn", drop, on_board(".bartext"), carry_to_the_tray)
    yield row(planner, "undo: chart redrawn", undo, on_board(".bartext"))
    seconds = timed(partial(carry_to_the_tray, DRAG_STEPS))[1]
    planner.let_go()
    yield f"one of {DRAG_STEPS} steps of a drag", f"{seconds / DRAG_STEPS:.3f}", ""
    on = page.locator(".on")
    yield row(planner, "a month on", lambda _turn: on.dispatch_event("click"), on_board(".ytick"))

    planner.open("scenarios")
    words = ["한국어", "English"]
    yield row(
        planner,
        "for comparison: redraw a page with no chart",
        lambda turn: page.get_by_text(words[turn % 2]).click(),
        in_page("[data-testid=stAlert]"),
    )


def floor_rows(planner: Planner, problem: Problem, folder: Path) -> Iterator[Sequence[object]]:
    page = planner.page
    (path := folder / "floor.xlsx").write_bytes(list_workbook(Inputs.of(problem)))
    planner.open()
    planner.upload(path)
    planner.click("Make the plan")
    planner.fill("Day", problem.blocks[len(problem.blocks) // 2].finish)
    step = """async (button) => {
        const began = performance.now();
        button.click();
        await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
        return (performance.now() - began) / 1000;
    }"""
    seconds = [page.locator(".day-on").evaluate(step) for _turn in range(4 * REPEATS)]
    yield "a day on, until it is painted", f"{median(seconds):.3f}", f"{max(seconds):.3f}"

    def send_one_out_and_carry_it_back() -> None:
        """Where it snaps onto a neighbour, the next block is tried."""
        for number in range(20):
            shape = page.locator(".floor .planned:not(.later)").nth(number)
            box = planner.box(label := shape.get_attribute("data-label") or "")
            planner.block(label).press("Delete")
            planner.settle()
            planner.block(label).hover()
            page.mouse.down()
            page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=5)
            if not page.locator(".ghost.overlap").count():
                return
            planner.let_go()
            planner.click("Undo")
        raise RuntimeError("No block could be carried back.")

    figures, drop = in_page("[data-testid=stMetricValue]"), lambda _turn: page.mouse.up()
    name = "drop a block: checked, and key figures"
    yield row(planner, name, drop, figures, send_one_out_and_carry_it_back)


def main() -> None:
    """`python -m benchmarks.dashboard floors` leaves the rows out."""
    with (
        tempfile.TemporaryDirectory() as folder,
        driving.server(Path(folder)) as address,
        driving.browser() as browser,
    ):
        paths = (
            () if "floors" in sys.argv else (SAMPLES / "year.xlsx", references()["quay-3000"].path)
        )
        runs = {path.stem: partial(rows, path=path) for path in paths}
        for name, problem, _score in islice(lists(), 1, 3):
            runs[name] = partial(floor_rows, problem=problem, folder=Path(folder))
        for name, run in runs.items():
            planner = Planner(browser.new_page(viewport={"width": 1366, "height": 768}), address)
            print_table([name, "median (s)", "slowest (s)"], run(planner))
            planner.page.close()


if __name__ == "__main__":
    main()
