"""Named scenarios and each browser's current work, in one SQLite file."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

import platformdirs

from megablock.model import InputError, _
from megablock.storage import documents
from megablock.storage.documents import Scenario

APPLICATION_ID, VERSION = 0x4D424C4B, 1  # "MBLK"
_TABLES = (
    "CREATE TABLE scenarios (name TEXT PRIMARY KEY, revision INTEGER NOT NULL,"
    " saved_at TEXT NOT NULL, built INTEGER, outsourced INTEGER, compression_days INTEGER,"
    " document TEXT NOT NULL)",
    "CREATE TABLE drafts (owner TEXT PRIMARY KEY, revision INTEGER NOT NULL,"
    " document TEXT NOT NULL)",
)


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
        with self._transaction() as db:
            return [Entry(*row) for row in db.execute(f"{query} ORDER BY saved_at DESC, name")]

    def open(self, name: str) -> Scenario:
        with self._transaction() as db:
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
        now, document = datetime.now(UTC).isoformat(timespec="seconds"), documents.dump(scenario)
        with self._transaction() as db:
            _expect_revision(db, name, replacing)
            row = name, replacing + 1, now, *figures, document
            db.execute("INSERT OR REPLACE INTO scenarios VALUES (?, ?, ?, ?, ?, ?, ?)", row)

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
                raise InputError(
                    _("'{name}' has just been changed elsewhere, so it was kept.", name=name)
                )

    def draft(self, owner: str) -> tuple[Scenario, int]:
        """The owner's current work and its revision."""
        with self._transaction() as db:
            row = db.execute(
                "SELECT document, revision FROM drafts WHERE owner = ?", [owner]
            ).fetchone()
        return (documents.load(row[0]), row[1]) if row else (Scenario(), 0)

    def save_draft(self, owner: str, scenario: Scenario, replacing: int) -> int:
        document = documents.dump(scenario)
        with self._transaction() as db:
            row = db.execute("SELECT revision FROM drafts WHERE owner = ?", [owner]).fetchone()
            if row and row[0] != replacing:
                raise OverwriteError(_("This work has been changed in another tab."), row[0])
            db.execute(
                "INSERT OR REPLACE INTO drafts VALUES (?, ?, ?)", [owner, replacing + 1, document]
            )
        return replacing + 1

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path, timeout=10, isolation_level=None)) as db:
                db.execute("BEGIN IMMEDIATE")
                self._expect_format(db)
                yield db
                db.execute("COMMIT")
        except (OSError, sqlite3.Error) as error:
            text = _("The saved work in {path} cannot be used, and was left untouched: {reason}")
            raise InputError(text.format(path=self.path, reason=error)) from error

    def _expect_format(self, db: sqlite3.Connection) -> None:
        if db.execute("SELECT count(*) FROM sqlite_master").fetchone()[0] == 0:
            for statement in (
                *_TABLES,
                f"PRAGMA application_id = {APPLICATION_ID}",
                f"PRAGMA user_version = {VERSION}",
            ):
                db.execute(statement)
        if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise sqlite3.DatabaseError(
                _("This is not a Megablock project file, or it is damaged.")
            )
        if db.execute("PRAGMA user_version").fetchone()[0] > VERSION:
            raise sqlite3.DatabaseError(
                _("This was saved by a newer Megablock. Upgrade to open it.")
            )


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
