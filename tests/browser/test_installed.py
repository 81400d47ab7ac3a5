"""The built wheel, away from the checkout."""

import os
import subprocess
import sys
import zipfile

import psutil
from playwright.sync_api import expect

from benchmarks import driving
from tests.support.lists import ROOT


def test_the_wheel_serves_the_dashboard_with_its_samples_on_loopback(visit, tmp_path, monkeypatch):
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(installed := tmp_path / "installed")
    monkeypatch.setenv("PYTHONPATH", str(installed))
    monkeypatch.setenv("MEGABLOCK_CACHE_DIR", str(tmp_path / "cache"))
    with driving.server(tmp_path) as address:
        planner = visit(at=address, locale="ko-KR")
        planner.click("논문의 예제")
        expect(planner.figure("자체생산")).to_have_text("11")
        ours = psutil.Process(os.getpid()).children(recursive=True)
        [*_launchers, server] = [p for p in ours if str(installed) in " ".join(p.cmdline())]
        assert {c.laddr.ip for c in server.net_connections() if c.status == "LISTEN"} == {
            "127.0.0.1"
        }
        planner.page.goto("about:blank")
