import os
import shutil
import subprocess
import sys
import zipfile
from importlib.util import find_spec
from pathlib import Path

import pytest

from launcher import folders
from tests.setup import korean
from tests.support.lists import ROOT

# Stands in for the program, and says what it was started with.
PROGRAM = """
import sys, hull
def main():
    print("first", hull.NAME, *sys.argv[1:])
"""
# Stands in for `python -m venv`, nearly all of whose time goes into unpacking and compiling pip.
QUICK_VENV = """
import pathlib, subprocess, sys
python = [sys.executable, "-I", f"-Xutf8={sys.flags.utf8_mode}"]
subprocess.run([*python, "-m", "venv", "--without-pip", *sys.argv[1:]], check=True)
[site] = pathlib.Path(sys.argv[-1]).glob("lib/*/site-packages")
(site / "pip.pth").write_text(str(pathlib.Path(__file__).with_name("lent")))
"""


class Yard:
    """The real launcher around a tiny program. pip sees no index, only wheels made here."""

    def __init__(self, folder, settings, bytecode):
        self.folder, self.wheels = folder, folder / "shelf"
        self.wheels.mkdir()
        self.settings = {k: v for k, v in os.environ.items() if not k.startswith("PIP_")}
        self.settings.pop("PYTHONPATH", None)  # it may lead to the real program
        self.settings |= settings | {
            "PIP_CONFIG_FILE": os.devnull,
            "PIP_NO_INDEX": "1",
            "PIP_FIND_LINKS": str(self.wheels),
            "PYTHONPYCACHEPREFIX": str(bytecode),  # or pip is compiled at every call
            "PYTHONDONTWRITEBYTECODE": "",
        }
        self.wheel("hull")

    def wheel(self, name, *needs, tag="py3-none-any", files=None):
        about = ["Metadata-Version: 2.1", f"Name: {name}", "Version: 1.0", "Provides-Extra: all"]
        files = (files or {f"{name}.py": f"NAME = {name!r}"}) | {
            f"{name}-1.0.dist-info/METADATA": "\n".join(
                about + [f"Requires-Dist: {each}" for each in needs]
            ),
            f"{name}-1.0.dist-info/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n",
        }
        record = f"{name}-1.0.dist-info/RECORD"
        files[record] = "".join(f"{file},,\n" for file in (*files, record))
        with zipfile.ZipFile(path := self.wheels / f"{name}-1.0-{tag}.whl", "w") as archive:
            for file, text in files.items():
                archive.writestr(file, text)
        return path

    def checkout(self, name="checkout"):
        root = self.folder / name
        shutil.copytree(ROOT / "launcher", root / "launcher")
        for each in ("run.py", "Megablock.cmd", "pyproject.toml", "README.md", "app.py"):
            shutil.copy(ROOT / each, root)
        for each in ("megablock", "pages", ".streamlit", "sample_data", "docs"):
            (root / each).mkdir()
        for file, text in {
            "megablock/__init__.py": '__version__ = "0.1.0"',
            "megablock/__main__.py": "from megablock.cli import main; main()",
            "megablock/cli.py": PROGRAM,
            "launcher/trial.py": "import megablock.cli",  # the tiny program has no solver
            "requirements.txt": "# 시험한 버전 – tested\nhull==1.0\n",
            "requirements-dev.txt": "-r requirements.txt\npytest==1.0  # 시험\n",
        }.items():
            (root / file).write_text(text, encoding="utf-8")
        return root

    def call(self, *command):
        """Gives the exit code and the lines printed, which never hold a traceback."""
        done = subprocess.run(command, cwd=self.folder, env=self.settings, capture_output=True)
        said = (done.stdout + done.stderr).decode("cp949", "replace")
        assert "Traceback" not in said, said
        return done.returncode, said.splitlines()

    def run(self, root, *arguments):
        return self.call(sys.executable, root / "run.py", *arguments)


@pytest.fixture
def short_paths(monkeypatch):
    """A temporary folder, as on macOS, may be deeper than the Windows that is pretended allows."""
    monkeypatch.setattr(folders, "MAX_PATH", 10_000)


@pytest.fixture(scope="session")
def cp949(tmp_path_factory):
    return korean.locale_settings(tmp_path_factory.mktemp("locale"))


@pytest.fixture(scope="session")
def bytecode(tmp_path_factory):
    return tmp_path_factory.mktemp("bytecode")


@pytest.fixture
def yard(tmp_path, cp949, bytecode):
    return Yard(tmp_path, cp949, bytecode)


@pytest.fixture(scope="session")
def quick_venv(tmp_path_factory):
    (lent := tmp_path_factory.mktemp("quick_venv") / "lent").mkdir()
    (lent / "pip").symlink_to(Path(find_spec("pip").origin).parent)
    lent.with_name("venv.py").write_text(QUICK_VENV)
    return lent.parent


@pytest.fixture
def borrowed_pip(yard, quick_venv):
    """New venvs use the pip of these tests. Not for tests of how a venv is made."""
    yard.settings["PYTHONPATH"] = str(quick_venv)
