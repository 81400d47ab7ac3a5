"""The report's tables. Unless they are wanted in full, each is cut to what its page holds."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from megablock.model import _, ordinal
from megablock.model.amounts import MoneyTitle
from megablock.model.changes import nearness
from megablock.planning.handout import Handout
from megablock.wording.findings import Findings
from megablock.wording.outsourcing import DUE_DAYS, by_month, by_ship, decisions_due
from megablock.wording.records import OF_THE_OUTSOURCED, Records, Value, plan_records, value_text
from megablock.wording.sections import sections

ROWS_A_BOX, ROWS_A_SECTION, ROWS_A_PAGE = 8, 21, 45
_SCHEDULE_FIELDS = (
    *("block", "ship", "bay", "spot", "position", "position_across", "rotated", "start", "finish"),
    *(
        "length",
        "width",
        "weight",
        "compression",
        "priority",
        "earliest_start",
        "state",
        "plan_cost",
    ),
)
Rows = Sequence[Sequence[Value | float]]


class Table(NamedTuple):
    """Its `parts` stand side by side. The `note` tells of rows that are not shown."""

    heading: str
    headers: Sequence[str]
    parts: Sequence[Rows]
    note: str = ""


def cell_text(value: Value | float) -> str:
    is_large = isinstance(value, Decimal | int | float) and abs(float(value)) >= 1000
    return f"{Decimal(value_text(value)):,}" if is_large else value_text(value)


def boxes(handout: Handout) -> Iterator[Table]:
    """For the first page."""
    result, none = handout.result, _("none")
    yield _table(
        _("Outsourcing by month"), _outsourced_only(handout, by_month(result)), ROWS_A_BOX, 2, none
    )
    headers, rows = by_ship(result)
    if rows:
        rows.sort(key=lambda row: row[2], reverse=True)  # type: ignore[arg-type,return-value]
        yield _table(
            _("Outsourcing by ship"),
            _outsourced_only(handout, (headers, rows)),
            ROWS_A_BOX,
            1,
            none,
        )
    headers, rows = decisions_due(handout)
    heading = _("Decisions due in {days} days", days=DUE_DAYS)
    yield _table(heading, (headers[:3], [row[:3] for row in rows]), ROWS_A_BOX, 1, none)
    if handout.changes is not None:
        changes = sorted(
            handout.changes, key=lambda c: (c.kind not in ("came in", "went out"), nearness(c))
        )
        rows = [[each.block.label, each.describe()] for each in changes]
        yield _table(
            _("Changes since the last revision"),
            ([_("Block"), _("Change")], rows),
            ROWS_A_BOX,
            1,
            none,
        )


def outsourced_table(handout: Handout) -> Table:
    """Those that are still to come stand first."""
    result = handout.result
    out = sorted(
        result.plan.outsourced,
        key=lambda each: (
            ordinal(each.block.finish) < handout.first_day,
            ordinal(each.block.earliest_start),
        ),
    )
    records = plan_records(result.problem, out, handout.reasons, translated=True)
    return _table(
        _("Outsourced"), _only(handout, records, OF_THE_OUTSOURCED), _most(handout, ROWS_A_PAGE)
    )


def schedule_table(handout: Handout) -> Table:
    built = sorted(handout.result.plan.in_house, key=lambda each: ordinal(each.start or 0))
    records = plan_records(handout.result.problem, built, translated=True)
    return _table(_("Schedule"), _only(handout, records, _SCHEDULE_FIELDS), None)


def section_tables(handout: Handout) -> Iterator[Table]:
    """The first page has the sums and the decisions already."""
    repeated = () if handout.full_tables else (_("By month"), _("By ship"), _("Decisions due"))
    own = {name: table for name, table in sections(handout).items() if name not in repeated}
    crowded = len(own) > 2
    for name, findings in own.items():
        is_summed = name == _("Blocks at risk")  # it ends with the sum of all the rest
        yield _table(
            name,
            findings,
            None if is_summed else _most(handout, ROWS_A_BOX if crowded else ROWS_A_SECTION),
        )


def _most(handout: Handout, rows: int) -> int | None:
    return None if handout.full_tables else rows


def _only(handout: Handout, records: Records, fields: Sequence[str]) -> Findings:
    unwanted = {*records.fields} - {*fields} | ({"priority"} if handout.result.spending else set())
    records = records.without(*unwanted, extras=False)
    return records.titles_in(handout.result.problem.aim.unit), [[*row] for row in records.rows]


def _outsourced_only(handout: Handout, findings: Findings) -> Findings:
    (headers, rows), unit = findings, handout.result.problem.aim.unit
    more = [n for n, header in enumerate(headers) if header == _("Outsourced (t)")]
    return [headers[0], _("Out / all"), *["t"] * len(more), *[_("Cost")] * bool(unit.currency)], [
        [
            *(row[0], f"{row[2]} / {row[1]}", *(row[n] for n in more)),
            *([unit.amount(sum(row[5:7]), rough=True)] if unit.currency else []),  # type: ignore[arg-type]
        ]
        for row in rows
        if row[2]
    ]


def _table(
    heading: str, findings: Findings, most: int | None, columns: int = 1, if_empty: str = ""
) -> Table:
    headers, rows = findings
    most = most or len(rows) or 1
    rows = [[*map(_in_its_unit, headers, row)] for row in rows]
    shown, note = rows[: most * columns], "" if rows else if_empty
    if len(rows) > len(shown):
        note = _("And {count} more.", count=len(rows) - len(shown))
    return Table(heading, headers, [shown[n : n + most] for n in range(0, len(shown), most)], note)


def _in_its_unit(header: str, value: Value | float) -> Value | float:
    is_a_sum = isinstance(value, Decimal | int | float)
    return header.unit.amount(value) if is_a_sum and isinstance(header, MoneyTitle) else value  # type: ignore[arg-type]
