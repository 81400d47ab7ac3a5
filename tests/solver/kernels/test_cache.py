import errno
import os
import tempfile
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest

from megablock import solve, what_if
from megablock.solver import compiling
from megablock.solver.kernels import jit
from megablock.solver.kernels.annealing import anneal
from megablock.solver.kernels.decoding import decode_all, keep_what_fits
from megablock.solver.kernels.jit import cache_folder
from megablock.solver.kernels.layout import load
from tests.support.lists import random_floor, random_problem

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
        baseline = solve(
            (random_problem, random_floor)[seed % 2](seed, rules=False), iterations=100
        )
        what_if(baseline, replace(baseline.problem, compression_cost=seed))
    assert [len(each.signatures) for each in (anneal, load, decode_all, keep_what_fits)] == [2] * 4


def doubled(number):
    return 2 * number


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for module in (jit, compiling):
        monkeypatch.setattr(module, "cache_folder", lambda: tmp_path)
    return tmp_path


def start():
    """As a new process would: the answer, and whether it came from the cache."""
    compiled = jit.kernel(doubled)
    return compiled(21), bool(compiled.stats.cache_hits)


def with_one_bit_wrong(data):
    middle = len(data) // 2
    return data[:middle] + bytes([data[middle] ^ 1]) + data[middle + 1 :]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage",
    [
        lambda _: b"",
        lambda data: data[: len(data) // 2],
        lambda _: b"junk" * 99,
        with_one_bit_wrong,
    ],
    ids=["empty", "truncated", "garbage", "one bit"],
)
def test_a_damaged_file_is_compiled_again_with_the_wait_announced(folder, suffix, damage):
    assert start() == (42, False)
    (folder / "rows").touch()
    [path] = folder.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert not compiling._is_cached("rows")
    assert [start(), start()] == [(42, False), (42, True)]
    assert compiling._is_cached("rows")


def test_a_full_disk_only_costs_the_cache(folder, monkeypatch):
    def full_disk(*_paths):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "replace", full_disk)
    assert (start(), list(folder.iterdir())) == ((42, False), [])


def test_an_unwritable_folder_is_tried_once(tmp_path, monkeypatch):
    """On Windows, `tempfile` answers a refusal by trying another name, two billion times."""
    tried, usual_open = [], os.open

    def refusing_open(path, *details, **options):
        if Path(path).is_relative_to(tmp_path / "cache"):
            tried.append(path)
            raise PermissionError(errno.EACCES, "Permission denied")
        return usual_open(path, *details, **options)

    windows = SimpleNamespace(**vars(os) | {"name": "nt", "open": refusing_open})
    monkeypatch.setattr(tempfile, "_os", windows)
    monkeypatch.setattr(tempfile, "TMP_MAX", 50)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(os, "open", refusing_open)
    monkeypatch.setenv("MEGABLOCK_CACHE_DIR", str(tmp_path / "cache"))
    assert not find_folder().is_relative_to(tmp_path / "cache")
    assert len(tried) == 1


def test_numba_does_not_try_the_folder_with_tempfile(folder, monkeypatch):
    monkeypatch.delattr(tempfile, "TemporaryFile")
    assert [start(), start()] == [(42, False), (42, True)]


def test_a_machine_with_no_temporary_folder(tmp_path, monkeypatch):
    def none_usable():
        raise FileNotFoundError(errno.ENOENT, "No usable temporary directory found")

    (file := tmp_path / "file").touch()
    monkeypatch.setenv("MEGABLOCK_CACHE_DIR", str(file / "cache"))
    monkeypatch.setattr(tempfile, "gettempdir", none_usable)
    assert find_folder() is None
