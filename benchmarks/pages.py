"""Counts the printed pages of the handouts: `python -m benchmarks.pages`. Needs LibreOffice."""

import re
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path

from playwright.sync_api import Browser

import megablock
from benchmarks import driving
from benchmarks.bench import SAMPLES, print_table
from megablock import Costs, Question, Rate, Scenario
from megablock.exports.writing import export
from megablock.model.language import speaking

MONDAY = date(2027, 2, 1)


def planned(name: str, is_bad_week: bool) -> Scenario:
    path = SAMPLES / f"{name}.xlsx"
    if not is_bad_week:
        return Scenario.of(megablock.solve(megablock.read(path, on_notice=str), time_limit=1))
    costs = Costs(outsourcing=Rate(150_000, "metre-day"), day=3_000_000)
    problem = megablock.read(path, costs=costs, lateness="typical", notice_days=14, on_notice=str)
    first = Scenario.of(megablock.solve(problem, time_limit=1)).issued()
    ship = next(block.ship for block in problem.blocks if block.earliest_start > MONDAY)  # type: ignore[operator]
    return first.replanned(MONDAY, decided=Question(slips={ship: 7}))[0].issued()


def pages_in(pdf: bytes) -> int:
    return len(re.findall(rb"/Type\s*/Page\b", pdf))


def rows(browser: Browser, folder: Path) -> Iterator[Sequence[object]]:
    for name in ("year", "three_bays", "dockside"):
        for is_bad_week in (False, True):
            scenario = planned(name, is_bad_week)
            assert scenario.result is not None
            with speaking("ko" if is_bad_week else "en"):
                for suffix in (".html", ".xlsx"):
                    content = export(scenario.handout(scenario.result, MONDAY), suffix)
                    (folder / f"plan{suffix}").write_bytes(content)
            (page := browser.new_page()).goto((folder / "plan.html").as_uri())
            command = ["soffice", "--headless", "--convert-to", "pdf", "plan.xlsx"]
            subprocess.run(command, cwd=folder, check=True, capture_output=True)
            pdfs = page.pdf(prefer_css_page_size=True), (folder / "plan.pdf").read_bytes()
            yield name + ", bad week" * is_bad_week, len(scenario.blocks), *map(pages_in, pdfs)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as made, driving.browser() as started:
        print_table(["list", "blocks", "report", "workbook"], rows(started, Path(made)))
