"""The sample lists, and the template."""

from datetime import date

import streamlit as st

from megablock.dashboard.launch import SITE
from megablock.dashboard.parts.downloading import download
from megablock.dashboard.parts.making import make_plan
from megablock.dashboard.state.work import Work
from megablock.exports.workbooks import list_workbook
from megablock.model import N_, Block, _
from megablock.model.inputs import Inputs
from megablock.planning.scenario import Scenario
from megablock.reading.block_file import BlockFile
from megablock.reading.tables.opening import open_sheets
from megablock.reading.understanding import Understanding

SAMPLES = {
    "paper_example": (N_("The paper's example"), N_("12 blocks on 50 m.")),
    "quarter": (N_("A quarter"), N_("Three months on a 400 m quay. Synthetic.")),
    "year": (N_("A year"), N_("Twelve months on a 400 m quay. Synthetic.")),
    "three_bays": (N_("A year in three bays"), N_("With growing blocks and days off. Synthetic.")),
    "dockside": (
        N_("A dockside yard"),
        N_("A quay, and two bays with blocks side by side. Synthetic."),
    ),
}
FIRST_LOOK_SECONDS = 3.0


def sample_inputs(name: str) -> Inputs:
    file = BlockFile(open_sheets(SITE / "sample_data" / f"{name}.xlsx"), Understanding())
    settings = file.settings()
    return settings.inputs(file.blocks(settings.yard())[0])


def sample_buttons(work: Work) -> None:
    """One click loads a sample and plans it."""
    for place, (name, (label, about)) in zip(
        st.columns(len(SAMPLES)), SAMPLES.items(), strict=True
    ):
        if place.button(_(label), width="stretch", icon=":material/play_arrow:"):
            options = work.scenario.options.for_a_new_plan()
            work.open(
                Scenario(
                    name=_(label),
                    source=f"{name}.xlsx",
                    inputs=sample_inputs(name),
                    options=options,
                )
            )
            work.forms.go_to = "plan"
            make_plan(work, min(FIRST_LOOK_SECONDS, options.time_limit))
        place.caption(_(about), text_alignment="center")


def template_button() -> None:
    blocks = (
        Block(
            "B01",
            32.5,
            date(2027, 2, 15),
            date(2027, 2, 15),
            date(2027, 3, 9),
            30,
            ship="H1",
            position=0,
        ),
        Block("B02", 28, date(2027, 3, 2), date(2027, 3, 5), date(2027, 3, 24), 20, ship="H1"),
    )
    note = _(
        "Replace the two example rows with your blocks.\n"
        "length is in metres. finish is the erection day.\n"
        "A block starts between earliest_start and latest_start; each day late is compression.\n"
        "Blocks of low priority are outsourced first.\n"
        "Give a position, the left edge in metres, only for a block that is already in the yard."
    )
    download(_("Template"), lambda: list_workbook(Inputs(blocks), note), "megablock_template.xlsx")
