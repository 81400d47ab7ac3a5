import re
import subprocess
import sys
import tomllib

from packaging.requirements import Requirement

import megablock
from tests.support.lists import ROOT


def test_importing_loads_neither_streamlit_nor_plotly():
    code = "import sys, megablock; print({'streamlit', 'plotly'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_every_dependency_is_pinned_within_its_range():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pins = dict(re.findall(r"(.+)==(.+)", (ROOT / "requirements.txt").read_text()))
    for wanted in map(Requirement, project["dependencies"]):
        assert pins[wanted.name] in wanted.specifier


def test_the_whole_public_api_is_documented():
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert [name for name in megablock.__all__ if not re.search(rf"`{name}\b", page)] == []
