"""What the planner has begun to enter, and has not yet become part of the scenario."""

from dataclasses import dataclass, field

from megablock.model import InputError
from megablock.reading.block_list import BlockFile, Understanding
from megablock.reading.tables.sheet import Sheet
from megablock.reading.typed_tables import Rows, TypedList
from megablock.storage.store import OverwriteError


@dataclass
class Upload:
    """The last file given. It is read again whenever the planner's answers change."""

    name: str
    data: bytes
    serial: int
    understanding: Understanding = field(default_factory=Understanding)
    file: BlockFile | None = None
    error: InputError | None = None
    notices: list[str] = field(default_factory=list)
    count: int = 0
    read_with: object = None
    sheets: dict[str | None, list[Sheet]] = field(default_factory=dict)


@dataclass
class BlockTable:
    """The editor holds edits to the `seed` that it was first given, so that must not change."""

    seed: TypedList
    taken: Rows  # as last read
    notices: list[str] = field(default_factory=list)


@dataclass
class Forms:
    upload: Upload | None = None
    uploads: int = 0  # each gets a fresh, empty box
    block_table: BlockTable | None = None
    table_seeds: dict[str, Rows] = field(default_factory=dict)  # of the yard's tables
    name_taken: dict[str, tuple[str, OverwriteError]] = field(default_factory=dict)  # by save box
    refused_edit: InputError | None = None
    drawn_keys: list[float] | None = None  # of the chromosome that How it works shows
    go_to: str | None = None  # a page, for a step that cannot switch to it at once
