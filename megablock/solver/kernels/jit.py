"""How kernels are compiled and cached."""

# numba's cache has no annotations.
# mypy: allow-untyped-calls

import hashlib
import io
import os
import stat
import tempfile
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import caching
from numba.core.types import NoneType, unliteral
from numba.extending import overload

F = TypeVar("F", bound=Callable[..., Any])

# Kernels allocate nothing, so reference counting (_nrt) would only slow every call down.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "_nrt": False,
    "no_cfunc_wrapper": True,
}
_SEAL_BYTES = hashlib.sha256().digest_size


def step(function: F) -> F:
    """A part of a kernel, inlined into its callers and out of Python's reach."""
    return _part(function, forceinline=True)


def routine(function: F) -> F:
    """A part that several steps call, and that is too long to be copied into each."""
    return _part(function)


def either(in_rows: F, on_a_floor: F) -> F:
    """One of two steps, by the kind of `Arrays` that it is given first. The choice is made while
    compiling, so rows pay nothing for floors."""

    def chosen(*_given: Any) -> Any:
        raise NotImplementedError

    def choose(*kinds: Any) -> Any:
        is_floor = not isinstance(kinds[0].types[kinds[0].fields.index("floor")], NoneType)
        return cast(Any, on_a_floor if is_floor else in_rows).py_func

    options: Any = _OPTIONS | {"forceinline": True}
    overload(chosen, options, strict=False)(choose)
    return cast(F, chosen)


def _part(function: F, **options: bool) -> F:
    compiled: Any = numba.njit(**_OPTIONS | options | {"no_cpython_wrapper": True})(function)
    typed = compiled.get_call_template
    # Or numba would compile it once more for each constant that it is called with.
    compiled.get_call_template = lambda args, kws: typed(tuple(map(unliteral, args)), kws)
    return cast(F, compiled)


def kernel(function: F) -> F:
    """A compiled function that Python calls. It releases the GIL and is cached on disk."""
    compiled: Any = numba.njit(**_OPTIONS)(function)
    if cache_folder() is not None:
        compiled._cache = _Cache(function)  # what `cache=True` does, with a cache of ours
    return cast(F, compiled)


@cache
def cache_folder() -> Path | None:
    """A writable folder outside the install, or None.

    It is named after all the kernels' source: numba misses changes to callees in other files.
    """
    here = Path(__file__).parent
    sources = [here.parent / "encoding" / "arrays.py", *sorted(here.glob("*.py"))]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources))
    digest.update(os.fsencode(f"{here} {numba.__version__}"))
    user = os.getuid() if hasattr(os, "getuid") else None
    for root in _roots(user):
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            status = root.stat()
            # Cached code is run, so a folder that others control will not do.
            if user is None or (status.st_uid == user and not status.st_mode & stat.S_IWOTH):
                folder = root / digest.hexdigest()[:16]
                folder.mkdir(exist_ok=True)
                # Not `tempfile`: on Windows it tries new names without end where it may not write.
                probe = folder / uuid.uuid4().hex
                probe.touch(exist_ok=False)
                probe.unlink()
                return folder
        except OSError:
            continue
    return None


def damaged_files(folder: Path) -> list[Path]:
    return [path for path in folder.glob("*.nb[ic]") if not _is_intact(path)]


def _roots(user: int | None) -> Iterator[Path]:
    yield Path(os.environ.get("MEGABLOCK_CACHE_DIR") or platformdirs.user_cache_path("megablock"))
    with suppress(OSError):  # there may be no temporary folder
        yield Path(tempfile.gettempdir()) / f"megablock-cache-{user}"


def _seal(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()


def _is_intact(path: Path) -> bool:
    try:
        data = path.read_bytes()
    except OSError:
        return False
    return data[-_SEAL_BYTES:] == _seal(data[:-_SEAL_BYTES])


class _SealedFiles(caching.IndexDataCacheFile):
    """Each file ends in its own hash, which pickle ignores. One that fails it counts as missing.

    Catching errors would not do: damaged machine code loads well, and then crashes the process.
    """

    def _load_index(self) -> Any:
        return super()._load_index() if _is_intact(Path(self._index_path)) else {}

    def _load_data(self, name: str) -> Any:
        return super()._load_data(name) if _is_intact(Path(self._data_path(name))) else None

    @contextmanager
    def _open_for_write(self, filepath: str) -> Iterator[io.BytesIO]:
        yield (content := io.BytesIO())
        with super()._open_for_write(filepath) as file:
            file.write(content.getvalue() + _seal(content.getvalue()))


class _Locator(caching.UserProvidedCacheLocator):
    """Our folder or none. numba's own would try it with `tempfile`, and then turn to others."""

    @classmethod
    def from_function(cls, py_func: Any, py_file: str) -> "_Locator":
        return cls(py_func, py_file)

    def get_cache_path(self) -> str:
        return str(cache_folder())

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(exist_ok=True)


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes = [_Locator]  # noqa: RUF012 - as numba declares it


class _Cache(caching.FunctionCache):
    _impl_class = _Storage

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _SealedFiles(self.cache_path, self._impl.filename_base, stamp)

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):  # a full disk costs the next start its wait, and no more
            super().save_overload(sig, data)
