import shlex
from pathlib import Path

import pytest

import megablock as mb
from tests.released.support import LIST, THREE, printed

PLAN = """ship,block,status,position,start
H1,A,in-house,0,0
H1,B,in-house,0,10
H2,C,outsourced,,
"""


@pytest.fixture(scope="session")
def solved():
    return mb.solve(THREE, workers=1)


@pytest.fixture
def shell(run):
    """Runs a command line beside list.csv, the three blocks, and plan.csv, their best plan."""
    Path("list.csv").write_text(LIST)
    Path("plan.csv").write_text(PLAN)
    return lambda line: run(*shlex.split(line))


@pytest.fixture
def ask(shell):
    return lambda line, code=0: printed(shell(f"{line} --json"), code)
