import os
import tempfile
from dataclasses import replace

import pytest

from megablock import solve, what_if
from megablock.solver.kernels.annealing import anneal
from megablock.solver.kernels.decoding import decode_all, keep_what_fits
from megablock.solver.kernels.jit import cache_folder
from megablock.solver.kernels.layout import load
from tests.support.lists import random_problem

find_folder = cache_folder.__wrapped__


def test_compiled_code_goes_where_the_setting_says(tmp_path, monkeypatch):
    monkeypatch.setenv("MEGABLOCK_CACHE_DIR", str(tmp_path / "cache"))
    assert find_folder().parent == tmp_path / "cache"


def test_with_nowhere_to_write_there_is_no_cache(tmp_path, monkeypatch):
    (file := tmp_path / "file").touch()
    monkeypatch.setenv("MEGABLOCK_CACHE_DIR", str(file / "cache"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert find_folder().is_relative_to(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(file))
    assert find_folder() is None


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such permissions")
def test_a_folder_that_others_can_write_to_is_not_trusted(tmp_path, monkeypatch):
    (shared := tmp_path / "shared").mkdir()
    shared.chmod(0o777)
    monkeypatch.setenv("MEGABLOCK_CACHE_DIR", str(shared))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert not find_folder().is_relative_to(shared)


def test_nothing_is_compiled_after_the_announced_wait():
    """numba compiles again, silently, for each new mix of argument types."""
    for seed in range(30):
        baseline = solve(random_problem(seed, rules=False), iterations=100)
        what_if(baseline, replace(baseline.problem, compression_cost=seed))
    assert [len(each.signatures) for each in (anneal, load, decode_all, keep_what_fits)] == [1] * 4
