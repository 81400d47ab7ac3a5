"""The buttons that hand a plan out."""

import json
from functools import partial

from megablock.dashboard.parts.widgets import download, say
from megablock.dashboard.state.work import Work
from megablock.exports.own_workbook import own_suffix, own_workbook
from megablock.exports.writing import export, look_ahead
from megablock.model import InputError, _
from megablock.model.language import current_language
from megablock.planning.handout import Handout
from megablock.reading.block_file import BlockFile
from megablock.reading.memory import recalled
from megablock.reading.tables.opening import open_sheets


def export_buttons(handout: Handout) -> None:
    for label, suffix in (("CSV", ".csv"), ("Excel", ".xlsx"), (_("Report"), ".html")):
        download(label, partial(export, handout, suffix), handout.file_name(suffix))
    download(
        _("Look-ahead"), partial(look_ahead, handout), handout.file_name(".html", _("look-ahead"))
    )


def own_workbook_button(work: Work, handout: Handout) -> None:
    """If the store still has the workbook that the list came from. Says what it cannot keep."""
    memory = json.loads(work.scenario.reading or "{}")

    def make() -> tuple[bytes, list[str]]:
        if (data := work.store.workbook(memory["workbook"])) is None:
            raise InputError(
                _("Your workbook is no longer kept. Give it again to get it back with the plan.")
            )
        sheets = open_sheets(data)
        return own_workbook(handout, data, BlockFile(sheets, recalled(memory["answers"], sheets)))

    if not memory.get("workbook"):
        return
    try:
        content, notices = work.answers.own_workbook.made_by(make, handout, current_language())
    except InputError as error:
        say(map(str, error.faults))
    else:
        download(
            _("Your own workbook, with the plan"),
            lambda: content,
            handout.file_name(own_suffix(content), _("with plan")),
        )
        say(notices)
