"""A plan with what a meeting needs to know around it: its name, source, day and changes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from megablock.analysis.changes import Change, Note
from megablock.analysis.figures import period
from megablock.analysis.months import today_in
from megablock.analysis.reasons import Reasons
from megablock.exports.summary import revision_name
from megablock.model import Day, Key, _, ordinal
from megablock.solver.result import Result

_LIST_SUFFIX = re.compile(r"\.(csv|tsv|txt|xls[xmb]?|ods|json)$", re.IGNORECASE)
LONGEST_NAME = 60


@dataclass(frozen=True)
class Handout:
    """`changes` are since the revision before, and None if there is none to compare with."""

    result: Result
    name: str = ""
    source: str = ""  # the file that the list came from
    today: date = field(default_factory=date.today)
    changes: tuple[Change, ...] | None = None
    notes: tuple[Note, ...] = ()
    locked: frozenset[Key] = frozenset()
    by_hand: frozenset[Key] = frozenset()

    @property
    def title(self) -> str:
        return _LIST_SUFFIX.sub("", self.name or self.source) or _("Mega-block plan")

    @property
    def day(self) -> Day:
        """The day that it speaks for: that of its revision, else of today's place in the plan."""
        result = self.result
        if result.revision is not None:
            return result.revision.day
        today = today_in(result.problem, self.today)
        if today is None:
            return self.today if result.problem.dated else period(result.problem)[0]
        return result.problem.day(today)

    @property
    def first_day(self) -> int:
        """Where to look ahead from: its day, or the plan's start if the plan does not hold that."""
        first, end = period(self.result.problem, with_past=True)
        day = ordinal(self.day)
        return day if first <= day < end else period(self.result.problem)[0]

    @cached_property
    def reasons(self) -> Reasons:
        return Reasons(self.result.problem, self.result.plan, self.locked | self.by_hand)

    def heading_lines(self) -> Iterator[tuple[str, str | float]]:
        stamp = self.result.revision
        said: list[tuple[str, str | float]] = [
            (_("Source file"), self.source),
            (_("Revision"), stamp.number if stamp else revision_name(self.result)),
            (_("Day"), str(self.day)),
        ]
        said += [(_("Author"), stamp.author), (_("Note"), stamp.note)] if stamp else []
        return ((name, text) for name, text in said if text)

    def file_name(self, suffix: str, what: str = "") -> str:
        stamp = self.result.revision
        day = self.day if isinstance(self.day, date) else self.today
        parts = self.title[:LONGEST_NAME], what, f"rev{stamp.number}" if stamp else str(day)
        return re.sub(r"[^\w.+-]+", "_", "_".join(filter(None, parts))).strip("._") + suffix
