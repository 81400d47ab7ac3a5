"""The real pages without a browser, for tests that take many steps."""

import json

from streamlit.testing.v1 import AppTest

from megablock.dashboard.state import browser, browser_tabs
from tests.support.lists import ROOT

OWNER = "0" * 32


class Screen:
    """One tab of the browser `owner`, just after the server has started."""

    def __init__(self, monkeypatch, page="plan", owner=OWNER):
        monkeypatch.setattr(browser, "owner", lambda: owner)
        monkeypatch.setattr(browser_tabs, "_works", [])
        self.app, self._cells = AppTest.from_file(str(ROOT / "app.py"), default_timeout=300), {}
        self._tab = None
        self.app.run()
        self.go(page)

    @property
    def work(self):
        return self.app.session_state["work"]

    @property
    def text(self):
        kinds = "text", "markdown", "caption", "info", "warning", "success", "toast"
        said = (each.value for kind in kinds for each in getattr(self.app, kind))
        return "\n".join(said).replace("\\", "")

    def run(self):
        """Also waits for any job, and sends the tables' edits as a browser would."""
        while True:
            states = self.app._tree.get_widget_states()
            for table in self.app.dataframe:
                if rows := self._cells.get(table.proto.id):
                    edits = {"edited_rows": rows, "added_rows": [], "deleted_rows": []}
                    states.widgets.add(id=table.proto.id, string_value=json.dumps(edits))
            for tabs in self.app.get("tab_container") if self._tab else ():
                states.widgets.add(id=tabs.proto.tab_container.id, string_value=self._tab)
            self.app._run(states)
            assert not self.app.exception
            if self.work.job is None:
                return
            assert self.work.job.finished(wait=300)

    def go(self, page):
        self.app.switch_page(f"pages/{page}.py")
        self._cells, self._tab = {}, None
        self.run()

    def open_tab(self, name):
        self._tab = name
        self.run()

    def find(self, kind, label):
        return next((e for e in getattr(self.app, kind) if e.label.startswith(label)), None)

    def can_click(self, label):
        return (button := self.find("button", label)) is not None and not button.disabled

    def click(self, label):
        self.find("button", label).click()
        self.run()

    def set(self, kind, label, value):
        self.find(kind, label).set_value(value)
        self.run()

    def fill(self, label, value):
        self.set("text_input", label, str(value))

    def upload(self, name, text):
        self.app.file_uploader[0].set_value((name, text.encode(), "text/csv"))
        self.run()

    def type_in_table(self, row, **cells):
        rows = self._cells.setdefault(self.app.dataframe[0].proto.id, {})
        rows.setdefault(row, {}).update({f"field {name}": text for name, text in cells.items()})
        self.run()

    def figures(self):
        return {each.label: each.value for each in self.app.metric}
