"""The tables that the report and the workbook both hold, beside the schedule."""

from megablock.model import _
from megablock.planning.handout import Handout
from megablock.wording.findings import Findings, change_table
from megablock.wording.lead_figures import against_baseline
from megablock.wording.outsourcing import by_month, by_ship, decisions_due
from megablock.wording.risk import MOST_LISTED, excess_table, risk_table
from megablock.wording.weekly_tables import note_table


def changes_of(handout: Handout) -> Findings:
    return change_table(handout.all_changes, handout.result.problem.yard, handout.ground)


def changes_file(handout: Handout) -> Findings:
    """Lists the changes. Those for the holders of a withdrawn revision follow, and say so."""
    headers, rows = changes_of(handout)
    if not handout.withdrawn:
        return headers, rows
    rows = [[*row, _("the last revision in force")] for row in rows]
    for each in handout.withdrawn:
        since = _("withdrawn revision {number}", number=each.number)
        own = change_table(each.changes, handout.result.problem.yard, each.ground)[1]
        rows += ([*row, *[""] * (len(headers) - len(row)), since] for row in own)
    return [*headers, _("Since")], rows


def withdrawal_notices(handout: Handout) -> list[str]:
    """Tells whoever holds a withdrawn revision that it is, and how much differs from it."""
    text = _("Revision {number} has been withdrawn. Differences from it: {count}.")
    return [
        text.format(number=each.number, count=len(each.changes) + len(each.ground))
        for each in handout.withdrawn
    ]


def since_last_revision(handout: Handout) -> list[str]:
    """Gives the sentences that set a plan against the revisions before it."""
    baseline = handout.baseline
    figures = [against_baseline(baseline, handout.result)] if baseline else []
    return [*figures, *withdrawal_notices(handout)]


def sections(handout: Handout) -> dict[str, Findings]:
    """By their names, which have to suit a sheet."""
    tables = {} if handout.changes is None else {_("Changes"): changes_of(handout)}
    for each in handout.withdrawn:
        name = _("Against withdrawn rev. {number}", number=each.number)
        tables[name] = change_table(each.changes, handout.result.problem.yard, each.ground)
    problem, load = handout.result.problem, handout.workload
    more = {
        _("Notes"): note_table(handout.notes),
        _("Decisions due"): decisions_due(handout),
        _("By month"): by_month(handout.result),
        _("By ship"): by_ship(handout.result),
        _("Blocks at risk"): risk_table(
            handout.result,
            handout.risk,
            handout.first_day,
            None if handout.full_tables else MOST_LISTED,
        ),
        _("Over a limit"): excess_table(problem, load, load.excesses(handout.limits)),
    }
    return tables | {name: table for name, table in more.items() if table[1]}
