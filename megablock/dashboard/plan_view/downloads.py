"""The buttons that hand a plan out."""

from functools import partial

from megablock.dashboard.parts.widgets import download
from megablock.exports.writing import export, look_ahead
from megablock.model import _
from megablock.planning.handout import Handout


def export_buttons(handout: Handout) -> None:
    for label, suffix in (("CSV", ".csv"), ("Excel", ".xlsx"), (_("Report"), ".html")):
        download(label, partial(export, handout, suffix), handout.file_name(suffix))
    download(
        _("Look-ahead"), partial(look_ahead, handout), handout.file_name(".html", _("look-ahead"))
    )
