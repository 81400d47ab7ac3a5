import re
import subprocess
import sys
import tomllib
from datetime import date

import holidays
import pytest
from packaging.requirements import Requirement

import megablock
from tests.support.lists import ROOT


def test_importing_loads_neither_streamlit_nor_plotly():
    code = "import sys, megablock; print({'streamlit', 'plotly'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def ranges():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return {each.name: each.specifier for each in map(Requirement, project["dependencies"])}


def test_every_dependency_is_pinned_within_its_range():
    pins = dict(re.findall(r"(.+)==(.+)", (ROOT / "requirements.txt").read_text()))
    for name, allowed in ranges().items():
        assert pins[name] in allowed


@pytest.mark.parametrize(
    ("name", "version"),
    [("holidays", "0.60"), ("holidays", "0.101"), ("pyarrow", "24.0.0"), ("pyarrow", "24.0.1")],
)
def test_versions_known_to_be_wrong_are_left_out(name, version):
    assert version not in ranges()[name]


def test_the_installed_korean_calendar_has_what_older_ones_got_wrong():
    days = holidays.country_holidays("KR", years=2027)
    assert {date(2027, 5, 1), date(2027, 5, 3), date(2027, 7, 17), date(2027, 7, 19)} <= set(days)
    assert date(2027, 3, 3) not in days


def test_the_whole_public_api_is_documented():
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert [name for name in megablock.__all__ if not re.search(rf"`{name}\b", page)] == []
