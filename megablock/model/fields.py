"""Each field of a block, a bay and closed ground, declared once.

The reader, the tables on screen and the exports all work from these declarations.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from megablock.model.block import Block
from megablock.model.language import N_, _
from megablock.model.vocabulary import section

MAX_STAGES = 9
STAGES = range(1, MAX_STAGES + 1)

Kind = Literal[
    "text",
    "names",
    "metres",
    "tonnes",
    "points",
    "money",
    "hours",
    "count",
    "day",
    "choice",
    "flag",
]
AMOUNT_KINDS = ("metres", "tonnes", "points", "money", "hours", "count")


@dataclass(frozen=True)
class Word:
    """One value of a choice: what it is called on screen, and how else planners spell it."""

    title: str
    spellings: str = ""


@dataclass(frozen=True)
class Field:
    """`name` heads its column in a CSV file; its other names are in `megablock/vocabulary`.

    `attribute` is where its value is kept, if not under its name. A field that is only read, or
    worked out, is not `kept`.
    """

    name: str
    kind: Kind
    english: str
    words: Mapping[str, Word] = field(default_factory=dict)
    attribute: str = ""
    kept: bool = True
    stage: int = 0
    is_users: bool = False  # its `english` is a header of theirs, and no message

    @property
    def title(self) -> str:
        if self.is_users:
            return self.english
        return _(self.english, n=self.stage) if self.stage else _(self.english)

    @property
    def kept_as(self) -> str:
        return self.attribute or self.name

    def value_in(self, thing: object) -> Any:
        """As one cell of a table; None is a blank."""
        value = getattr(thing, self.kept_as)
        if self.kind == "flag":
            return "yes" if value else None
        return ", ".join(value) or None if self.kind == "names" else None if value == "" else value


def _choice(name: str, titles: Mapping[str, str]) -> dict[str, Word]:
    spellings = section(f"choices.{name}")
    return {value: Word(title, spellings.get(value, "")) for value, title in titles.items()}


def _by_name(*fields: Field) -> dict[str, Field]:
    return {each.name: each for each in fields}


RULES = _choice("rule", {"in-house": N_("in-house"), "outsourced": N_("outsourced"), "": ""})
IN_OR_OUT = {value: word for value, word in RULES.items() if value}

YES_OR_NO = _choice("yes_or_no", {"yes": N_("yes"), "no": N_("no")})
SIDES = _choice(
    "sides", {"front": N_("front"), "back": N_("back"), "left": N_("left"), "right": N_("right")}
)

# A yard of rows has no use for these.
WIDE_FIELDS = ("position_across", "rotated", "may_turn", "leaves_by")
WIDE_YARD_FIELDS = ("side_by_side", "roads", "from_across", "to_across")
MAP_FIELDS = ("map_x", "map_y", "map_angle")
FACT_FIELDS = ("state", "started_on", "erected_on", "was_called")
SIDE_FIELDS = (*FACT_FIELDS, "man_hours")  # a plan can be made without them
BLOCK_FIELDS = _by_name(
    Field("ship", "text", N_("Ship")),
    Field("block", "text", N_("Block"), attribute="name"),
    Field("length", "metres", N_("Length (m)")),
    Field("earliest_start", "day", N_("Earliest start")),
    Field("latest_start", "day", N_("Latest start")),
    Field("finish", "day", N_("Finish")),
    Field("priority", "points", N_("Priority")),
    Field("position", "metres", N_("Position (m)")),
    Field("position_across", "metres", N_("Position across (m)")),
    Field("spot", "text", N_("Spot")),
    Field(
        "rotated",
        "choice",
        N_("Turned"),
        _choice("rotated", {"no": N_("no"), "yes": N_("yes"), "either": N_("either")}),
    ),
    Field(
        "may_turn",
        "choice",
        N_("May be turned"),
        _choice("may_turn", {"either": N_("yes"), "no": N_("no")}),
        kept=False,
    ),
    Field("duration", "count", N_("Duration (days)"), kept=False),
    Field("shortest_duration", "count", N_("Shortest duration (days)"), kept=False),
    Field("allowed_compression", "count", N_("Compression allowed"), kept=False),
    Field("started_on", "day", N_("Started on")),
    Field("erected_on", "day", N_("Erected on")),
    Field(
        "state",
        "choice",
        N_("Progress"),
        _choice(
            "state",
            {
                "not started": N_("not started"),
                "started": N_("started"),
                "standing": N_("still stands"),
                "erected": N_("erected"),
                "cancelled": N_("cancelled"),
                "contracted": N_("contracted out"),
                "assumed started": N_("assumed started"),
                "assumed erected": N_("assumed erected"),
                "late": N_("late"),
                "rule gave way": N_("rule gave way"),
            },
        ),
    ),
    Field("was_called", "text", N_("Was called")),
    Field("rule", "choice", N_("Rule"), RULES),
    Field("bay", "names", N_("Bay"), attribute="bays"),
    Field("width", "metres", N_("Width (m)")),
    Field("weight", "tonnes", N_("Weight (t)")),
    Field(
        "leaves_by",
        "choice",
        N_("Leaves by"),
        _choice("leaves_by", {"crane": N_("crane"), "transporter": N_("transporter")}),
    ),
    Field(
        "grows_toward",
        "choice",
        N_("Grows toward"),
        _choice("grows_toward", {"right": N_("right"), "left": N_("left"), "both": N_("both")}),
    ),
    Field("outsourcing_cost", "money", N_("Cost of outsourcing")),
    Field("day_cost", "money", N_("Cost of a day")),
    Field("man_hours", "hours", N_("Man-hours")),
    Field(
        "late_risk",
        "choice",
        N_("Risk of being late"),
        _choice("late_risk", {"riskier": N_("riskier"), "safer": N_("safer"), "": ""}),
    ),
    *(
        Field(f"stage{n}_{part}", kind, title, kept=False, stage=n)  # type: ignore[arg-type]
        for n in STAGES
        for part, kind, title in (
            ("length", "metres", N_("Stage {n} length (m)")),
            ("until", "day", N_("Stage {n} until")),
        )
    ),
)

# What a plan adds to a block's own fields.
PLAN_FIELDS = _by_name(
    Field("start", "day", N_("Start")),
    Field("status", "choice", N_("Status"), IN_OR_OUT),
    Field("compression", "count", N_("Compression (days)")),
    Field("decide_by", "day", N_("Decide by")),
    Field("revision", "count", N_("Revision")),
    Field("plan_cost", "money", N_("Cost in this plan")),
    Field("listed_finish", "day", N_("Finish in the list")),
    Field("reason", "text", N_("Reason")),
)
FIELDS = BLOCK_FIELDS | PLAN_FIELDS
_FIRST_FIELDS = (
    "ship block length earliest_start latest_start finish priority position shortest_duration "
    "allowed_compression started_on rule bay width weight grows_toward start status compression "
    "reason"
)
# To the first release, a column of such a name was the planner's own, and only carried along.
LATER_FIELDS = {n for n, f in FIELDS.items() if n not in _FIRST_FIELDS.split() and not f.stage}

BAY_FIELDS = _by_name(
    Field("bay", "text", N_("Bay"), attribute="name"),
    Field("length", "metres", N_("Length (m)")),
    Field("width", "metres", N_("Width (m)")),
    Field("crane_capacity", "tonnes", N_("Crane capacity (t)")),
    Field("side_by_side", "flag", N_("Side by side"), YES_OR_NO, "wide"),
    Field("roads", "names", N_("Roads"), SIDES),
    Field("map_x", "metres", N_("On the map: x (m)")),
    Field("map_y", "metres", N_("On the map: y (m)")),
    Field("map_angle", "count", N_("On the map: turned (°)")),
)
CLOSURE_FIELDS = _by_name(
    Field("name", "text", N_("Name")),
    Field("bay", "text", N_("Bay")),
    Field("from", "metres", N_("From (m)"), attribute="left"),
    Field("to", "metres", N_("To (m)"), attribute="right"),
    Field("from_across", "metres", N_("Across from (m)"), attribute="front"),
    Field("to_across", "metres", N_("Across to (m)"), attribute="back"),
    Field("first_day", "day", N_("First day")),
    Field("last_day", "day", N_("Last day")),
)


SPOT_FIELDS = {name: each for name, each in CLOSURE_FIELDS.items() if each.kind != "day"}


def title(name: str) -> str:
    return FIELDS[name].title


def names_of(fields: Mapping[str, Field], *kinds: str) -> list[str]:
    return [name for name, each in fields.items() if each.kind in kinds]


def cells_of(block: Block) -> dict[str, Any]:
    """The block's value for each field that it has. None is a blank."""
    cells = {name: each.value_in(block) for name, each in BLOCK_FIELDS.items() if each.kept}
    if block.grows_toward == "right" and not block.stages:
        cells["grows_toward"] = None
    for number, stage in enumerate(block.stages, start=1):
        cells[f"stage{number}_length"], cells[f"stage{number}_until"] = stage
    return cells


def rows_of(things: Iterable[object], fields: Mapping[str, Field]) -> list[list[Any]]:
    return [[each.value_in(thing) for each in fields.values()] for thing in things]


def fields_in_use(things: Sequence[object], fields: Mapping[str, Field]) -> dict[str, Field]:
    """Of bays or areas: without the fields for wide bays or the map, unless some have a value."""
    unused = {
        name
        for group in (fields.keys() & WIDE_YARD_FIELDS, fields.keys() & MAP_FIELDS)
        if all(fields[name].value_in(thing) is None for thing in things for name in group)
        for name in group
    }
    return {name: each for name, each in fields.items() if name not in unused}
