"""A plan with what a meeting needs to know around it: its name, source, day and changes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from megablock.analysis.figures import period
from megablock.analysis.months import today_in
from megablock.analysis.reasons import Reasons
from megablock.analysis.workload import Workload, workload
from megablock.model import Day, _
from megablock.model.changes import Change, most_pressing_first
from megablock.model.revision import PlanRecord
from megablock.model.risk import Risk
from megablock.planning.revisions import revision_name, withdrawal
from megablock.solver import Result

LIST_SUFFIX = re.compile(r"\.(csv|tsv|txt|xls[xmb]?|ods|json)$", re.IGNORECASE)
LONGEST_NAME = 60


@dataclass(frozen=True)
class Handout(PlanRecord):
    result: Result
    source: str = ""  # the file that the list came from
    today: date = field(default_factory=date.today)
    full_tables: bool = False  # in the report

    @classmethod
    def of(cls, result: Result) -> "Handout":
        """A revision's is made of its record alone."""
        if result.revision is None or result.record is None:
            return cls(result)
        return cls(result, result.revision.source, **vars(result.record))

    def laid_out(self, title: str | None, full_tables: bool) -> "Handout":
        return replace(self, own_title=title or self.own_title, full_tables=full_tables)

    @property
    def title(self) -> str:
        return (
            self.own_title or LIST_SUFFIX.sub("", self.name or self.source) or _("Mega-block plan")
        )

    @cached_property
    def day(self) -> Day:
        """The day that it speaks for: that of its revision, else of today's place in the plan."""
        result = self.result
        if result.revision is not None:
            return result.revision.day
        today = today_in(result.problem, self.today)
        if today is None:
            return self.today if result.problem.dated else period(result.problem)[0]
        return result.problem.day(today)

    @cached_property
    def first_day(self) -> int:
        """Where to look ahead from: its day, or the plan's start if the plan does not hold that."""
        problem, day = self.result.problem, self.day
        within = today_in(problem, day) if isinstance(day, date) else day
        return period(problem)[0] if within is None else within

    @property
    def all_changes(self) -> tuple[Change, ...]:
        """Gives its `changes` and `erections` together, with the moved erection days first."""
        return most_pressing_first(self.told or (), self.result.problem.as_of)

    @cached_property
    def reasons(self) -> Reasons:
        return Reasons(self.result.problem, self.result.plan, self.locked | self.by_hand)

    @cached_property
    def risk(self) -> Risk:
        return self.result.risk or self.result.problem.aim.risk(self.result.plan, self.spread)

    @cached_property
    def workload(self) -> Workload:
        return workload(self.result.problem, self.result.plan)

    def heading_lines(self) -> Iterator[tuple[str, str | float]]:
        stamp = self.result.revision
        said: list[tuple[str, str | float]] = [
            (_("Source file"), self.source),
            (_("Revision"), stamp.number if stamp else revision_name(self.result)),
            (_("Day"), str(self.day)),
        ]
        said += [(_("Author"), stamp.author), (_("Note"), stamp.note)] if stamp else []
        said += [(_("Withdrawn"), withdrawal(stamp))] if stamp else []
        return ((name, text) for name, text in said if text)

    def file_name(self, suffix: str, what: str = "") -> str:
        stamp = self.result.revision
        day = self.day if isinstance(self.day, date) else self.today
        parts: tuple[str, ...] = (
            self.title[:LONGEST_NAME],
            what,
            f"rev{stamp.number}" if stamp else str(day),
        )
        parts += (_("withdrawn"),) * bool(stamp and stamp.withdrawn_at)
        return re.sub(r"[^\w.+-]+", "_", "_".join(filter(None, parts))).strip("._") + suffix
