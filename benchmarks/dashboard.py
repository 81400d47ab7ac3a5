"""How soon the dashboard answers, in Chromium: `python -m benchmarks.dashboard`."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks import driving
from benchmarks.bench import SAMPLES, print_table, references, timed
from benchmarks.driving import Planner

REPEATS = 5


def row(
    planner: Planner, name: str, act: Callable[[int], object], watched: str
) -> Sequence[object]:
    """From the action until the `watched` part of the page reads differently."""
    page, seconds = planner.page, []
    text = f"[...document.querySelectorAll('{watched}')].map((each) => each.textContent).join()"

    def answer(turn: int, before: str) -> None:
        act(turn)
        page.wait_for_function(f"(before) => ![before, ''].includes({text})", arg=before)

    for turn in range(REPEATS):
        seconds.append(timed(partial(answer, turn, page.evaluate(text)))[1])
        planner.settle()
    return name, f"{median(seconds):.2f}", f"{max(seconds):.2f}"


def rows(planner: Planner, path: Path) -> Iterator[Sequence[object]]:
    page = planner.page
    planner.open()
    planner.upload(path)
    planner.click("Make the plan")
    marks, bars = (
        page.locator(".scatterlayer .point"),
        page.locator(".barlayer .trace:nth-child(3) .point"),
    )
    details = ".st-key-details"
    yield row(planner, "click a built block", lambda n: bars.nth(2 * n).click(force=True), details)
    yield row(
        planner, "click an outsourced block", lambda n: marks.nth(2 * n).click(force=True), details
    )
    switch = page.get_by_text("Time across")
    yield row(planner, "turn the chart", lambda _turn: switch.click(), ".xtick")

    planner.go("Edit")
    movable, tray = (
        page.locator(".block:not(.fixed):not(.out)"),
        page.locator(".tray").bounding_box(),
    )
    assert tray is not None

    def send_out(_turn: int) -> None:
        label = movable.first.get_attribute("data-label") or ""
        planner.hold(label, tray["x"] + 10 - planner.box(label)["x"])
        page.mouse.up()

    figures = "[data-testid=stMetricValue]"
    yield row(planner, "drag a block out", send_out, figures)
    yield row(planner, "undo", lambda _turn: planner.find("Undo").click(), figures)

    planner.go("Scenarios")
    words = ["한국어", "English"]
    yield row(
        planner,
        "for comparison: redraw a page with no chart",
        lambda turn: page.get_by_text(words[turn % 2]).click(),
        "[data-testid=stAlert]",
    )


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        driving.server(Path(folder)) as address,
        driving.browser() as browser,
    ):
        for path in (SAMPLES / "year.xlsx", references()["quay-3000"].path):
            planner = Planner(browser.new_page(viewport={"width": 1366, "height": 768}), address)
            print_table([path.stem, "median (s)", "slowest (s)"], rows(planner, path))
            planner.page.close()


if __name__ == "__main__":
    main()
