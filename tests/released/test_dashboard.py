"""The addresses that planners have bookmarked, and the command that serves them."""

import os
import subprocess
from itertools import pairwise
from pathlib import Path

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

ROOT = Path(__file__).parents[2]
ADDRESSES = {"", "blocks", "edit", "what_if", "replan", "decisions", "scenarios", "how_it_works"}


def test_the_addresses_of_the_pages(monkeypatch):
    offered = set()

    def navigation(pages, **_options):
        groups = pages.values() if isinstance(pages, dict) else [pages]
        offered.update(page.url_path for group in groups for page in group)
        st.stop()

    monkeypatch.setattr(st, "navigation", navigation)
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60).run()
    assert not app.exception
    assert offered >= ADDRESSES
    # A server that has not run app.py yet knows an address only by the file of that name.
    assert {path.stem for path in (ROOT / "pages").glob("*.py")} >= ADDRESSES - {""} | {"plan"}


@pytest.mark.parametrize("flags", [[], ["--no-browser"]])
def test_the_app_command(run, monkeypatch, flags):
    started = []

    def start(command, **_options):
        started.extend(map(str, command))
        raise SystemExit(0)

    monkeypatch.setattr(os, "execv", lambda _program, command: start(command))
    monkeypatch.setattr(subprocess, "Popen", start)
    assert run("app", "--port", 8765, *flags)[0] == 0
    pairs = set(pairwise(started))
    assert ("--server.port", "8765") in pairs
    assert (("--server.headless", "true") in pairs) == bool(flags)
