"""Named scenarios, yards and each browser's current work, in one SQLite file."""

import hashlib
import json
import os
import sqlite3
import uuid
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import platformdirs

from megablock.model import InputError, _
from megablock.model.inputs import Inputs
from megablock.planning.revisions import timestamp
from megablock.planning.scenario import Scenario
from megablock.storage import documents

APPLICATION_ID = 0x4D424C4B  # "MBLK"
# What makes each version of the one before it.
_STEPS = (
    (
        f"PRAGMA application_id = {APPLICATION_ID}",
        "CREATE TABLE scenarios (name TEXT PRIMARY KEY, revision INTEGER NOT NULL,"
        " saved_at TEXT NOT NULL, built INTEGER, outsourced INTEGER, compression_days INTEGER,"
        " document TEXT NOT NULL)",
        "CREATE TABLE drafts (owner TEXT PRIMARY KEY, revision INTEGER NOT NULL,"
        " document TEXT NOT NULL)",
    ),
    (
        "ALTER TABLE drafts ADD COLUMN saved_at TEXT",
        "ALTER TABLE drafts ADD COLUMN name TEXT",
        "ALTER TABLE drafts ADD COLUMN blocks INTEGER",
        "UPDATE drafts SET name = json_extract(document, '$.name'),"
        " blocks = json_array_length(document, '$.inputs.blocks') WHERE json_valid(document)",
        "CREATE TABLE mappings (headers TEXT PRIMARY KEY, answers TEXT NOT NULL)",
    ),
    (
        "CREATE TABLE yards (name TEXT PRIMARY KEY, document TEXT NOT NULL)",
        "CREATE TABLE workbooks (digest TEXT PRIMARY KEY, content BLOB NOT NULL)",
        "CREATE TABLE weeks (owner TEXT PRIMARY KEY, document TEXT NOT NULL)",
    ),
)
VERSION = len(_STEPS)
_ASIDE = "aside-"  # begins the owner of work that was set aside
MOST_WORKBOOKS = 30  # the latest that were uploaded
PATIENCE_SECONDS = 2.0  # with a lock that another program holds


class StoreError(InputError):
    """The store cannot be used just now. Nothing was changed, so it is safe to try again."""


class OverwriteError(InputError):
    """What is stored is not what the caller last saw. `revision` overwrites it on purpose."""

    def __init__(self, message: str, revision: int) -> None:
        super().__init__(message)
        self.revision = revision


@dataclass(frozen=True)
class Entry:
    name: str
    revision: int
    saved_at: str
    built: int | None
    outsourced: int | None
    compression_days: int | None


@dataclass(frozen=True)
class Draft:
    """Work that has no name in the store: a browser's current work, or work that was set aside."""

    owner: str
    revision: int
    saved_at: str | None
    name: str
    blocks: int

    @property
    def is_set_aside(self) -> bool:
        return self.owner.startswith(_ASIDE)


def new_owner() -> str:
    return uuid.uuid4().hex


def new_owner_aside() -> str:
    """Gives an owner for work that is no browser's current work."""
    return _ASIDE + new_owner()


def data_folder() -> Path:
    return Path(os.environ.get("MEGABLOCK_DATA_DIR") or platformdirs.user_data_path("megablock"))


class Store:
    """Every call is one transaction. A write names the revision that it replaces; 0 is none."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or data_folder() / "scenarios.sqlite"

    def entries(self) -> list[Entry]:
        query = (
            "SELECT name, revision, saved_at, built, outsourced, compression_days FROM scenarios"
        )
        with self._reading() as db:
            return [Entry(*row) for row in db.execute(f"{query} ORDER BY saved_at DESC, name")]

    def open(self, name: str) -> Scenario:
        with self._reading() as db:
            row = db.execute("SELECT document FROM scenarios WHERE name = ?", [name]).fetchone()
        if row is None:
            raise InputError(_gone(name))
        return replace(documents.load(row[0]), name=name)

    def save(self, scenario: Scenario, replacing: int = 0) -> None:
        name, plan = _valid_name(scenario.name), scenario.result and scenario.result.plan
        figures = (
            (len(plan.in_house), len(plan.outsourced), plan.compression_days)
            if plan
            else (None,) * 3
        )
        saved_at, document = timestamp(), documents.dump(scenario)
        with self._transaction() as db:
            _expect_revision(db, name, replacing)
            replaced = db.execute(
                "SELECT document FROM scenarios WHERE name = ?", [name]
            ).fetchone()
            row = name, replacing + 1, saved_at, *figures, document
            db.execute("INSERT OR REPLACE INTO scenarios VALUES (?, ?, ?, ?, ?, ?, ?)", row)
            _keep_revisions(db, replaced, document)

    def rename(self, name: str, new_name: str) -> None:
        with self._transaction() as db:
            _expect_revision(db, new_name := _valid_name(new_name), 0)
            if not db.execute(
                "UPDATE scenarios SET name = ? WHERE name = ?", [new_name, name]
            ).rowcount:
                raise InputError(_gone(name))

    def copy(self, name: str, new_name: str) -> None:
        self.save(replace(self.open(name), name=new_name))

    def delete(self, name: str, revision: int) -> None:
        with self._transaction() as db:
            query = "DELETE FROM scenarios WHERE name = ? AND revision = ?"
            if not db.execute(query, [name, revision]).rowcount:
                raise InputError(_changed(name))

    def draft(self, owner: str) -> tuple[Scenario, int]:
        """The owner's current work and its revision."""
        with self._reading() as db:
            row = db.execute(
                "SELECT document, revision FROM drafts WHERE owner = ?", [owner]
            ).fetchone()
        return (documents.load(row[0]), row[1]) if row else (Scenario(), 0)

    def save_draft(self, owner: str, scenario: Scenario, replacing: int) -> int:
        document = documents.dump(scenario)
        with self._transaction() as db:
            row = db.execute(
                "SELECT document, revision FROM drafts WHERE owner = ?", [owner]
            ).fetchone()
            if row and row[1] != replacing:
                raise OverwriteError(_("This work has been changed in another tab."), row[1])
            _put_draft(db, owner, replacing + 1, document, scenario.name, _rows(scenario))
            _keep_revisions(db, row, document)
        return replacing + 1

    def set_aside(self, scenario: Scenario) -> bool:
        """Keeps work that is about to be replaced, unless it is empty or saved under a name."""
        if not (scenario.inputs.blocks or scenario.typed):
            return False
        document = documents.dump(scenario)
        with self._transaction() as db:
            if db.execute("SELECT 1 FROM scenarios WHERE document = ?", [document]).fetchone():
                return False
            _put_aside(db, document, scenario.name, _rows(scenario))
        return True

    def drafts(self) -> list[Draft]:
        query = "SELECT owner, revision, saved_at, name, blocks FROM drafts WHERE blocks > 0"
        with self._reading() as db:
            return [Draft(*row) for row in db.execute(f"{query} ORDER BY saved_at DESC")]

    def delete_draft(self, draft: Draft) -> None:
        with self._transaction() as db:
            query = "DELETE FROM drafts WHERE owner = ? AND revision = ?"
            if not db.execute(query, [draft.owner, draft.revision]).rowcount:
                raise InputError(_changed(draft.name))

    def week(self, owner: str) -> str | None:
        with self._reading() as db:
            row = db.execute("SELECT document FROM weeks WHERE owner = ?", [owner]).fetchone()
        return row[0] if row else None

    def save_week(self, owner: str, document: str) -> None:
        with self._transaction() as db:
            db.execute("INSERT OR REPLACE INTO weeks VALUES (?, ?)", [owner, document])

    def yard_names(self) -> list[str]:
        with self._reading() as db:
            return [name for (name,) in db.execute("SELECT name FROM yards ORDER BY name")]

    def yard(self, name: str) -> Inputs:
        """With no blocks, and no settings but the yard's."""
        with self._reading() as db:
            row = db.execute("SELECT document FROM yards WHERE name = ?", [name]).fetchone()
        if row is None:
            raise InputError(_("There is no yard named '{name}' any more.", name=name))
        return documents.load(row[0]).inputs

    def save_yard(self, name: str, inputs: Inputs) -> None:
        """In place of any yard of that name. It is kept as a project with no blocks."""
        if not name.strip():
            raise InputError(_("Give the yard a name."))
        inputs.yard()  # one that is amiss would be refused with every list
        document = documents.dump(Scenario(inputs=Inputs(**inputs.of_the_yard)))
        with self._transaction() as db:
            db.execute("INSERT OR REPLACE INTO yards VALUES (?, ?)", [name.strip(), document])

    def delete_yard(self, name: str) -> None:
        with self._transaction() as db:
            db.execute("DELETE FROM yards WHERE name = ?", [name])

    def workbook(self, digest: str) -> bytes | None:
        with self._reading() as db:
            row = db.execute("SELECT content FROM workbooks WHERE digest = ?", [digest]).fetchone()
        return row[0] if row else None

    def save_workbook(self, content: bytes) -> str:
        """Keeps an upload, so that it can be given back with its plan. Gives its digest."""
        digest = hashlib.sha256(content).hexdigest()
        with self._transaction() as db:
            db.execute("INSERT OR REPLACE INTO workbooks VALUES (?, ?)", [digest, content])
            latest = "SELECT rowid FROM workbooks ORDER BY rowid DESC LIMIT ?"
            db.execute(f"DELETE FROM workbooks WHERE rowid NOT IN ({latest})", [MOST_WORKBOOKS])
        return digest

    def mapping(self, headers: str) -> dict[str, Any] | None:
        """What a planner confirmed about files with these headers."""
        with self._reading() as db:
            row = db.execute("SELECT answers FROM mappings WHERE headers = ?", [headers]).fetchone()
        return json.loads(row[0]) if row else None

    def save_mapping(self, headers: str, answers: dict[str, Any]) -> None:
        with self._transaction() as db:
            db.execute(
                "INSERT OR REPLACE INTO mappings VALUES (?, ?)", [headers, json.dumps(answers)]
            )

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with self._connection() as db:
            db.execute("BEGIN IMMEDIATE")
            _migrate(db)
            yield db
            db.execute("COMMIT")

    @contextmanager
    def _reading(self) -> Iterator[sqlite3.Connection]:
        """Never writes, so it waits for no other reader. An older store is read from a copy."""
        with self._connection() as db:
            db.execute("BEGIN")
            if _version(db) == VERSION:
                yield db
                return
            with closing(sqlite3.connect(":memory:", isolation_level=None)) as copy:
                db.backup(copy)
                _migrate(copy)
                yield copy

    @contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            db = sqlite3.connect(self.path, timeout=PATIENCE_SECONDS, isolation_level=None)
            with closing(db):
                yield db
        except (OSError, sqlite3.Error) as error:
            if getattr(error, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_BUSY:
                text = _("Another program is using the saved work in {path} just now.")
            else:
                text = _(
                    "The saved work in {path} cannot be used, and was left untouched: {reason}"
                )
            raise StoreError(text.format(path=self.path, reason=error)) from error


def _version(db: sqlite3.Connection) -> int:
    if db.execute("SELECT count(*) FROM sqlite_master").fetchone()[0] == 0:
        return 0
    if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise sqlite3.DatabaseError(_("This is not a Megablock project file, or it is damaged."))
    if (version := int(db.execute("PRAGMA user_version").fetchone()[0])) > VERSION:
        raise sqlite3.DatabaseError(_("This was saved by a newer Megablock. Upgrade to open it."))
    return version


def _migrate(db: sqlite3.Connection) -> None:
    for version in range(_version(db), VERSION):
        for statement in (*_STEPS[version], f"PRAGMA user_version = {version + 1}"):
            db.execute(statement)


def _put_draft(
    db: sqlite3.Connection, owner: str, revision: int, document: str, name: str, blocks: int
) -> None:
    row = owner, revision, document, timestamp(), name, blocks
    db.execute("INSERT OR REPLACE INTO drafts VALUES (?, ?, ?, ?, ?, ?)", row)


def _put_aside(db: sqlite3.Connection, document: str, name: str, blocks: int) -> None:
    """Named after its content, so that the same work is kept only once."""
    _put_draft(db, f"{_ASIDE}{uuid.uuid5(uuid.NAMESPACE_OID, document)}", 1, document, name, blocks)


def _keep_revisions(db: sqlite3.Connection, replaced: tuple[Any, ...] | None, new: str) -> None:
    """No write takes the store's last copy of an issued revision: its work is set aside."""
    if replaced is None or not (lost := documents.lost_revisions(old := replaced[0], new)):
        return
    stored = "SELECT document FROM scenarios UNION ALL SELECT document FROM drafts"
    query = f"SELECT document FROM ({stored}) WHERE instr(document, ?)"
    others = db.execute(query, [lost[-1]["revision"]["issued_at"]]).fetchall()
    if all(documents.lost_revisions(old, other) for (other,) in others):
        work = json.loads(old)
        _put_aside(db, old, work["name"], max(1, len(work["inputs"]["blocks"])))


def _rows(scenario: Scenario) -> int:
    return len(scenario.typed.rows if scenario.typed else scenario.inputs.blocks)


def _changed(name: str) -> str:
    return _("'{name}' has just been changed elsewhere, so it was kept.", name=name)


def _expect_revision(db: sqlite3.Connection, name: str, revision: int) -> None:
    row = db.execute("SELECT revision FROM scenarios WHERE name = ?", [name]).fetchone()
    if row and row[0] != revision:
        raise OverwriteError(_("There is already a scenario named '{name}'.", name=name), row[0])


def _valid_name(name: str) -> str:
    if not name.strip():
        raise InputError(_("Give the scenario a name."))
    return name.strip()


def _gone(name: str) -> str:
    return _("There is no scenario named '{name}' any more.", name=name)
