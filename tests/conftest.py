import pytest
from hypothesis import settings

from megablock import solve
from tests.support.lists import paper_example

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as failed")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome = "failed"
    return report


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("MEGABLOCK_DATA_DIR", str(tmp_path / "data"))


@pytest.fixture(scope="session")
def paper():
    return paper_example()


@pytest.fixture(scope="session")
def paper_optimum(paper):
    """Figure 5, in which block 10 is the one outsourced."""
    from megablock.analysis.what_if.answers import with_blocks

    return solve(paper, start_from=solve(with_blocks(paper, {("", "12")}, rule="in-house")).plan)
