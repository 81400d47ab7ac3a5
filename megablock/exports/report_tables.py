"""The report's tables. Unless they are wanted in full, each is cut to what its page holds."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from megablock.model import Placement, _, ordinal
from megablock.model.amounts import MoneyTitle
from megablock.model.changes import Change
from megablock.model.totals import Totals
from megablock.planning.handout import Handout
from megablock.wording.findings import Findings, change_table
from megablock.wording.outsourcing import DUE_DAYS, Groups, decisions_due, in_months, in_ships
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
    ends_in_a_total: bool = False


def cell_text(value: Value | float) -> str:
    is_large = isinstance(value, Decimal | int | float) and abs(float(value)) >= 1000
    return f"{Decimal(value_text(value)):,}" if is_large else value_text(value)


def boxes(handout: Handout) -> Iterator[Table]:
    """For the first page."""
    result, none = handout.result, _("none")
    yield _outsourcing_box(handout, _("Outsourcing by month"), _("Month"), in_months(result), 2)
    if ships := in_ships(result):
        most_first = sorted(ships.items(), key=lambda own: -sum(not e.in_house for e in own[1]))
        yield _outsourcing_box(handout, _("Outsourcing by ship"), _("Ship"), dict(most_first), 1)
    headers, rows = decisions_due(handout)
    heading = _("Decisions due by {day}", day=result.problem.day(handout.first_day + DUE_DAYS - 1))
    yield _table(heading, (headers[:3], [row[:3] for row in rows]), ROWS_A_BOX, 1, none)
    if handout.changes is not None:
        # Erection days and closed ground lead the table already. Then comes who changes sides.
        changes = sorted(handout.all_changes, key=_is_routine)
        headers, rows = change_table(changes, result.problem.yard, handout.ground)
        heading = _("Changes since the last revision")
        yield _table(heading, (headers[:2], [row[:2] for row in rows]), ROWS_A_BOX, 1, none)


def _is_routine(change: Change) -> bool:
    return not change.moves_a_coming_erection and change.kind not in ("came in", "went out")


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
    most = _most(handout, ROWS_A_PAGE)
    table = _table(_("Outsourced"), _only(handout, records, OF_THE_OUTSOURCED), most)
    if table.note and (rest := result.problem.aim.spending(out[most:])):
        amount = result.problem.aim.unit.amount(rest.outsourcing)
        return table._replace(note=f"{table.note} {_('They cost {amount}.', amount=amount)}")
    return table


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


def _outsourcing_box(
    handout: Handout, heading: str, title: str, groups: Groups, columns: int
) -> Table:
    """Lists the groups that outsource anything. Those that do not fit share one row."""
    aim, most = handout.result.problem.aim, ROWS_A_BOX * columns - 1
    headers = [title, _("Blocks"), *["t"] * aim.has_weights]
    headers += [_("Cost of outsourcing")] * bool(aim.unit.currency)
    own = [(name, each) for name, each in groups.items() if not all(e.in_house for e in each)]
    if len(own) > most:
        rest = [each for _name, placements in own[most - 1 :] for each in placements]
        own[most - 1 :] = [(_("{count} more", count=len(own) - most + 1), rest)]

    def row(name: str, placements: Iterable[Placement]) -> list[Value | float]:
        totals = Totals.of(aim, placements)
        cost = [aim.unit.exactly(totals.spending.outsourcing)] if totals.spending else []
        return [name, totals.outsourced, *[totals.outsourced_tonnes] * aim.has_weights, *cost]

    rows = (
        [row(*each) for each in (*own, (_("In all"), handout.result.plan.placements))]
        if own
        else []
    )
    table = _table(heading, (headers, rows), ROWS_A_BOX, columns, _("none"))
    return table._replace(ends_in_a_total=True)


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
