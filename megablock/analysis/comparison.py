"""What differs between two plans."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from megablock.analysis.renames import stated_renames
from megablock.model import Block, Closure, Placement, Plan, Problem, Yard, _, ordinal
from megablock.model.changes import (
    CHANGE_KINDS,
    Change,
    ChangeKind,
    GroundChange,
    Note,
    apart,
    most_pressing_first,
    note_on,
)
from megablock.model.checker import stands_alone
from megablock.model.revision import Baseline
from megablock.solver import Result, as_number


@dataclass(frozen=True, kw_only=True, repr=False)
class Comparison:
    """A what-if also has its `effect`, and its `control`: the best plan found with no change.

    Its `gentle` answer has the same `before`, and only the changes that are worth their cost.

    `changes` are of the blocks whose place or start differs, `erections` of those whose erection
    day alone does, and `ground` of closed ground.
    """

    before: Result
    after: Result
    changes: tuple[Change, ...]
    notes: tuple[Note, ...] = ()
    effect: float | None = None
    control: Result | None = None
    gentle: "Comparison | None" = None
    erections: tuple[Change, ...] = ()
    ground: tuple[GroundChange, ...] = ()

    def __repr__(self) -> str:
        effect = "" if self.effect is None else f", effect {self.effect:+}"
        plans = f"  before {self.before}\n  after  {self.after}"
        return f"<Comparison of {len(self.changes)} changes{effect}\n{plans}>"

    @property
    def all_changes(self) -> tuple[Change, ...]:
        """Gives its `changes` and `erections` together, with the moved erection days first."""
        return most_pressing_first((*self.changes, *self.erections), self.after.problem.as_of)

    def with_changes(self, changes: Sequence[Change]) -> "Comparison":
        """Gives it these changes, sorted into `changes` and `erections`."""
        return replace(self, **apart(changes))

    @property
    def gain_without_change(self) -> float:
        """What `before` could have gained as it is."""
        return round(self.control.aim - self.before.aim, 6) if self.control else 0

    @property
    def scores(self) -> tuple[float, float]:
        """Both plans under the priorities and costs of `after`; their own are not comparable."""
        return as_number(self.after.problem.aim.score(self.before.plan)), self.after.objective


def compare(before: Result, after: Result) -> Comparison:
    """Finds the blocks that came in, went out, moved, or start or are erected on another day.

    It also finds the closed ground that differs.
    """
    ground = ground_changes(before.problem.yard, after.problem.yard)
    comparison = Comparison(before=before, after=after, changes=(), ground=ground)
    return comparison.with_changes(all_differences(before.plan, after.plan))


def answered(before: Result, after: Result) -> Comparison:
    """For a plan that would replace `before` today, and so may need short notice."""
    return replace(compare(before, after), notes=tuple(notice_notes(before.plan, after)))


def differences(before: Plan, after: Plan) -> tuple[Change, ...]:
    """Gives the changes in what a plan decides. Erection days are given to it, so are left out."""
    return tuple(each for each in all_differences(before, after) if not each.is_of_erection_alone)


def all_differences(before: Plan, after: Plan) -> tuple[Change, ...]:
    changes, renames = [], stated_renames((e.block for e in before), [e.block for e in after])
    earlier = {renames.get(key, key): each for key, each in before.by_key.items()}
    for key, either in (earlier | after.by_key).items():
        old, new = earlier.get(key), after.by_key.get(key)
        if kind := _kind(old, new):
            changes.append(Change(block=either.block, kind=kind, before=old, after=new))
    order = list(CHANGE_KINDS)
    return tuple(sorted(changes, key=lambda c: (order.index(c.kind), ordinal(c.block.finish))))


def ground_changes(before: Yard, after: Yard) -> tuple[GroundChange, ...]:
    """Closed ground that keeps its name counts as altered, and not as gone and new."""
    return _closure_changes(before.closures, after.closures)


def net_ground_changes(changes: Sequence[GroundChange]) -> tuple[GroundChange, ...]:
    """Gives what is left of several weeks' changes, once those that undo each other are gone."""
    before = [each.before for each in changes if each.before]
    return _closure_changes(before, [each.after for each in changes if each.after])


def _closure_changes(
    before: Sequence[Closure], after: Sequence[Closure]
) -> tuple[GroundChange, ...]:
    gone = [each for each in before if each not in after]
    changes = []
    for new in (each for each in after if each not in before):
        if old := next((each for each in gone if each.name and each.name == new.name), None):
            gone.remove(old)
        changes.append(GroundChange(before=old, after=new))
    return (*changes, *(GroundChange(before=each, after=None) for each in gone))


def baseline_for(after: Result, before: Result) -> Baseline:
    """Gives the figures of the plan that `after` replaces, in the unit of `after`."""
    problem, aim = after.problem, after.problem.aim
    figure, repriced = before.lead_figure, before.problem.aim.unit.currency != aim.unit.currency
    if repriced:
        known = [e for e in before.plan.carried_to(problem) if e.block.key in before.plan.by_key]
        figure = aim.figure(known, float(aim.score(known)))
    if not aim.lateness:
        return Baseline(figure=figure, repriced=repriced)
    unchanged = left_as_it_was(problem, before.plan, after.plan)
    risk = aim.risk(unchanged, aim.lateness)
    loss = float(aim.score(unchanged)) - risk.expected_objective
    return Baseline(figure=figure, repriced=repriced, loss=loss, stranded=risk.expected_stranded)


def left_as_it_was(problem: Problem, before: Plan, after: Plan) -> Plan:
    """Gives the earlier plan for today's problem, to weigh its risk. Its blocks may overlap.

    A block is as in `after` if it is new, has begun, or cannot by itself stay as it was.
    """
    carried = before.carried_to(problem)
    return after.with_placements(
        each
        for each in carried
        if each.block.key in before.by_key and each.block.status().is_open
        if each.spot != after.by_key[each.block.key].spot and stands_alone(problem, each)
    )


def stretches_that_differ(
    changes: Sequence[Change], most_days: int
) -> list[tuple[int, int, list[Change]]]:
    """Runs of ordinals that hold the changes, with their changes. One block may overrun a run."""

    def days(change: Change) -> tuple[int, int]:
        blocks = [each.block for each in (change.before, change.after) if each is not None]
        return min(ordinal(b.earliest_start) for b in blocks), max(
            ordinal(b.finish) for b in blocks
        )

    stretches: list[tuple[int, int, list[Change]]] = []
    for change in sorted(changes, key=days):
        first, end = days(change)
        if stretches and first <= stretches[-1][1] + 7 and end - stretches[-1][0] <= most_days:
            begins, ends, own = stretches.pop()
            stretches.append((begins, max(ends, end), [*own, change]))
        else:
            stretches.append((first, end, [change]))
    return stretches


def _kind(old: Placement | None, new: Placement | None) -> ChangeKind | None:
    if old is None or new is None:
        return "added" if old is None else "dropped"
    if old.spot == new.spot:
        days = ordinal(new.block.finish) - ordinal(old.block.finish)
        return "erection later" if days > 0 else "erection earlier" if days else None
    if old.start is None or new.start is None:
        return "came in" if old.start is None else "went out"
    if old.place != new.place:
        return "moved"
    return "starts later" if ordinal(new.start) > ordinal(old.start) else "starts earlier"


def at_short_notice(earlier: Plan, after: Result) -> list[Block]:
    """Those that it sends out after their day to decide."""
    too_late = after.problem.aim.past_notice(earlier)
    return [each.block for each in after.plan.outsourced if each.block.key in too_late]


def notice_notes(earlier: Plan, after: Result) -> Iterator[Note]:
    text = _("{block} goes out at short notice: it had to be decided by {day}.")
    for block in at_short_notice(earlier, after):
        yield note_on("short notice", text, block, day=after.problem.aim.decide_by(block))
