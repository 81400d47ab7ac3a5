"""Drives the dashboard in Chromium, for the benchmark, the screenshots and the tests."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, FloatRect, Locator, Page, WebSocket, sync_playwright
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
QUIET = ["--no-first-run"] + [
    f"--disable-{part}"
    for part in ("gpu", "quic", "background-networking", "component-update", "sync")
]
APP = (sys.executable, "-m", "megablock", "app", "--no-browser", "--port")
PATIENCE_SECONDS = 300
_POLL_MS = 40
_CALM_MS = 200  # longer than the 150 ms for which a table holds an edit back
_SETTLED = """(calm) => {
    const busy = !document.querySelector('.st-key-chrome') || document.querySelector(
        '[data-test-script-state=running], [data-testid=stProgress], [data-testid=stSkeleton]')
        || [...document.querySelectorAll('.stBidiComponent, .stBidiComponent *')].some(
            (each) => each.shadowRoot?.querySelector('.board:not([data-days])'));
    window.calmSince = busy ? 0 : window.calmSince || performance.now();
    return window.calmSince && performance.now() - window.calmSince > calm;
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


class _Conversation:
    """Listens to a page and its server: a slow answer looks just like calm on the page."""

    def __init__(self, page: Page) -> None:
        self.requests = self._begun = self._answered = 0
        page.on("websocket", self._connected)

    def is_answered(self) -> bool:
        return self._answered == self.requests

    def _connected(self, socket: WebSocket) -> None:
        self._begun = self._answered = self.requests
        socket.on("framesent", self._sent)
        socket.on("framereceived", self._received)

    def _sent(self, frame: Any) -> None:
        message = BackMsg.FromString(frame)
        # A fragment's request goes unanswered if the fragment is gone by then.
        if message.HasField("rerun_script") and not message.rerun_script.fragment_id:
            self.requests += 1

    def _received(self, frame: Any) -> None:
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session"):  # as each run of the script begins
            self._begun = self.requests
        elif (
            message.HasField("script_finished")
            and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        ):
            self._answered = self._begun


class Planner:
    """What a planner does on a page. Each step waits until the dashboard has answered."""

    def __init__(self, page: Page, address: str) -> None:
        self.page, self.address, self.file_name = page, address, ""
        page.set_default_timeout(PATIENCE_SECONDS * 1000)
        self._talk = _Conversation(page)

    def settle(self) -> None:
        """Until the server has answered, and the page has drawn that and asks for no more."""
        requests = None
        while requests != self._talk.requests:
            self.page.evaluate("window.calmSince = 0")
            self._wait_until(self._talk.is_answered)
            requests = self._talk.requests
            self.page.wait_for_function(_SETTLED, arg=_CALM_MS, polling=_POLL_MS)
            self._next_frame()

    def _wait_until(self, holds: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not holds():
            if time.monotonic() > deadline:
                raise TimeoutError("The dashboard did not answer.")
            self.page.wait_for_timeout(_POLL_MS)  # unlike a sleep, it lets the page's events in

    def _next_frame(self) -> None:
        self.page.evaluate("new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)))")

    def open(self, path: str = "") -> None:
        self.page.goto(f"{self.address}/{path}")
        self.settle()

    def find(self, name: str, role: Any = "button") -> Locator:
        """By its whole name, after any icon. A table's own toolbar is passed over."""
        named = self.page.get_by_role(role, name=re.compile(rf"(^|\s){re.escape(name)}$"))
        return named.and_(self.page.locator(":not([kind=elementToolbar])")).first

    def reveal(self, target: Locator) -> Locator:
        """Opens the sections that it is folded away in."""
        folded = target.locator("xpath=ancestor::div/parent::details[not(@open)]/summary")
        target.wait_for(state="attached")
        while folded.count():
            folded.first.click()
            self.settle()
        return target

    def click(self, name: str, role: Any = "button") -> None:
        self.find(name, role).click()
        self.settle()

    def go(self, page_name: str) -> None:
        self.click(page_name, "link")

    def tick(self, text: str) -> None:
        self.reveal(self.page.get_by_text(text, exact=True).first).click()
        self.settle()

    def fill(self, label: str, value: object) -> None:
        field = self.reveal(self.page.get_by_label(label, exact=True).first)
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
        self.open_cell(row, column).fill(text)
        self.page.keyboard.press("Enter")
        self.settle()

    def open_cell(self, row: int, column: int) -> Locator:
        """Opens one in the page's first table. Both count from 0, after the row numbers."""
        self.page.get_by_test_id("stDataFrame").first.click(position={"x": 45, "y": 50})
        for key in ["ArrowDown"] * row + ["ArrowRight"] * (column + 1) + ["Enter"]:
            self.page.wait_for_timeout(100)
            self._next_frame()  # the grid takes one key for each frame that it draws
            self.page.keyboard.press(key)
        return self.page.locator("#portal textarea, #portal input").first

    def upload(self, path: Path) -> None:
        requests = self._talk.requests
        self.page.locator("input[type=file]").first.set_input_files(path)
        self._wait_until(lambda: self._talk.requests > requests)
        self.page.locator("[data-testid=stAlert], [data-testid=stMetric]").first.wait_for()
        self.settle()

    def download(self, name: str) -> bytes:
        self.settle()
        menu = self.page.locator(".st-key-downloads button").first
        if is_in_menu := not self.find(name).count():
            menu.click()
            self.settle()
        with self.page.expect_download() as download:
            self.find(name).click()
        self.file_name = download.value.suggested_filename
        if is_in_menu:
            menu.click()
            self.settle()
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
