"""From a list to a plan to a file."""

import streamlit as st

from megablock.dashboard.parts.making import make_plan, offer_the_poorer_plan
from megablock.dashboard.parts.run_settings import (
    holiday_news,
    run_settings,
    stored_plan_faults,
)
from megablock.dashboard.parts.samples import sample_buttons, template_button
from megablock.dashboard.parts.saved_yards import saved_yard_choice
from megablock.dashboard.parts.saving import new_plan_button
from megablock.dashboard.parts.upload import file_box, paste_box, read_upload, upload_report
from megablock.dashboard.parts.widgets import complain, say
from megablock.dashboard.plan_view.actions import show_offer
from megablock.dashboard.plan_view.panel import show_panel
from megablock.dashboard.plan_view.views import show_plan
from megablock.dashboard.state.work import Work
from megablock.model import Problem, _, ngettext


def page(work: Work) -> None:
    with st.sidebar:
        top, panel = st.container(gap="xsmall"), st.container()
        saved_yard_choice(work)
        run_settings(work)
    read_upload(work)
    blocks = work.scenario.inputs.blocks
    problem = work.problem_or_error()
    with top:
        _start_box(work, ready=isinstance(problem, Problem) and work.job is None)

    if isinstance(problem, Problem):
        say(work.scenario.inputs.notices(problem))
    elif blocks or work.result is not None or work.scenario.typed:
        complain(problem)
    holiday_news(work)
    if asked := work.scenario.amounts_to_give():
        st.warning(asked, icon=":material/currency_exchange:")
    say([work.forms.news])
    if work.result is not None:
        stored_plan_faults(work)
        if work.out_of_date or work.faults:
            _out_of_date(work)
        offer_the_poorer_plan(work, work.result)
        show_offer(work, work.result)
        show_plan(work, work.result)
        with panel:
            show_panel(work, work.result)
    elif work.job is None:
        _welcome(work)


def _start_box(work: Work, ready: bool) -> None:
    if blocks := work.scenario.inputs.blocks:
        count = ngettext("{count} block", "{count} blocks", len(blocks))
        say([" · ".join(filter(None, (work.scenario.name, count)))])
    if st.button(
        _("Make the plan"),
        type="primary",
        icon=":material/play_arrow:",
        width="stretch",
        disabled=not ready,
    ):
        make_plan(work)
    if count_held := len(work.scenario.held):
        st.caption(
            ngettext(
                "{count} block is locked or placed by hand, and stays as it is.",
                "{count} blocks are locked or placed by hand, and stay as they are.",
                count_held,
            )
        )
    if blocks:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.page_link("pages/blocks.py", label=_("Change the list"), icon=":material/upload:")
            new_plan_button(work)


def _out_of_date(work: Work) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if work.out_of_date:
            st.warning(
                _("The plan is out of date: the list or the settings have changed since."),
                icon=":material/history:",
            )
        st.page_link(
            "pages/replan.py", label=_("Re-plan with few changes"), icon=":material/event_repeat:"
        )


def _welcome(work: Work) -> None:
    upload = work.forms.upload
    if work.scenario.inputs.blocks:
        if upload is None or upload.error is None:
            st.subheader(
                _("The list is in. Check the yard on the left, then make the plan."), anchor=False
            )
    else:
        st.title(_("Plan your mega-block yard"), anchor=False)
        st.write(
            _(
                "Give Megablock your block list. It finds each block a place and a start, so "
                "that as little as possible is outsourced."
            )
        )
    file_box(work, _("Your block list"))
    with st.container(horizontal=True):
        paste_box(work)
        template_button()
    upload_report(work)
    st.markdown(f"**{_('Or try a sample')}**")
    sample_buttons(work)
