"""Writes files whole, and several of them all or not at all."""

import errno
import os
import shutil
import stat
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path

from megablock.model import N_, InputError, _

PathName = str | os.PathLike[str]
PATIENCE_SECONDS = 30  # with another Megablock that is writing in the same folder
_NOT_ALLOWED = N_("You do not have permission to write there.")
_IN_USE = N_("It is open in another program. Close it there.")
_CAUSES = {
    errno.ENOSPC: N_("The disk is full."),
    errno.EDQUOT: N_("Your share of the disk is used up."),
    errno.EROFS: N_("The disk is read-only."),
    errno.EISDIR: N_("It is a folder. Give the name of a file."),
    errno.EACCES: _NOT_ALLOWED,
    errno.EPERM: _NOT_ALLOWED,
    errno.EBUSY: _IN_USE,
    errno.ETXTBSY: _IN_USE,
}
# Windows has codes of its own for causes that Python lumps together as EACCES.
_WINDOWS_CAUSES = {
    5: N_("It is open in another program, or you do not have permission to replace it."),
    19: _CAUSES[errno.EROFS],
    32: _IN_USE,
    33: _IN_USE,
}


def write_bytes(path: PathName, content: bytes) -> None:
    write_files({path: content})


def write_files(
    contents: Mapping[PathName, bytes], first: Callable[[], Mapping[PathName, bytes] | None] = dict
) -> None:
    """Replaces the files in the order given. If one fails, the earlier ones are put back.

    A process that is killed puts nothing back, so a file should follow those that it rests on.

    `first` is called once no other Megablock can write in these folders. It may refuse, or give
    further files for them.
    """
    with ExitStack() as stack:
        folders = {_target(path).parent: path for path in contents}
        for folder in sorted(folders):
            stack.enter_context(_alone_in(folder, folders[folder]))
        contents = {**(first() or {}), **contents}
        drafts = {path: stack.enter_context(_draft(path, data)) for path, data in contents.items()}
        # The copies are made now, since a disk that has filled up would have no room for them.
        copies = {path: stack.enter_context(_copy_of(path)) for path in list(drafts)[:-1]}
        with ExitStack() as undo:
            for path, draft in drafts.items():
                with _in_words(path):
                    draft.replace(target := _target(path))
                if path in copies:
                    undo.callback(_put_back, target, copies[path])
            undo.pop_all()


def expect_writable(path: PathName) -> None:
    with _draft(path, None):
        return


def cause_of(error: OSError) -> str:
    """Why a write failed, as a sentence."""
    known = _WINDOWS_CAUSES.get(getattr(error, "winerror", 0)) or _CAUSES.get(error.errno or 0)
    return _(known) if known else f"{error.strerror or error}."


def _target(path: PathName) -> Path:
    with _in_words(path):
        target = Path(os.path.realpath(path))
        if not target.parent.is_dir():
            raise InputError(_("There is no folder {folder}.", folder=Path(path).parent))
        with suppress(FileNotFoundError):  # unlike `is_dir`, this tells of a name that cannot be
            if stat.S_ISDIR(target.stat().st_mode):  # Windows would only say that access is denied
                raise OSError(errno.EISDIR, "")
        return target


def _refusal(path: PathName, cause: str) -> InputError:
    return InputError(_("Cannot write {path}. {cause}", path=path, cause=cause))


@contextmanager
def _in_words(path: PathName) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise _refusal(path, cause_of(error)) from None


@contextmanager
def _alone_in(folder: Path, path: PathName) -> Iterator[None]:
    """The system frees the lock of a writer that is killed, so any draft found here is litter."""
    from filelock import FileLock, Timeout  # slow to load

    expect_writable(path)
    name = folder / ".megablock.lock"
    lock = FileLock(name, PATIENCE_SECONDS, mode=0o666)  # a team may share the folder
    with _in_words(path):
        try:
            lock.acquire()
        except Timeout:
            raise _refusal(path, _("Another Megablock is writing in that folder.")) from None
    try:
        for litter in folder.glob(".megablock-*.tmp"):
            _remove(litter)
        yield
    finally:
        with suppress(OSError):  # filelock allows for this, and on Windows does it itself
            name.unlink()
        lock.release()


@contextmanager
def _draft(path: PathName, content: bytes | None) -> Iterator[Path]:
    """A file beside the target, which is gone afterwards."""
    target = _target(path)
    draft = target.parent / f".megablock-{uuid.uuid4().hex}.tmp"
    try:
        with _in_words(path):
            draft.touch(exist_ok=False)
            if target.exists() and not os.access(target, os.W_OK):
                raise _refusal(path, _("The file is read-only."))
            if content is not None:
                _fill(draft, content)
                with suppress(OSError):  # a new file has no mode to keep, and some disks have none
                    shutil.copymode(target, draft)
        yield draft
    finally:
        _remove(draft)


def _fill(draft: Path, content: bytes) -> None:
    with draft.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _copy_of(path: PathName) -> AbstractContextManager[Path | None]:
    """Gives a draft that holds what the file holds now, or None if there is no such file."""
    with _in_words(path):
        target = _target(path)
        return _draft(path, target.read_bytes()) if target.exists() else nullcontext()


def _put_back(target: Path, copy: Path | None) -> None:
    if copy is None:
        _remove(target)
        return
    with suppress(OSError):
        copy.replace(target)


def _remove(file: Path) -> None:
    with suppress(OSError):
        file.chmod(stat.S_IRUSR | stat.S_IWUSR)  # Windows deletes no read-only file
    with suppress(OSError):
        file.unlink()


def name_of(file: Path) -> str:
    """As text. A name from Korean Windows, by way of an archive, may be in its code page."""
    raw = os.fsencode(file.name)
    with suppress(UnicodeError):
        return file.name.encode().decode()
    for encoding in ("utf-8", "cp949"):
        with suppress(UnicodeError):
            return raw.decode(encoding)
    return raw.decode(errors="replace")
