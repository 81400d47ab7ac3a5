"""The built wheel, installed by pip under a Korean path, with code page 949."""

import os
import site
import subprocess
import sys

import psutil
import pytest
from playwright.sync_api import expect

import megablock
from benchmarks import driving
from tests.browser import clock
from tests.setup import korean
from tests.support.lists import ROOT

LIST = """호선,블록명,길이(m),착수가능일,지연착수일,탑재일,우선순위
H1,선수,250,2027-03-02,2027-03-04,2027-03-20,30
H2,선미,200,2027-03-02,2027-03-04,2027-03-25,10
"""


def call(*command, **settings):
    done = subprocess.run(command, capture_output=True, **settings)
    assert done.returncode == 0, done.stderr.decode(errors="replace")


@pytest.fixture(scope="module")
def installed(profile, tmp_path_factory):
    """The address, the server's process and the folder that it was installed in."""
    folder = tmp_path_factory.mktemp("installed")
    on_linux = sys.platform == "linux"
    settings = korean.locale_settings(folder) if on_linux else {}
    (home := folder / korean.name("cp949" if on_linux else "utf-8")).mkdir()
    python = home / "venv" / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT)
    with pytest.MonkeyPatch.context() as patch:
        for name, value in (settings | {"MEGABLOCK_CACHE_DIR": str(home / "cache")}).items():
            patch.setenv(name, value)
        patch.delenv("PYTHONPATH", raising=False)
        clock.fix_in_new_processes(patch)
        call(sys.executable, "-m", "venv", home / "venv")
        call(python, "-m", "pip", "install", "--no-index", "--no-deps", *folder.glob("*.whl"))
        # The libraries are borrowed from the tests' own environment, to need no network.
        borrowed = [os.fsencode(each) for each in site.getsitepackages()]
        (next(home.rglob("site-packages")) / "borrowed.pth").write_text(
            f"import os, sys; sys.path += map(os.fsdecode, {borrowed!r})\n", "ascii"
        )
        patch.setattr(driving, "APP", (python, *driving.APP[1:]))
        with driving.server(home) as address:
            patch.undo()
            ours = psutil.Process().children(recursive=True)
            [*_launchers, server] = [p for p in ours if str(home) in " ".join(p.cmdline())]
            yield address, server, home
    assert b"Traceback" not in (home / "server.log").read_bytes()


def test_the_wheel_serves_the_dashboard_with_its_samples_on_loopback(visit, installed):
    address, server, home = installed
    planner = visit(at=address, locale="ko-KR")
    planner.click("논문의 예제")
    expect(planner.figure("자체생산")).to_have_text("11")
    assert str(next(home.rglob("megablock/site/app.py"))) in server.cmdline()
    assert {c.laddr.ip for c in server.net_connections() if c.status == "LISTEN"} == {"127.0.0.1"}


def test_the_main_job_runs_from_upload_to_csv(visit, installed, tmp_path):
    (path := tmp_path / "블록 목록.csv").write_bytes(LIST.encode("cp949"))
    planner = visit(at=installed[0], locale="ko-KR")
    planner.upload(path)
    planner.click("계획 세우기")
    expect(planner.figure("외주")).to_have_text("1")
    csv = planner.download("CSV")
    assert "선수,H1,in-house" in csv.decode("utf-8-sig")
    assert "선미,H2,outsourced" in csv.decode("utf-8-sig")
    problem = megablock.read(LIST.encode(), 400)
    assert megablock.check(problem, megablock.read_plan(csv, problem)) == []
