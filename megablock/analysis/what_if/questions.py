"""A planner's question: one or more changes to a problem, and the words for them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from megablock.model import (
    Block,
    Closure,
    Day,
    InputError,
    Key,
    Number,
    Problem,
    _,
    ngettext,
    ordinal,
    plain,
    shifted,
)
from megablock.model.amounts import Points
from megablock.model.block import label
from megablock.model.inputs import without_bays
from megablock.model.naming import MOST_NAMED, Name, keys_of, some_of
from megablock.model.units import as_day, exact
from megablock.model.yard import unknown_bay

T = TypeVar("T")

MAX_SLIP_DAYS = 3650
_RULES = {"keep": "in-house", "outsource": "outsourced", "lift_rule": None}


@dataclass(frozen=True, kw_only=True)
class Question:
    """Changes that are tried together. A name is that of a block, or else of a whole ship.

    A block's own priority or rule beats its ship's, but their slips add up.

    `lengths` go by bay, and a yard of one strip is "". `slips` are in days; a block that stands in
    the yard keeps its start, and one whose position is only reserved does not. `start_by` keeps a
    block in-house, and makes that day its latest start, with the same finish. Where the plan is
    made in money, `priorities` are costs of outsourcing. `compression_cost` is for the blocks that
    have no `day_cost` of their own.
    """

    priorities: Mapping[Name, Number] = field(default_factory=dict)
    keep: Iterable[Name] = ()
    outsource: Iterable[Name] = ()
    lift_rule: Iterable[Name] = ()
    slips: Mapping[Name, int] = field(default_factory=dict)
    cancel: Iterable[Name] = ()
    add: Iterable[Block] = ()
    close: Iterable[Closure] = ()
    lengths: Mapping[str, Number] = field(default_factory=dict)
    compression_cost: Number | None = None
    start_by: Mapping[Name, Day] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in ("keep", "outsource", "lift_rule", "cancel", "add", "close"):
            given = vars(self)[name]
            vars(self)[name] = (given,) if isinstance(given, str) else tuple(given)

    def and_also(self, other: "Question") -> "Question":
        """Both together. Where they disagree, the other counts."""
        ruled = [name for rule in _RULES for name in vars(other)[rule]]
        unopposed = {rule: tuple(n for n in vars(self)[rule] if n not in ruled) for rule in _RULES}
        joined = {
            name: {**own, **vars(other)[name]}
            if isinstance(own, Mapping)
            else own + vars(other)[name]
            for name, own in (vars(self) | unopposed).items()
            if name != "compression_cost"
        }
        cost = self.compression_cost if other.compression_cost is None else other.compression_cost
        return Question(**joined, compression_cost=cost)

    def followed_by(self, other: "Question") -> "Question":
        """Like `and_also`, but two slips of one block add up."""
        slips = {name: self.slips.get(name, 0) + days for name, days in other.slips.items()}
        return self.and_also(replace(other, slips=slips))

    @property
    def is_about_capacity(self) -> bool:
        """Whether it asks what something would be worth, and not what to change now."""
        bare = Question(lengths=self.lengths, compression_cost=self.compression_cost)
        return self == bare != Question()

    def keys_in(self, problem: Problem) -> set[Key]:
        """The blocks that it names."""
        names = (
            *self.priorities,
            *self.keep,
            *self.outsource,
            *self.lift_rule,
            *self.slips,
            *self.cancel,
            *self.start_by,
        )
        return {key for name in names for key in _keys(name, problem)}

    def applied_to(self, problem: Problem) -> Problem:
        blocks = {block.key: block for block in problem.blocks}
        for name, priority in _ships_first(self.priorities.items(), problem):
            blocks |= {
                key: problem.aim.valued(blocks[key], priority) for key in _keys(name, problem)
            }
        kept = (*self.keep, *self.start_by)
        rules: list[tuple[Name, str | None]] = [(name, "in-house") for name in self.start_by]
        rules += ((name, rule) for field, rule in _RULES.items() for name in vars(self)[field])
        for name, rule in _ships_first(rules, problem):
            blocks |= {key: _ruled(blocks[key], rule) for key in _open(name, problem, rule)}
        # A block whose finish has passed is history, unless it is named to be built after all.
        rescued = {key for name in kept if len(keys := _keys(name, problem)) == 1 for key in keys}
        for name, days in self.slips.items():
            if abs(days) > MAX_SLIP_DAYS or days != int(days):
                raise InputError(
                    _("A slip is a whole number of days, up to {limit:,}.", limit=MAX_SLIP_DAYS)
                )
            for key in _keys(name, problem):
                status = problem.status(blocks[key])
                if not status.has_left or (status.is_open and key in rescued):
                    blocks[key] = _slipped(blocks[key], int(days), problem)
        for name, day in self.start_by.items():
            problem.expect_day(day, _("start"))
            blocks |= {
                k: _starting_by(blocks[k], as_day(day)) for k in keys_of([name], problem.blocks)
            }
        for key in self._cancelled(problem):
            if not problem.status(blocks[key]).has_left:
                del blocks[key]
        if twins := [block.label for block in self.add if block.key in blocks]:
            raise InputError(
                _("The list has these blocks already: {blocks}.", blocks=some_of(twins))
            )
        added = self.add if problem.yard.has_named_bays else map(without_bays, self.add)
        if not problem.aim.unit.currency:  # their costs would turn the whole plan into money
            added = [replace(block, outsourcing_cost=None) for block in added]
        changed = (*blocks.values(), *added)
        try:
            return replace(problem, blocks=changed, yard=self._yard(problem), **self._aim(problem))
        except InputError as error:  # there are no rows to look at, so the blocks are named
            raise InputError(
                replace(
                    f, message=f"{changed[f.row - 1].label}: {f.message}", row=None, column=None
                )
                if f.row and not f.sheet
                else replace(f, row=None, column=None, sheet=None)
                for f in error.faults
            ) from None

    def describe(self, problem: Problem | None = None) -> str:
        """As a clause that can follow 'If'. It speaks of money if the `problem` does."""
        unit = problem.aim.unit if problem else Points()
        return _(", and ").join(self._clauses(unit)) or _("nothing changes")

    def _cancelled(self, problem: Problem) -> set[Key]:
        """Gives the keys of the blocks to cancel, sparing those that have a rule of their own."""
        ruled = (*self.keep, *self.outsource, *self.start_by)
        spared = {k for name in ruled if not _is_ship(name, problem) for k in _keys(name, problem)}
        return {
            key
            for name in self.cancel
            for key in _keys(name, problem)
            if not (key in spared and _is_ship(name, problem))
        }

    def _yard(self, problem: Problem) -> Any:
        yard, lengths = problem.yard, {}
        for name, length in self.lengths.items():
            if (bay := yard.bay(name)) is None:
                raise InputError(unknown_bay(yard, name))
            lengths[bay] = exact(length)
        bays = tuple(replace(bay, length=lengths.get(bay, bay.length)) for bay in yard.bays)
        return replace(yard, bays=bays, closures=(*yard.closures, *self.close))

    def _aim(self, problem: Problem) -> dict[str, Any]:
        if self.compression_cost is None:
            return {}
        if problem.aim.usual_day_cost is None:
            raise InputError(_("Every block has its own cost of a day. Change those in the list."))
        costs = replace(problem.costs, day=None) if problem.costs.used else problem.costs
        return {
            "compression_cost": self.compression_cost,
            "least_outsourcing_first": False,
            "costs": costs,
        }

    def _clauses(self, unit: Points) -> Iterator[str]:

        def by_value(values: Mapping[Name, Any]) -> Iterator[tuple[str, Any]]:
            for value in dict.fromkeys(values.values()):
                yield named(name for name in values if values[name] == value), value

        def named(names: Iterable[Name]) -> str:
            return some_of([_label(name) for name in names])

        is_a_column = len(set(self.priorities.values())) > MOST_NAMED
        if is_a_column:
            yield _(unit.if_worths, count=len(self.priorities))
        for blocks, priority in by_value({} if is_a_column else self.priorities):
            yield _(unit.if_worth, blocks=blocks, value=unit.typed(exact(priority)))
        for names, text in (
            (self.keep, _("we keep {blocks} in-house")),
            (self.outsource, _("we outsource {blocks}")),
            (self.lift_rule, _("the rule on {blocks} is lifted")),
            (self.cancel, _("we cancel {blocks}")),
        ):
            if names:
                yield text.format(blocks=named(names))
        for blocks, days in by_value(self.slips):
            if days < 0:
                yield ngettext(
                    "we bring {blocks} forward by {count} day",
                    "we bring {blocks} forward by {count} days",
                    -days,
                    blocks=blocks,
                )
            else:
                yield ngettext(
                    "there is a slip of {count} day on {blocks}",
                    "there is a slip of {count} days on {blocks}",
                    days,
                    blocks=blocks,
                )
        for blocks, day in by_value(self.start_by):
            yield _("we start {blocks} late, by {day}", blocks=blocks, day=day)
        if added := list(self.add):
            ships = dict.fromkeys(block.ship or block.name for block in added)
            yield ngettext(
                "we add {blocks} ({count} block)",
                "we add {blocks} ({count} blocks)",
                len(added),
                blocks=some_of(list(ships)),
            )
        for closure in self.close:
            yield _("we close {ground}", ground=closure.describe())
        for name, length in self.lengths.items():
            text = _("bay {bay} is {length} m long") if name else _("the yard is {length} m long")
            yield text.format(bay=name, length=plain(exact(length)))
        if self.compression_cost is not None:
            yield _(
                "a day of compression costs {cost}", cost=unit.typed(exact(self.compression_cost))
            )


def _keys(name: Name, problem: Problem) -> frozenset[Key]:
    if isinstance(name, tuple) and name in problem.aim.by_key:  # a whole column may be asked about
        return frozenset([name])
    if _is_ship(name, problem):
        return frozenset(block.key for block in problem.blocks if block.ship == name)
    known = any(name in (block, block.key) for block in problem.blocks)
    return keys_of([name if known else _label(name)], problem.blocks)


def _is_ship(name: Name, problem: Problem) -> bool:
    return (
        isinstance(name, str)
        and any(block.ship and block.ship == name for block in problem.blocks)
        and not any(block.label == name for block in problem.blocks)
    )


def _ships_first(said: Iterable[tuple[Name, T]], problem: Problem) -> list[tuple[Name, T]]:
    """Puts what is said of ships first, so that what is said of single blocks overrules it."""
    return sorted(said, key=lambda pair: not _is_ship(pair[0], problem))


def _open(name: Name, problem: Problem, rule: str | None) -> list[Key]:
    """Of a whole ship, only the blocks that can still take the rule."""
    keys = _keys(name, problem)
    blocks = [block for block in problem.blocks if block.key in keys]
    if len(blocks) == 1:
        if _is_in_the_yard(blocks[0], problem) and rule == "outsourced":
            raise InputError(
                _("{block} is in the yard, and cannot be outsourced.", block=blocks[0].label)
            )
        return [block.key for block in blocks if not _is_in_the_yard(block, problem)]
    return [
        b.key
        for b in blocks
        if not _is_in_the_yard(b, problem) and b.state != "contracted" and problem.start_window(b)
    ]


def _is_in_the_yard(block: Block, problem: Problem) -> bool:
    return block.standing and not block.is_reserved(problem.as_of)


def _label(name: Name) -> str:
    return (
        name.label
        if isinstance(name, Block)
        else label(*name)
        if isinstance(name, tuple)
        else str(name)
    )


def _slipped(block: Block, days: int, problem: Problem) -> Block:
    if _is_in_the_yard(block, problem) or block.status().has_begun:
        return block.ending_on(shifted(block.finish, days))
    return replace(
        block,
        earliest_start=shifted(block.earliest_start, days),
        latest_start=shifted(block.latest_start, days),
        finish=shifted(block.finish, days),
        stages=tuple(stage._replace(until=shifted(stage.until, days)) for stage in block.stages),
    )


def _ruled(block: Block, rule: Any) -> Block:
    if rule == "outsourced":  # it gives up a place that was reserved for it
        block = block.unplaced()
    return replace(block, rule=rule, state=None if block.state == "rule gave way" else block.state)


def _starting_by(block: Block, day: Day) -> Block:
    if block.status().has_begun:
        raise InputError(_("{block} has started already.", block=block.label))
    return replace(
        block,
        earliest_start=min(block.earliest_start, day, key=ordinal),
        latest_start=day,
    )
