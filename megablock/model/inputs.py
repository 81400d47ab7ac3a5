"""A block list with its settings, as entered: they need not make a sound problem yet."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields, replace
from datetime import date
from decimal import Decimal
from typing import Any

from megablock.model.areas import Closure, Spot
from megablock.model.block import Block
from megablock.model.costs import Costs, needs_cost
from megablock.model.faults import InputError
from megablock.model.language import _
from megablock.model.naming import some_of
from megablock.model.oddities import oddities
from megablock.model.problem import Problem
from megablock.model.spread import Spread, as_spread
from megablock.model.units import Day, exact
from megablock.model.workdays import Calendar, Holidays
from megablock.model.yard import Bay, Yard, several


@dataclass(frozen=True)
class Inputs:
    """`bays` is the length of the one strip, or the bays.

    While `unpriced`, costs are unused only because some blocks have none, and not by choice.
    """

    blocks: tuple[Block, ...] = ()
    bays: Decimal | tuple[Bay, ...] | None = None
    closures: tuple[Closure, ...] = ()
    clearance: Decimal = Decimal(0)
    changeover_days: int = 0
    weekdays_off: tuple[int, ...] = ()
    country: str | None = None
    days_off: tuple[Day, ...] = ()
    holidays: Holidays = ()  # those of stored work, where today's differ
    compression_cost: Decimal = Decimal(1)
    least_outsourcing_first: bool = False
    horizon: Day | None = None
    as_of: Day | None = None
    notice_days: int = 0
    short_notice_cost: Decimal | None = None
    lateness: Spread = ()
    costs: Costs = field(default_factory=Costs)
    unpriced: bool = False
    allow_rotation: bool = False
    spots: tuple[Spot, ...] = ()

    def __post_init__(self) -> None:
        vars(self)["lateness"] = as_spread(self.lateness)
        for name, value in list(vars(self).items()):
            if several(value):
                vars(self)[name] = tuple(value)
            elif (
                name in ("bays", "clearance", "compression_cost", "short_notice_cost")
                and value is not None
            ):
                vars(self)[name] = exact(value)
        if self.unpriced and (self.costs.used or not self._without_a_cost()):
            vars(self).update(unpriced=False, costs=replace(self.costs, used=True))

    @classmethod
    def of(cls, problem: Problem) -> "Inputs":
        blocks = (*problem.blocks, *problem.set_aside)
        return cls(blocks=blocks, **yard_settings(problem.yard), **_aims(problem))

    @property
    def dated(self) -> bool:
        """A list that is still empty takes dates."""
        return not self.blocks or isinstance(self.blocks[0].finish, date)

    @property
    def of_the_yard(self) -> dict[str, Any]:
        names = {each.name for each in (*fields(Yard), *fields(Calendar))} - {
            "calendar",
            "holidays",
        }
        return {name: getattr(self, name) for name in names}

    @property
    def in_money(self) -> bool:
        return self.costs.apply_to(self.blocks)

    def by_priorities_if_unpriced(self) -> "Inputs":
        """For a list that brings some costs of outsourcing unasked, but not all that are needed."""
        if not (self.costs.used and self._without_a_cost()):
            return self
        return replace(self, costs=replace(self.costs, used=False), unpriced=True)

    def _without_a_cost(self) -> list[str]:
        lacking = [block for block in self.blocks if block.outsourcing_cost is None]
        if self.costs.outsourcing is not None or len(lacking) == len(self.blocks):
            return []
        return [b.label for b in lacking if needs_cost(b) and not (b.spot and self.spots)]

    def yard(self) -> Yard:
        if self.bays is None:
            raise InputError(_("Give the yard's length (--yard-length) or its bays (--bay)."))
        return Yard(
            self.bays,
            closures=self.closures,
            clearance=self.clearance,
            changeover_days=self.changeover_days,
            calendar=self.calendar(),
            allow_rotation=self.allow_rotation,
            spots=self.spots,
        )

    def calendar(self) -> Calendar:
        return Calendar(**{each.name: getattr(self, each.name) for each in fields(Calendar)})

    def holidays_used(self) -> Holidays:
        if not self.country:
            return ()
        calendar = Calendar(country=self.country, holidays=self.holidays)  # the rest may be amiss
        years = sorted({*_years(self.blocks), *dict(self.holidays)})
        return tuple((year, tuple(sorted(calendar.public_holidays(year)))) for year in years)

    def unchecked_problem(self, planned: int) -> Problem:
        """The problem that `of` was given. It had so many blocks that were not set aside."""
        blocks = {"blocks": self.blocks[:planned], "set_aside": self.blocks[planned:]}
        return Problem.unchecked(**blocks, yard=self.yard(), **_aims(self))

    def problem(self) -> Problem:
        yard = self.yard()
        blocks = self.blocks if yard.has_named_bays else map(without_bays, self.blocks)
        problem = Problem(blocks, yard, **_aims(self))

        return problem if self.horizon is None else problem.until(self.horizon)

    def notices(self, problem: Problem) -> Iterator[str]:
        """What a planner might not expect of the problem made from these inputs."""
        yard = problem.yard
        if not yard.has_named_bays and any(block.bays for block in self.blocks):
            yield _("The list names bays, but the yard is one strip, so they were not used.")
        if by_spot := [b.label for b in problem.blocks if b.spot]:
            text = _("Placed by their spots, and not to the metre: {blocks}.")
            yield text.format(blocks=some_of(by_spot))
        yield from oddities(self.blocks)
        yield from _wide_notices(problem)
        if yard.has_wide_bays:
            if not any(map(yard.bays_for, problem.blocks)):
                yield _("No block fits any bay. For millimetres, put (mm) in the header.")
        elif all(block.length > yard.length for block in problem.blocks):
            yield _("Every block is longer than the yard. For millimetres, put (mm) in the header.")
        if self.unpriced:
            text = _(
                "The plan goes by priorities, since some blocks have no cost of outsourcing: "
                "{blocks}. To plan in money, set a rate for them (--outsourcing-cost)."
            )
            yield text.format(blocks=some_of(self._without_a_cost()))
        yield from _cost_notices(problem)
        if problem.as_of is None:
            yield from _fact_notices(self.blocks, problem)
        known = {block.key for block in (*problem.blocks, *problem.set_aside)}
        if later := sum(block.key not in known for block in self.blocks):
            yield _("Blocks left out as past the horizon: {count:,}.", count=later)
        if yard.calendar and (idle := sum(not yard.start_window(b) for b in problem.blocks)):
            text = _("Blocks that can only start on days off, and so go out: {count:,}.")
            yield text.format(count=idle)
        if unknown := [str(year) for year, days in self.holidays_used() if not days]:
            text = _("No public holidays of {country} are known for {years}. Add them as days off.")
            yield text.format(country=self.country, years=", ".join(unknown))


def yard_settings(yard: Yard) -> dict[str, Any]:
    """The fields of `Inputs` that make this yard."""
    first = yard.bays[0]
    return {
        **{each.name: getattr(yard, each.name) for each in fields(Yard) if each.name != "calendar"},
        **{each.name: getattr(yard.calendar, each.name) for each in fields(Calendar)},
        "bays": first.length if first == Bay("", first.length) else yard.bays,
        "days_off": tuple(sorted(yard.calendar.days_off, key=str)),
    }


def _wide_notices(problem: Problem) -> Iterator[str]:
    yard, open_blocks = problem.yard, [block for block in problem.blocks if not block.standing]
    if yard.allow_rotation and not yard.has_wide_bays:
        yield _("Blocks turn only in wide bays, and this yard has none (--bay NAME=LENGTHxWIDTH).")
    is_driven = any(block.leaves_by == "transporter" for block in open_blocks)
    if not yard.has_wide_bays:
        if is_driven and any(bay.roads for bay in yard.bays):
            yield _("Roads count only in a yard with a wide bay, so they were not used.")
        return
    if narrow := [b.label for b in open_blocks if b.width is None and yard.bays_for(b)]:
        yield _(
            "These have no width, so they can only stand in a row: {blocks}.",
            blocks=some_of(narrow),
        )
    if is_driven and not any(bay.roads for bay in yard.bays):
        yield _("No bay has a road, so blocks that leave by transporter may stand anywhere.")


def _cost_notices(problem: Problem) -> Iterator[str]:
    costs, blocks = problem.costs, problem.blocks
    if problem.aim.unit.currency:
        unpriced = sum(
            costs.of_a_day(b) is None and b.latest_start != b.earliest_start for b in blocks
        )
        if unpriced and problem.compression_cost == 1:
            text = _(
                "Blocks with no cost for a day of compression, for which it is all but free: "
                "{count:,}. Set a rate (--day-cost)."
            )
            yield text.format(count=unpriced)
    elif costs.used and any(costs.of_a_day(block) is not None for block in blocks):
        yield _(
            "There are no costs of outsourcing, so the costs of a day count in points of priority."
        )


def _fact_notices(listed: tuple[Block, ...], problem: Problem) -> Iterator[str]:
    """What a first plan makes of the list's facts. A re-plan has its own notes."""
    erected = {block.key for block in listed if block.progress == "erected"}
    if any(block.key in erected and block.progress is None for block in problem.blocks):
        yield _("Every block has been erected already, so the list is planned by its planned days.")
    if problem.set_aside:
        text = _("Blocks left out as cancelled or already erected: {count:,}.")
        yield text.format(count=len(problem.set_aside))
    if unplaced := [b.label for b in problem.blocks if b.status().has_begun and not b.standing]:
        text = _("These have started, but have no position, so the plan chooses one: {blocks}.")
        yield text.format(blocks=", ".join(unplaced))


def _aims(source: "Inputs | Problem") -> dict[str, Any]:
    """A problem's own settings."""
    names = (
        each.name for each in fields(Problem) if each.name not in ("blocks", "set_aside", "yard")
    )
    return {name: getattr(source, name) for name in names}


def _years(blocks: tuple[Block, ...]) -> range:
    days = (day for block in blocks for day in (block.earliest_start, block.finish))
    years = [day.year for day in days if isinstance(day, date)]
    return range(min(years, default=1), max(years, default=0) + 1)


def without_bays(block: Block) -> Block:
    if not block.bays:
        return block
    return replace(block, bays=(), extra=(*block.extra, ("bay", ", ".join(block.bays))))
