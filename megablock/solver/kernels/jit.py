"""How kernels are compiled and cached."""

import hashlib
import os
import stat
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

F = TypeVar("F", bound=Callable[..., Any])

# Kernels allocate nothing, so reference counting (_nrt) would only slow every call down.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
}


def step(function: F) -> F:
    """A part of a kernel, inlined into its callers and out of Python's reach."""
    options = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True}
    return cast(F, numba.njit(**options)(function))


def kernel(function: F) -> F:
    """A compiled function that Python calls. It releases the GIL and is cached on disk."""
    folder = cache_folder()
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        return cast(F, numba.njit(**_OPTIONS, cache=folder is not None)(function))
    finally:
        config.CACHE_DIR = usual


@cache
def cache_folder() -> Path | None:
    """A writable folder outside the install, or None.

    It is named after all the kernels' source: numba misses changes to callees in other files.
    """
    here = Path(__file__).parent
    sources = [here.parent / "encoding" / "arrays.py", *sorted(here.glob("*.py"))]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources))
    digest.update(f"{here} {numba.__version__}".encode())
    user = os.getuid() if hasattr(os, "getuid") else None
    for root in (
        Path(os.environ.get("MEGABLOCK_CACHE_DIR") or platformdirs.user_cache_path("megablock")),
        Path(tempfile.gettempdir()) / f"megablock-cache-{user}",
    ):
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            status = root.stat()
            # Cached code is run, so a folder that others control will not do.
            if user is None or (status.st_uid == user and not status.st_mode & stat.S_IWOTH):
                folder = root / digest.hexdigest()[:16]
                folder.mkdir(exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
                return folder
        except OSError:
            continue
    return None
