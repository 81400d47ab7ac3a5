"""The tables that the report and the workbook both hold, beside the schedule."""

from megablock.model import _
from megablock.planning.handout import Handout
from megablock.wording.findings import Findings, change_table
from megablock.wording.outsourcing import by_month, by_ship, decisions_due
from megablock.wording.risk import MOST_LISTED, excess_table, risk_table
from megablock.wording.weekly_tables import note_table


def sections(handout: Handout) -> dict[str, Findings]:
    """By their names, which have to suit a sheet."""
    tables = (
        {}
        if handout.changes is None
        else {_("Changes"): change_table(handout.changes, handout.result.problem.yard)}
    )
    problem, load = handout.result.problem, handout.workload
    more = {
        _("Notes"): note_table(handout.notes),
        _("Decisions due"): decisions_due(handout),
        _("By month"): by_month(handout.result),
        _("By ship"): by_ship(handout.result),
        _("Blocks at risk"): risk_table(
            problem, handout.risk, handout.first_day, None if handout.full_tables else MOST_LISTED
        ),
        _("Over a limit"): excess_table(problem, load, load.excesses(handout.limits)),
    }
    return tables | {name: table for name, table in more.items() if table[1]}
