import gc
import inspect
import os
import threading

import pytest
from hypothesis import settings

from benchmarks.generate import generate
from megablock import Bay, Yard, cli, solve
from megablock.solver import prepare, solving
from megablock.solver.run_options import core_count
from tests.support.lists import paper_example

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each server and command compiles all again

gc.set_threshold(50_000, 20)  # the default spends a tenth of the run walking the libraries' objects

MOST_WORKERS = 6  # each has a browser and a server, and no run is shorter than its longest file
# Workers take whole files in this order, so that none is left with a long one at the end.
LONGEST_FIRST = (
    "tests/browser/test_installed.py",
    "tests/setup/",  # these need no kernels, which are being compiled meanwhile
    "tests/browser/",  # in one stretch, so that a worker starts its browser once
    "tests/analysis/what_if/test_on_long_lists.py",
    "tests/analysis/",
    "tests/planning/",
    "tests/solver/",
    "tests/released/",
    "",
)


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as failed")
    parser.addoption(
        "--other-seeds", type=int, default=0, metavar="N", help="add N to every search's seed"
    )


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than there are cores, since a browser test often waits."""
    return min(core_count() + 1, MOST_WORKERS)


@pytest.hookimpl(tryfirst=True)
def pytest_collection(session):
    """Compiles the kernels once, or each worker would do it for itself."""
    if session.config.pluginmanager.has_plugin("dsession"):
        (compiling := threading.Thread(target=_compile_both_kinds)).start()
        if session.config.option.markexpr or session.config.option.file_or_dir:
            compiling.join()  # such a run has nothing to get on with


def _compile_both_kinds():
    prepare()
    prepare(yard=Yard([Bay("", 1, width=1, wide=True)]))


def pytest_collection_modifyitems(config, items):
    if hasattr(config, "workerinput"):
        items.sort(key=lambda item: list(map(item.nodeid.startswith, LONGEST_FIRST)).index(True))


@pytest.fixture(scope="session", autouse=True)
def other_seeds(request):
    """Shows that no test rests on a search's luck. It does not reach other processes."""
    shift = request.config.getoption("--other-seeds")

    def shifted(method):
        place = list(inspect.signature(method).parameters).index("seed")
        return lambda *given: method(*given[:place], given[place] + shift, *given[place + 1 :])

    with pytest.MonkeyPatch.context() as patch:
        for name in ("solve_auto", "solve_ga", "settle_rules") if shift else ():
            patch.setattr(solving, name, shifted(getattr(solving, name)))
        yield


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
    from megablock.analysis.what_if.asking import with_blocks

    return solve(paper, start_from=solve(with_blocks(paper, {("", "12")}, rule="in-house")).plan)


@pytest.fixture
def run(monkeypatch, capfd, tmp_path):
    """The command line, in a folder of its own. Gives the exit code, the output and the errors."""

    def megablock(*words):
        return cli.run(list(map(str, words))), *capfd.readouterr()

    monkeypatch.chdir(tmp_path)
    return megablock


@pytest.fixture(scope="session")
def rough_year():
    """Far from optimal, so that any search finds gains that owe nothing to a change."""
    return solve(generate("quay", 300, 1), iterations=20_000)
