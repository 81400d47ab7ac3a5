"""Block lists and plans as rows of values, for every export and every table on screen."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from megablock.model import N_, Block, Day, Placement, Plan, Problem, _
from megablock.model.reasons import outsourcing_reason

Value = str | Decimal | Day | None

TITLES = {
    "ship": N_("Ship"),
    "block": N_("Block"),
    "status": N_("Status"),
    "bay": N_("Bay"),
    "position": N_("Position (m)"),
    "start": N_("Start"),
    "finish": N_("Finish"),
    "length": N_("Length (m)"),
    "compression": N_("Compression (days)"),
    "priority": N_("Priority"),
    "earliest_start": N_("Earliest start"),
    "latest_start": N_("Latest start"),
    "started_on": N_("Started on"),
    "shortest_duration": N_("Shortest duration (days)"),
    "allowed_compression": N_("Compression allowed"),
    "rule": N_("Rule"),
    "width": N_("Width (m)"),
    "weight": N_("Weight (t)"),
    "grows_toward": N_("Grows toward"),
    "reason": N_("Reason"),
}
STATUSES = {"in-house": N_("in-house"), "outsourced": N_("outsourced")}
DIRECTIONS = {"right": N_("right"), "left": N_("left"), "both": N_("both")}
WORDS = {"status": STATUSES, "rule": STATUSES, "grows_toward": DIRECTIONS}
LIST_FIELDS = (
    "block",
    "length",
    "earliest_start",
    "latest_start",
    "finish",
    "priority",
    "position",
)
PLAN_FIELDS = (
    "block",
    "status",
    "position",
    "start",
    "finish",
    "length",
    "compression",
    "priority",
)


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

    def without(self, *fields: str, extras: bool = True) -> "Records":
        kept = [n for n, field in enumerate(self.fields) if field not in fields]
        others = range(len(self.fields), len(self.fields) + len(self.extras) * extras)
        rows = [[row[n] for n in (*kept, *others)] for row in self.rows]
        return Records([self.fields[n] for n in kept], self.extras * extras, rows)

    def _with_extras(self, ours: list[str]) -> list[str]:
        headers = list(ours)
        for extra in self.extras:
            while extra.casefold() in map(str.casefold, headers):
                extra += "*"
            headers.append(extra)
        return headers


def title(field: str) -> str:
    if field.startswith("stage"):
        text = _("Stage {n} length (m)") if field.endswith("length") else _("Stage {n} until")
        return text.format(n=field[len("stage")])
    return _(TITLES[field])


def block_records(blocks: Sequence[Block], also: Sequence[str] = ()) -> Records:
    """The usual columns, those that some block uses, and those in `also`."""
    rows = [_block_values(block) for block in blocks]
    return _records(blocks, rows, ["ship", *LIST_FIELDS], {*LIST_FIELDS, *also})


def plan_records(
    problem: Problem, plan: Plan | Sequence[Placement], translated: bool = False
) -> Records:
    rows = []
    for placement in plan:
        block, built = placement.block, placement.in_house
        rows.append(
            _block_values(block)
            | {
                "status": placement.status,
                "bay": placement.bay or None,
                "position": placement.position,
                "start": placement.start,
                "started_on": None,
                "compression": placement.compression if built else None,
                "reason": None if built else outsourcing_reason(problem, block),
            }
        )
    for row in rows if translated else ():
        for field, words in WORDS.items():
            row[field] = row[field] and _(words[str(row[field])])
    order = [*PLAN_FIELDS[:1], "ship", PLAN_FIELDS[1], "bay", *PLAN_FIELDS[2:]]
    order += ["earliest_start", "latest_start", "reason"]
    return _records([placement.block for placement in plan], rows, order, set(PLAN_FIELDS))


def _block_values(block: Block) -> dict[str, Value]:
    values: dict[str, Value] = {
        "block": block.name,
        "ship": block.ship or None,
        **{name: getattr(block, name) for name in (*LIST_FIELDS[1:], "started_on", "rule")},
        "bay": ", ".join(block.bays) or None,
        "width": block.width,
        "weight": block.weight,
        "grows_toward": block.grows_toward
        if block.stages or block.grows_toward != "right"
        else None,
    }
    for number, stage in enumerate(block.stages, start=1):
        values[f"stage{number}_length"], values[f"stage{number}_until"] = stage
    return values


def _records(
    blocks: Sequence[Block], rows: list[dict[str, Value]], order: list[str], always: set[str]
) -> Records:
    used = always | {name for row in rows for name, value in row.items() if value is not None}
    known = [*order, *(name for row in rows for name in row), *sorted(always)]
    fields = [name for name in dict.fromkeys(known) if name in used]
    extras = list(dict.fromkeys(header for block in blocks for header, _text in block.extra))
    table = [
        [*map(row.get, fields), *(text or None for text in map(dict(block.extra).get, extras))]
        for block, row in zip(blocks, rows, strict=True)
    ]
    return Records(fields, extras, table)
