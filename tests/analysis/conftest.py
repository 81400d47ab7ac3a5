import pytest

from benchmarks.generate import generate
from megablock import solve


@pytest.fixture(scope="session")
def rough_year():
    """Far from optimal, so that any search finds gains that owe nothing to a change."""
    return solve(generate("quay", 300, 1), iterations=20_000)
