"""A Korean planner's computer, as near as Linux comes to one."""

import os
import shutil
import subprocess
import sys

import pytest


def locale_settings(folder):
    """Builds the locale of code page 949 in `folder`, and gives the variables that choose it."""
    if shutil.which("localedef") is None or sys.platform != "linux":
        pytest.skip("no localedef")
    build = ["localedef", "-f", "CP949", "-i", "ko_KR", folder / "ko_KR.CP949"]
    if subprocess.run(build, capture_output=True).returncode != 0:
        pytest.skip("no sources of locales")
    settings = {"LOCPATH": str(folder), "LC_ALL": "ko_KR.CP949", "PYTHONUTF8": "0"}
    ask = [sys.executable, "-c", "import locale; print(locale.getencoding())"]
    assert subprocess.check_output(ask, env=os.environ | settings).strip() == b"CP949"
    return settings


def name(encoding, text="홍길동의 계획"):
    """In cp949 Python reads the name rightly, as on Windows. In utf-8 it cannot read it at all."""
    return os.fsdecode(text.encode(encoding))
