"""Compiles the kernels, once for each install."""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache

import numpy as np

from megablock.model import Block, Problem, Yard
from megablock.solver.encoding.encoder import encode
from megablock.solver.ga.decoder import Decoder
from megablock.solver.kernels.annealing import Guide, anneal, new_bench
from megablock.solver.kernels.decoding import keep_what_fits
from megablock.solver.kernels.jit import cache_folder, damaged_files
from megablock.solver.kernels.layout import load, new_layout
from megablock.solver.packing.packer import pack, wanted_blocks
from megablock.solver.run import new_flag

_compiling = threading.Lock()


def prepare(announce: Callable[[], object] | None = None) -> None:
    """Makes the kernels ready. `announce` is called first if that means a wait."""
    if announce is not None and not is_compiled():
        announce()
    with _compiling:
        _call_every_kernel()


def is_compiled() -> bool:
    return _call_every_kernel.cache_info().currsize > 0 or _is_cached()


def _is_cached() -> bool:
    folder = cache_folder()
    return folder is not None and (folder / "compiled").exists() and not damaged_files(folder)


@cache
def _call_every_kernel() -> None:
    encoding = encode(Problem([Block("block", 1, 0, 0, 1, 1)], Yard(1)))
    arrays, first = encoding.arrays, np.zeros(1, np.int32)
    layout, bench = new_layout(arrays), new_bench(arrays, 0)
    keep_what_fits(arrays, layout, bench.survey, first, first)
    load(arrays, layout, first)
    Decoder(encoding).fitness(np.zeros((1, 1)), new_flag())
    anneal(arrays, layout, bench, Guide(np.zeros(1), np.zeros(1)), first, 1, 1.0, 1.0, new_flag())
    pack(encoding, wanted_blocks(encoding), 0, lambda _steps: True)
    if (folder := cache_folder()) is not None:
        with suppress(OSError):
            for path in damaged_files(folder):  # those in use have just been written anew
                path.unlink()
            (folder / "compiled").touch()
