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
    card = page.locator(".block.out").nth(2)
    outsourced = card.get_attribute("data-label") or ""
    card.click()
    page.locator(".st-key-price").wait_for()
    page.mouse.move(0, 0)
    yield "plan"
    planner.hold(outsourced, right=-520)
    yield "edit"
    planner.let_go()
    planner.go("What if")
    planner.type_in_table(2, 1, "80")
    page.mouse.move(0, 0)
    yield "what_if"
    planner.go("Genetic algorithm")
    planner.click("Run")
    planner.fill("Mutation", 0.01)
    planner.click("Run")
    page.mouse.move(0, 0)
    yield "genetic_algorithm"
    planner.go("Plan")
    planner.click("Close")
    planner.click("Late blocks", "tab")
    planner.click("Compare with a plan that allows for late blocks")
    yield "risk"
    planner.click("Board", "tab")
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
    handouts = {"report": planner.download("Report"), "look_ahead": planner.download("Look-ahead")}
    planner.click("New plan")
    planner.click("A dockside yard")
    planner.fill("Day", "2027-03-15")
    yield "from_above"
    page.set_viewport_size({"width": 1070, "height": 760})
    for name, html in handouts.items():
        page.set_content(html.decode())
        yield name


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
