"""From a list to a plan to a file. All news goes beside the board, so that it keeps its height."""

import streamlit as st

from megablock.dashboard.parts.making import make_plan
from megablock.dashboard.parts.run_settings import (
    holiday_news,
    mention_an_unfinished_week,
    run_settings,
    stored_plan_faults,
    yard_length_input,
)
from megablock.dashboard.parts.samples import sample_buttons, template_button
from megablock.dashboard.parts.saved_yards import saved_yard_choice
from megablock.dashboard.parts.saving import new_plan_button, offer_last_work
from megablock.dashboard.parts.upload import file_box, paste_box, read_upload, upload_report
from megablock.dashboard.parts.widgets import complain, say
from megablock.dashboard.plan_view.actions import show_offer
from megablock.dashboard.plan_view.panel import show_panel
from megablock.dashboard.plan_view.search_tab import offer_automatic
from megablock.dashboard.plan_view.views import show_plan
from megablock.dashboard.state.work import Work
from megablock.model import Problem, _, ngettext
from megablock.solver import Result
from megablock.wording.summary import METHODS

_NO_NAVIGATION = "<style>[data-testid=stToolbar] .rc-overflow { visibility: hidden; }</style>"


def page(work: Work) -> None:
    scenario = work.scenario
    if not (scenario.inputs.blocks or scenario.typed or scenario.result or work.forms.upload):
        _welcome(work)
        return
    with st.sidebar:
        top, news, panel = st.container(gap="xsmall"), st.container(key="news"), st.container()
        yard_length_input(work)
        if work.result is None:
            saved_yard_choice(work)
        if (
            scenario.inputs.blocks or scenario.typed or scenario.result
        ):  # and not just a refused file
            run_settings(work)
    read_upload(work)
    problem = work.problem_or_error()
    with top:
        _start_box(work, ready=isinstance(problem, Problem) and work.job is None)
    if not isinstance(problem, Problem) and (
        work.scenario.inputs.blocks or work.scenario.typed or work.result
    ):
        complain(problem)
    notices = list(work.scenario.inputs.notices(problem)) if isinstance(problem, Problem) else []
    if work.result is None:
        _news(work)
        if work.job is None:
            _before_the_plan(work, notices)
        return
    with news:
        _news(work)
        _about_the_plan(work, work.result, notices)
    show_plan(work, work.result)
    with panel:
        show_panel(work, work.result)


def _start_box(work: Work, ready: bool) -> None:
    if blocks := work.scenario.inputs.blocks:
        count = ngettext("{count} block", "{count} blocks", len(blocks))
        file = work.scenario.source if work.scenario.given_on else ""  # a sample has no day
        say([" · ".join(filter(None, dict.fromkeys((work.scenario.name, file, count))))])
    is_wanted = not work.is_sound
    with st.container(horizontal=True, gap="xsmall", key="start"):
        if st.button(
            _("Make the plan"),
            key="make_the_plan",  # or it becomes another button when its look changes under a click
            type="primary" if is_wanted else "secondary",
            width="stretch",
            disabled=not ready,
        ):
            make_plan(work)
        new_plan_button(work)
    if (method := work.scenario.options.plan_method) != "auto":
        st.caption(f"{_('Method')}: {_(METHODS[method])}")
    if count_held := len(work.scenario.held):
        st.caption(
            ngettext(
                "{count} block is locked or placed by hand, and stays as it is.",
                "{count} blocks are locked or placed by hand, and stay as they are.",
                count_held,
            )
        )


def _news(work: Work) -> None:
    holiday_news(work)
    if asked := work.scenario.amounts_to_give():
        st.warning(asked)
    say([work.forms.news])


def _about_the_plan(work: Work, result: Result, notices: list[str]) -> None:
    stored_plan_faults(work)
    mention_an_unfinished_week(work)
    if work.out_of_date:
        st.warning(_("The plan is out of date: the list or the settings have changed since."))
    if result.method == "ga" and work.is_sound:
        offer_automatic(work, result)
    show_offer(work, result)
    if notices:
        label = ngettext("{count} note on the list", "{count} notes on the list", len(notices))
        with st.expander(label, icon=":material/info:"):
            say(notices)


def _before_the_plan(work: Work, notices: list[str]) -> None:
    upload = work.forms.upload
    if work.scenario.inputs.blocks and (upload is None or upload.error is None):
        st.subheader(
            _("The list is in. Check the yard on the left, then make the plan."), anchor=False
        )
    upload_report(work)
    say(notices)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        file_box(work, _("Another list"))
        paste_box(work)
        if not work.scenario.inputs.blocks:
            template_button()
    if not work.scenario.inputs.blocks:
        sample_buttons(work)


def _welcome(work: Work) -> None:
    st.html(_NO_NAVIGATION)
    with st.container(key="welcome"):
        st.title(_("Plan your mega-block yard"), anchor=False)
        st.write(
            _(
                "Give Megablock your block list. It finds each block a place and a start, so "
                "that as little as possible is outsourced."
            )
        )
        offer_last_work(work)
        file_box(work, _("Your block list"))
        with st.container(horizontal=True, vertical_alignment="center"):
            paste_box(work)
            template_button()
            st.page_link(
                "pages/scenarios.py", label=_("Open saved work"), icon=":material/folder_open:"
            )
        st.markdown(f"**{_('Or try a sample')}**")
        sample_buttons(work)
