import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.setup import korean
from tests.support.lists import ROOT

# Stands in for the program, and says what it was started with.
PROGRAM = """
import sys, hull
def main():
    print("first", hull.NAME, *sys.argv[1:])
"""


class Yard:
    """The real launcher around a tiny program. pip sees no index, only wheels made here."""

    def __init__(self, folder, settings):
        self.folder, self.wheels = folder, folder / "shelf"
        self.wheels.mkdir()
        self.settings = {k: v for k, v in os.environ.items() if not k.startswith("PIP_")}
        self.settings.pop("PYTHONPATH", None)  # it may lead to the real program
        self.settings |= settings | {
            "PIP_CONFIG_FILE": os.devnull,
            "PIP_NO_INDEX": "1",
            "PIP_FIND_LINKS": str(self.wheels),
            "PYTHONPYCACHEPREFIX": str(folder / "bytecode"),  # or pip is compiled at every call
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


@pytest.fixture(scope="session")
def cp949(tmp_path_factory):
    return korean.locale_settings(tmp_path_factory.mktemp("locale"))


@pytest.fixture
def yard(tmp_path, cp949):
    return Yard(tmp_path, cp949)
