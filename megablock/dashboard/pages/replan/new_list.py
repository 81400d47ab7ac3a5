"""Step 1: see what changed in the list before accepting it."""

from collections import Counter
from dataclasses import replace
from datetime import date

import streamlit as st

from megablock.analysis.renames import former_name
from megablock.dashboard.parts.upload import file_box, paste_box, start_afresh_with, upload_report
from megablock.dashboard.parts.widgets import list_uploader, say, table
from megablock.dashboard.state.forms import Upload
from megablock.dashboard.state.work import Work
from megablock.model import Block, _
from megablock.model.inputs import Inputs
from megablock.planning.list_changes import likely_renames
from megablock.planning.scenario import Scenario
from megablock.reading.plans import read_plan
from megablock.solver import Result
from megablock.wording.weekly_tables import clash_texts, list_change_table


def show(work: Work) -> None:
    upload, week = work.forms.pending_list, work.forms.week
    if upload is not None and upload.pending is not None:
        _review(work, upload, upload.pending)
        return
    st.write(
        _(
            "Give this week's list. You will see what changed before you accept it. Your yard, "
            "rules, priorities and locks stay as they are."
        )
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        file_box(work, _("The new list"))
        paste_box(work)
    if work.forms.upload and work.forms.upload.page == work.forms.page:  # and not last week's
        upload_report(work)
    if not work.scenario.inputs.blocks:
        return
    has_plan = work.result is not None or week.previous is not None
    st.button(
        _("Go on with the list as it is"),
        icon=":material/arrow_forward:",
        on_click=week.go_to,
        args=[1],
        disabled=not has_plan,
    )
    with st.expander(_("Start from an exported plan instead"), expanded=work.result is None):
        _exported_plan(work)


def _exported_plan(work: Work) -> None:
    week = work.forms.week
    file = list_uploader(
        _("The previous plan"),
        help=_("As exported: CSV or Excel."),
        key=work.key(f"previous_{week.number}"),
    )
    if file is not None and file.file_id != week.previous_file:
        listed = replace(work.scenario.inputs, as_of=week.today).problem()
        week.notices = []
        plan = read_plan(file.getvalue(), listed, on_notice=week.notices.append)
        own = listed.only(each.block for each in plan)
        week.previous = Result.of(own, plan, "edited")
        week.previous_file = file.file_id
        week.go_to(1)
        st.rerun()


def _review(work: Work, upload: Upload, new: Inputs) -> None:
    scenario = work.scenario
    changes = scenario.list_changes(new.blocks)
    counts = Counter(kind for kind, _key in {(each.kind, each.block.key) for each in changes})
    text = _("{file}: {changed} changed, {added} added, {dropped} dropped, {renamed} renamed.")
    say(
        [
            text.format(
                file=upload.name,
                renamed=counts["renamed"] + counts["looks renamed"],
                **{kind: counts[kind] for kind in ("changed", "added", "dropped")},
            )
        ]
    )
    if counts["dropped"] == len(scenario.inputs.blocks):
        st.warning(_("No block of your plan is in this list. Is it the right file?"))
    blocks = _confirm_renames(scenario, upload, new.blocks)
    say(clash_texts(scenario, blocks))
    upload_report(work)
    own_yard = new.of_the_yard != scenario.inputs.of_the_yard and st.checkbox(
        _("The file describes another yard. Take that too, in place of mine."),
        key=f"own_yard_{upload.serial}",
    )

    def accept(then: str | None) -> None:
        taken = scenario.with_list(blocks).from_file(upload.name, upload.reading, date.today())
        if own_yard:
            taken = replace(taken, inputs=replace(taken.inputs, **new.of_the_yard))
        work.go_on_with(taken)
        work.forms.upload, work.forms.go_to = None, then
        work.forms.week.go_to(1)

    with st.container(horizontal=True):
        st.button(
            _("Accept this list"),
            type="primary",
            icon=":material/check:",
            on_click=accept,
            args=[None],
            disabled=new.dated != scenario.inputs.dated,
        )
        st.button(_("Keep the old list"), on_click=lambda: setattr(work.forms, "upload", None))
        if st.button(
            _("Start a new plan with it"),
            help=_("Starts afresh. What you have now is kept under Scenarios."),
        ):
            start_afresh_with(work, upload, new)
            st.switch_page("pages/plan.py")
    if changes:
        table(*list_change_table(changes))


def _confirm_renames(
    scenario: Scenario, upload: Upload, blocks: tuple[Block, ...]
) -> tuple[Block, ...]:
    old, new = {b.key: b for b in scenario.inputs.blocks}, {b.key: b for b in blocks}
    for number, (was, now) in enumerate(likely_renames(old.values(), blocks).items()):
        with st.container(horizontal=True, vertical_alignment="center"):
            text = _("{block} has the length and the days of {other}.")
            say([text.format(block=new[now].label, other=old[was].label)])
            if st.checkbox(_("It is the same block"), True, key=f"same_{upload.serial}_{number}"):
                new[now] = replace(new[now], was_called=former_name(old[was], now))
    return tuple(new.values())
