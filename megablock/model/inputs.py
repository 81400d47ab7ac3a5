"""A block list with its settings, as entered: they need not make a sound problem yet."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from megablock.model import Bay, Block, Calendar, Closure, Day, InputError, Number, Problem, Yard, _
from megablock.model.units import exact


@dataclass(frozen=True)
class Inputs:
    """`bays` is the length of the one strip, or the bays."""

    blocks: tuple[Block, ...] = ()
    bays: Decimal | tuple[Bay, ...] | None = None
    closures: tuple[Closure, ...] = ()
    clearance: Decimal = Decimal(0)
    changeover_days: int = 0
    weekdays_off: tuple[int, ...] = ()
    country: str | None = None
    days_off: tuple[Day, ...] = ()
    compression_cost: Decimal = Decimal(1)
    least_outsourcing_first: bool = False
    horizon: Day | None = None
    as_of: Day | None = None

    def __post_init__(self) -> None:
        fields = vars(self)
        for name, value in list(fields.items()):
            if name in ("bays", "clearance", "compression_cost") and isinstance(value, Number):
                fields[name] = exact(value)
            elif name != "country" and hasattr(value, "__iter__"):
                fields[name] = tuple(value)

    @classmethod
    def of(cls, problem: Problem) -> "Inputs":
        yard = problem.yard
        [first, *_others] = yard.bays
        return cls(
            blocks=problem.blocks,
            bays=first.length if first == Bay("", first.length) else yard.bays,
            closures=yard.closures,
            clearance=yard.clearance,
            changeover_days=yard.changeover_days,
            weekdays_off=yard.calendar.weekdays_off,
            country=yard.calendar.country,
            days_off=tuple(sorted(yard.calendar.days_off, key=str)),
            compression_cost=problem.compression_cost,
            least_outsourcing_first=problem.least_outsourcing_first,
            as_of=problem.as_of,
        )

    @property
    def dated(self) -> bool:
        """A list that is still empty takes dates."""
        return not self.blocks or isinstance(self.blocks[0].finish, date)

    def taking(self, problem: Problem) -> "Inputs":
        """These inputs, changed so as to make `problem`. Blocks past the horizon are kept."""
        new, own = {b.key: b for b in problem.blocks}, {block.key for block in self.blocks}
        blocks = [block for key, block in new.items() if key not in own]
        for block in self.blocks:
            changed = new.get(block.key, block)
            one_strip = not problem.yard.has_named_bays
            blocks.append(block if one_strip and changed == _without_bays(block) else changed)
        return replace(Inputs.of(problem), blocks=tuple(blocks), horizon=self.horizon)

    def yard(self) -> Yard:
        if self.bays is None:
            raise InputError(_("Give the yard's length (--yard-length) or its bays (--bay)."))
        return Yard(
            self.bays,
            closures=self.closures,
            clearance=self.clearance,
            changeover_days=self.changeover_days,
            calendar=Calendar(
                weekdays_off=self.weekdays_off, country=self.country, days_off=self.days_off
            ),
        )

    def problem(self) -> Problem:
        yard = self.yard()
        problem = Problem(
            self.blocks if yard.has_named_bays else map(_without_bays, self.blocks),
            yard,
            compression_cost=self.compression_cost,
            least_outsourcing_first=self.least_outsourcing_first,
            as_of=self.as_of,
        )
        return problem if self.horizon is None else problem.until(self.horizon)

    def notices(self, problem: Problem) -> Iterator[str]:
        """What a planner might not expect of the problem made from these inputs."""
        yard = problem.yard
        if not yard.has_named_bays and any(block.bays for block in self.blocks):
            yield _("The list names bays, but the yard is one strip, so they were not used.")
        if all(block.length > yard.length for block in problem.blocks):
            yield _("Every block is longer than the yard. For millimetres, put (mm) in the header.")
        if later := len(self.blocks) - len(problem.blocks):
            yield _("Blocks left out as past the horizon: {count:,}.", count=later)
        if yard.calendar and (idle := sum(not yard.start_window(b) for b in problem.blocks)):
            text = _("Blocks that can only start on days off, and so go out: {count:,}.")
            yield text.format(count=idle)


def _without_bays(block: Block) -> Block:
    if not block.bays:
        return block
    return replace(block, bays=(), extra=(*block.extra, ("bay", ", ".join(block.bays))))
