"""The tables that the report and the workbook both hold, beside the schedule."""

from megablock.exports.findings import Findings, change_table
from megablock.exports.handout import Handout
from megablock.exports.outsourcing import by_month, by_ship, decisions_due
from megablock.exports.weekly_tables import note_table
from megablock.model import _


def sections(handout: Handout) -> dict[str, Findings]:
    """By their names, which have to suit a sheet."""
    tables = {} if handout.changes is None else {_("Changes"): change_table(handout.changes)}
    more = {
        _("Notes"): note_table(handout.notes),
        _("Decisions due"): decisions_due(handout),
        _("By month"): by_month(handout.result),
        _("By ship"): by_ship(handout.result),
    }
    return tables | {name: table for name, table in more.items() if table[1]}
