"""Block lists and plans as rows of values, for every export and every table on screen."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from megablock.analysis.reasons import Reasons
from megablock.model import Block, Day, Placement, Plan, Problem, _, plain
from megablock.model.amounts import MoneyTitle, Points
from megablock.model.fields import FIELDS, LATER_FIELDS, WIDE_FIELDS, cells_of, title
from megablock.model.spots import spot_words
from megablock.reading.vocabulary import BLOCK_LIST

Value = str | Decimal | Day | None

LIST_COLUMNS = (
    "block",
    "length",
    "earliest_start",
    "latest_start",
    "finish",
    "priority",
    "position",
)
PLAN_COLUMNS = (
    "block",
    "status",
    "position",
    "start",
    "finish",
    "length",
    "compression",
    "priority",
)

ACROSS_COLUMNS = ("position_across", "rotated")  # where the yard has a wide bay
SPOT_COLUMNS = ("status", "spot", "position", *ACROSS_COLUMNS, "start", "compression")

OF_THE_OUTSOURCED = (
    *("block", "ship", "weight", "earliest_start", "decide_by", "plan_cost", "reason"),
    *("length", "finish", "priority"),
)
# These follow the others, which keep their places.
_LAST = ("state", "erected_on", "was_called", "decide_by", "revision", "plan_cost", "listed_finish")


@dataclass(frozen=True)
class Records:
    """`fields` are Megablock's columns and `extras` the list's own, which follow them."""

    fields: list[str]
    extras: list[str]
    rows: list[list[Value]]

    @property
    def headers(self) -> list[str]:
        """For programs: the same in every language."""
        return self._with_extras(self.fields)

    @property
    def titles(self) -> list[str]:
        """For people."""
        return self._with_extras([title(field) for field in self.fields])

    def titles_in(self, unit: Points) -> list[str]:
        """With the currency over each column of money."""
        sums = {
            title(name) for name in self.fields if unit.currency and FIELDS[name].kind == "money"
        }
        return [MoneyTitle(each, unit) if each in sums else each for each in self.titles]

    def with_first(self, *fields: str) -> "Records":
        wanted = [*fields, *self.fields]
        order = sorted(range(len(self.fields)), key=lambda n: wanted.index(self.fields[n]))
        rows = [[*(row[n] for n in order), *row[len(order) :]] for row in self.rows]
        return Records([self.fields[n] for n in order], self.extras, rows)

    def without(self, *fields: str, extras: bool = True) -> "Records":
        kept = [n for n, field in enumerate(self.fields) if field not in fields]
        others = range(len(self.fields), len(self.fields) + len(self.extras) * extras)
        rows = [[row[n] for n in (*kept, *others)] for row in self.rows]
        return Records([self.fields[n] for n in kept], self.extras * extras, rows)

    def _with_extras(self, ours: list[str]) -> list[str]:
        """Of two columns with one name, the one that is newer to exports gets a star."""
        named = list(enumerate([*ours, *self.extras]))
        later = {n for n, field in enumerate(self.fields) if field in LATER_FIELDS}
        headers, taken = {}, set()
        for number, header in sorted(named, key=lambda each: each[0] in later):
            while header.casefold() in taken:
                header += "*"
            headers[number] = header
            taken.add(header.casefold())
        return [headers[number] for number, _header in named]


def value_text(value: Value | float) -> str:
    return "" if value is None else plain(value) if isinstance(value, Decimal) else str(value)


def block_records(blocks: Sequence[Block], also: Sequence[str] = ()) -> Records:
    """The usual columns, those that some block uses, and those in `also`."""
    rows = [cells_of(block) for block in blocks]
    return _records(blocks, rows, ["ship", *LIST_COLUMNS, *ACROSS_COLUMNS], {*LIST_COLUMNS, *also})


def plan_records(
    problem: Problem | None,
    plan: Plan | Sequence[Placement],
    reasons: Reasons | None = None,
    translated: bool = False,
    revision: int | None = None,
    left_out: Sequence[Block] = (),
) -> Records:
    """For part of a plan, the `reasons` of the whole have to be given.

    Blocks `left_out` of it follow, with no status.
    """
    if problem and isinstance(plan, Plan):
        reasons = reasons or Reasons(problem, plan)
    rows = []
    is_wide = (
        problem.yard.has_wide_bays if problem else any(e.position_across is not None for e in plan)
    )
    across = ACROSS_COLUMNS * is_wide
    for placement in plan:
        block, built = placement.block, placement.in_house
        out_of, spent = None if built else problem, problem and problem.aim.spending([placement])
        rows.append(
            cells_of(block)
            | {
                "status": placement.status,
                "bay": placement.bay or None,
                "position": placement.position,
                "spot": (spot_words(problem.yard, placement) if problem else "") or None,
                "start": placement.start,
                "state": block.progress,
                "started_on": None,
                "erected_on": None,
                "decide_by": out_of.aim.decide_by(block)
                if out_of and block.state != "contracted"
                else None,
                "revision": revision,
                "listed_finish": block.listed_finish,
                "plan_cost": spent.total if spent else None,
                "compression": placement.compression if built else None,
                "reason": str(reasons.why_out(block)) if reasons and not built else None,
            }
            | dict(zip(across, _across(problem, placement), strict=False))
        )
    blank = dict.fromkeys(("bay", "spot", "position", *across, "started_on", "erected_on"))
    rows += (cells_of(b) | blank | {"state": b.progress, "revision": revision} for b in left_out)
    for row in rows if translated else ():
        for name, value in row.items():
            if value and (words := FIELDS[name].words):
                row[name] = _(words[value].title)
    order = [
        *PLAN_COLUMNS[:1],
        "ship",
        PLAN_COLUMNS[1],
        "bay",
        "spot",
        PLAN_COLUMNS[2],
        *across,
        *PLAN_COLUMNS[3:],
    ]
    order += ["earliest_start", "latest_start", "reason"]
    return _records(
        [*(each.block for each in plan), *left_out], rows, order, {*PLAN_COLUMNS, *across}
    )


def _across(problem: Problem | None, placement: Placement) -> tuple[Value, Value]:
    """In a row, a block begins at the front edge. History in a wide bay may have no known place."""
    bay = problem.yard.bay(placement.bay) if problem else None
    if not placement.in_house or (bay and bay.wide and placement.position_across is None):
        return None, None
    return placement.position_across or Decimal(0), "yes" if placement.rotated else "no"


def _records(
    blocks: Sequence[Block], rows: list[dict[str, Value]], order: list[str], always: set[str]
) -> Records:
    used = always | {name for row in rows for name, value in row.items() if value is not None}
    known = [*order, *(name for row in rows for name in row), *sorted(always)]
    fields = [name for name in dict.fromkeys(known) if name in used]
    fields.sort(key=lambda name: name in _LAST or (name in WIDE_FIELDS and name not in order))
    extras = list(dict.fromkeys(header for block in blocks for header, _text in block.extra))
    extras = [
        each for each in extras if "spot" not in fields or BLOCK_LIST.field_named(each) != "spot"
    ]
    table = [
        [*map(row.get, fields), *(text or None for text in map(dict(block.extra).get, extras))]
        for block, row in zip(blocks, rows, strict=True)
    ]
    return Records(fields, extras, table)
