"""A weekly round that is under way, as it is kept over a restart of the dashboard."""

import json
from dataclasses import dataclass

from megablock.model import Day, Key
from megablock.model.revision import PlanRecord
from megablock.solver import Result
from megablock.storage.values import Reader, damage_in_words, fields_of, json_text


@dataclass(frozen=True, kw_only=True)
class KeptWeek:
    """A postponed ship is a name alone. `upload` is a name, and the digest of a stored file."""

    saving: int = 0  # of the owner's work, which it holds for and for no other
    step: int = 0
    today: Day | None = None
    ticks: tuple[tuple[Key, tuple[str, ...]], ...] = ()
    also: tuple[Key, ...] = ()
    postponed: tuple[tuple[tuple[str, ...], int], ...] = ()
    previous: Result | None = None
    upload: tuple[str, ...] = ()
    draft: str = ""  # the re-planned scenario, as a project file
    found: PlanRecord | None = None  # what that re-plan told

    def dump(self) -> str:
        return json_text(fields_of(self))

    @classmethod
    def load(cls, text: str) -> "KeptWeek":
        with damage_in_words():
            document = json.loads(text)
            week: KeptWeek = Reader(document.pop("blocks")).read(document, cls)
        return week
