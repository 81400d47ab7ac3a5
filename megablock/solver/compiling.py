"""Compiles the kernels, once for each install."""

import threading
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from megablock.model import Bay, Block, Problem, Yard
from megablock.solver.encoding.encoder import encode
from megablock.solver.ga.decoder import Decoder
from megablock.solver.kernels.annealing import anneal
from megablock.solver.kernels.bench import Guide, new_bench
from megablock.solver.kernels.decoding import keep_what_fits
from megablock.solver.kernels.jit import cache_folder, damaged_files
from megablock.solver.kernels.layout import cheapest_to_lift, load, new_layout
from megablock.solver.packing.packer import pack, wanted_blocks
from megablock.solver.run import new_flag

_compiling = threading.Lock()
_awaited, _ready = set[str](), set[str]()


def prepare(announce: Callable[[], object] | None = None, yard: Yard | None = None) -> None:
    """Makes the kernels for that kind of yard ready. `announce` is called if that means a wait."""
    kind = "floors" if yard is not None and yard.has_wide_bays else "rows"
    if kind in _ready:
        return
    with _compiling:
        if kind not in _ready:
            if not _is_cached(kind):
                _awaited.add(kind)
                if announce is not None:
                    announce()
            _call_every_kernel(kind)
            _ready.add(kind)


def is_compiling() -> bool:
    return bool(_awaited - _ready)


def _is_cached(kind: str) -> bool:
    folder = cache_folder()
    return folder is not None and (folder / kind).exists() and not damaged_files(folder)


def _call_every_kernel(kind: str) -> None:
    yard = Yard([Bay("", 1, width=1, wide=kind == "floors")])
    encoding = encode(Problem([Block("block", 1, 0, 0, 1, 1, width=1)], yard))
    arrays, first, origin = encoding.arrays, np.zeros(1, np.int32), np.zeros(1, np.int64)
    layout, bench = new_layout(arrays), new_bench(arrays, 0)
    keep_what_fits(arrays, layout, first, origin)
    load(arrays, layout, origin)
    cheapest_to_lift(arrays, layout, first)
    Decoder(encoding).fitness(np.zeros((1, 1)), new_flag())
    anneal(arrays, layout, bench, Guide(np.zeros(1), np.zeros(1)), first, 1, 1.0, 1.0, new_flag())
    if kind == "rows":
        pack(encoding, wanted_blocks(encoding), 0, lambda _steps: True)
    if (folder := cache_folder()) is not None:
        with suppress(OSError):
            for path in damaged_files(folder):  # those in use have just been written anew
                path.unlink()
            (folder / kind).touch()
