"""From a list to a plan to a file."""

import streamlit as st

from megablock.dashboard.importing import file_box, paste_box, read_upload, upload_report
from megablock.dashboard.plan_views import show_plan
from megablock.dashboard.planning import make_plan, run_settings
from megablock.dashboard.samples import sample_buttons, template_button
from megablock.dashboard.widgets import complain, say
from megablock.dashboard.work import Work
from megablock.model import InputError, _, ngettext


def page(work: Work) -> None:
    work.keep("go to plan", None)
    with st.sidebar:
        top = st.container()
        run_settings(work)
    read_upload(work)
    blocks, result = work.scenario.inputs.blocks, work.result
    faults = work.recall("table faults") or work.problem_or_error()
    with top:
        if blocks:
            say(
                [
                    f"{work.scenario.name} · {ngettext('{count} block', '{count} blocks', len(blocks))}"
                ]
            )
        blocked = isinstance(faults, InputError) or work.job is not None
        if st.button(
            _("Make the plan"),
            type="primary",
            icon=":material/play_arrow:",
            width="stretch",
            disabled=blocked,
        ):
            make_plan(work)
        if work.locked:
            st.caption(
                _("This ignores your locks. To keep them, use Optimise the rest under Edit.")
            )

    if blocks and isinstance(faults, InputError):
        complain(faults)
    elif blocks:
        say(work.scenario.inputs.notices(faults))
    if result is not None:
        if work.out_of_date:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.warning(
                    _("The plan is out of date: the list or the settings have changed since."),
                    icon=":material/history:",
                )
                st.page_link(
                    "pages/replan.py",
                    label=_("Re-plan with few changes"),
                    icon=":material/event_repeat:",
                )
        show_plan(work, result)
    elif work.job is None:
        _welcome(work)


def _welcome(work: Work) -> None:
    if work.scenario.inputs.blocks:
        st.subheader(
            _("The list is in. Check the yard on the left, then make the plan."), anchor=False
        )
    else:
        st.title(_("Plan your mega-block yard"), anchor=False)
        st.write(
            _(
                "Give Megablock your block list. It finds each block a place and a start, so that as little as possible is outsourced."
            )
        )
    file_box(work, _("Your block list"))
    with st.container(horizontal=True):
        paste_box(work)
        template_button()
    upload_report(work)
    st.markdown(f"**{_('Or try a sample')}**")
    sample_buttons(work)
