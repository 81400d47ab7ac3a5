"""Retakes the pictures in `docs/images`: `python -m benchmarks.screenshots`."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import driving
from benchmarks.bench import FOLDER, SAMPLES
from benchmarks.driving import Planner


def scenes(planner: Planner) -> Iterator[str]:
    """Sets each scene up, then gives its name."""
    page = planner.page
    planner.open()
    planner.upload(SAMPLES / "quarter_korean.xlsx")
    planner.tick("How the file was understood")
    yield "upload"
    planner.click("Make the plan")
    page.locator(".scatterlayer .point").nth(2).click(force=True)
    planner.settle()
    page.mouse.move(0, 0)
    yield "plan"
    outsourced = page.locator(".st-key-details").inner_text().partition(":")[0]
    planner.go("What if")
    planner.choose("Blocks", outsourced)
    planner.tick("Keep them in-house")
    planner.click("Compare")
    yield "what_if"
    planner.go("Edit")
    planner.hold(outsourced, right=-520)
    yield "edit"
    planner.let_go()
    planner.go("Re-plan")
    planner.click("Go on with the list as it is")
    planner.type_in_table(0, 2, "still stands")
    page.mouse.move(0, 0)
    yield "week"
    planner.go("Plan")
    planner.click("New plan")
    planner.upload(SAMPLES / "three_bays.xlsx")
    planner.click("Make the plan")
    planner.figure("Built in-house").wait_for()
    planner.settle()
    page.mouse.move(0, 0)
    yield "three_bays"


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        driving.server(Path(folder)) as address,
        driving.browser() as browser,
    ):
        page = browser.new_page(viewport={"width": 1366, "height": 860})
        for name in scenes(Planner(page, address)):
            page.screenshot(path=FOLDER.parent / "docs" / "images" / f"{name}.png")


if __name__ == "__main__":
    main()
