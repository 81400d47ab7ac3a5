"""Drives the dashboard in Chromium, for the benchmark, the screenshots and the tests."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, FloatRect, Locator, Page, sync_playwright

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
QUIET = ["--no-first-run"] + [
    f"--disable-{part}"
    for part in ("gpu", "quic", "background-networking", "component-update", "sync")
]
APP = (sys.executable, "-m", "megablock", "app", "--no-browser", "--port")
PATIENCE_SECONDS = 120
_SETTLED = """() => {
    const busy = !document.querySelector('.st-key-chrome') || document.querySelector(
        '[data-test-script-state=running], [data-testid=stProgress], [data-testid=stSkeleton]')
        || [...document.querySelectorAll('.stBidiComponent, .stBidiComponent *')].some(
            (each) => each.shadowRoot?.querySelector('.board:not([data-days])'));
    window.calmSince = busy ? 0 : window.calmSince || performance.now();
    return window.calmSince && performance.now() - window.calmSince > 450;
}"""


def browser_path() -> str | None:
    return next(filter(None, map(shutil.which, BROWSERS)), None)


@contextmanager
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        started = playwright.chromium.launch(executable_path=browser_path(), args=QUIET)
        yield started
        started.close()


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@contextmanager
def server(folder: Path, port: int | None = None) -> Iterator[str]:
    """Gives the address. Saved work and the log go into `folder`."""
    port = port or free_port()
    environment = os.environ | {"MEGABLOCK_DATA_DIR": str(folder)}
    with (folder / "server.log").open("ab") as log:
        process = subprocess.Popen(
            [*APP, str(port)], cwd=folder, env=environment, stdout=log, stderr=log
        )
    try:
        _await_server(process, port)
        yield f"http://127.0.0.1:{port}"
    finally:
        if sys.platform == "win32":  # there the server is a child of the process
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
        process.kill()
        process.wait()


def _await_server(process: subprocess.Popen[bytes], port: int) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        try:
            (connection := HTTPConnection("127.0.0.1", port)).request("GET", "/_stcore/health")
            if connection.getresponse().status == 200:
                return
        except OSError:
            time.sleep(0.1)
    raise RuntimeError("The dashboard did not start; see server.log.")


class Planner:
    """What a planner does on a page. Each step waits until the dashboard has answered."""

    def __init__(self, page: Page, address: str) -> None:
        self.page, self.address = page, address
        page.set_default_timeout(PATIENCE_SECONDS * 1000)

    def settle(self) -> None:
        self.page.evaluate("window.calmSince = 0")
        self.page.wait_for_function(_SETTLED)

    def open(self, path: str = "") -> None:
        self.page.goto(f"{self.address}/{path}")
        self.settle()

    def find(self, name: str, role: Any = "button") -> Locator:
        """By its whole name, after any icon."""
        return self.page.get_by_role(role, name=re.compile(rf"(^|\s){re.escape(name)}$")).first

    def click(self, name: str, role: Any = "button") -> None:
        self.find(name, role).click()
        self.settle()

    def go(self, page_name: str) -> None:
        self.click(page_name, "link")

    def tick(self, text: str) -> None:
        self.page.get_by_text(text, exact=True).first.click()
        self.settle()

    def fill(self, label: str, value: object) -> None:
        field = self.page.get_by_label(label, exact=True).first
        field.fill(str(value))
        field.blur()
        self.settle()

    def choose(self, label: str, option: str) -> None:
        box = self.find(label, "combobox")
        box.click()
        box.fill(option)
        self.page.get_by_role("option").filter(
            has_text=re.compile(f"^{re.escape(option)}")
        ).first.click()
        self.page.evaluate("document.activeElement.blur()")  # the box may be gone by now
        self.settle()

    def type_in_table(self, row: int, column: int, text: str) -> None:
        """Into the first table of the page. Both count from 0, after the column of row numbers."""
        self.page.get_by_test_id("stDataFrame").first.click(position={"x": 45, "y": 50})
        for key in ["ArrowDown"] * row + ["ArrowRight"] * (column + 1) + ["Enter"]:
            self.page.wait_for_timeout(100)  # the grid takes one key for each frame that it draws
            self.page.keyboard.press(key)
        self.page.locator("#portal textarea, #portal input").first.fill(text)
        self.page.keyboard.press("Enter")
        self.settle()

    def upload(self, path: Path) -> None:
        self.page.locator("input[type=file]").first.set_input_files(path)
        self.page.locator("[data-testid=stAlert], [data-testid=stMetric]").first.wait_for()
        self.settle()

    def download(self, name: str) -> bytes:
        with self.page.expect_download() as download:
            self.find(name).click()
        return download.value.path().read_bytes()

    def figure(self, label: str) -> Locator:
        named = self.page.get_by_text(label, exact=True)
        return (
            self.page.get_by_test_id("stMetric").filter(has=named).get_by_test_id("stMetricValue")
        )

    def cell(self, text: str) -> Locator:
        """Tables are drawn on a canvas, with hidden cells for screen readers."""
        return self.page.locator("td[role=gridcell]").filter(has_text=text)

    def block(self, label: str) -> Locator:
        """On the board."""
        return self.page.locator(f'.block[data-label="{label}"]')

    def look_for(self, label: str) -> None:
        field = self.page.get_by_label("Find a block")
        field.fill(label)
        field.press("Enter")
        self.settle()

    def days_in_view(self) -> list[str]:
        return (self.page.locator(".board").first.get_attribute("data-days") or "").split()

    def box(self, label: str) -> FloatRect:
        box = self.block(label).bounding_box()
        assert box is not None
        return box

    def hold(self, label: str, right: float, up: float = 0, steps: int = 5) -> None:
        """Drags a block by so many pixels, and does not let go yet."""
        box = self.box(label)
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + right, y - up, steps=steps)

    def let_go(self) -> None:
        self.page.mouse.up()
        self.settle()
