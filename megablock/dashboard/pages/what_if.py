"""Change something and compare, or sweep it over many values."""

from dataclasses import replace
from decimal import Decimal

import streamlit as st

from megablock.analysis.changes import Comparison, compare
from megablock.analysis.nearby import typical_priority
from megablock.analysis.what_if.answers import what_if, with_blocks
from megablock.analysis.what_if.sweeps import Setting, steps, sweep, varied
from megablock.charts.curves import sweep_chart
from megablock.dashboard.parts.run_settings import current_plan
from megablock.dashboard.parts.saving import save_box
from megablock.dashboard.parts.side_by_side import show_side_by_side
from megablock.dashboard.parts.widgets import amount_input, clickable_chart, download, say
from megablock.dashboard.state.answers import Swept
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.exports.csv_files import sweep_csv
from megablock.model import Key, _, plain
from megablock.model.language import current_language
from megablock.model.units import MAX_SCORE
from megablock.solver.result import Result


def page(work: Work) -> None:
    if (baseline := current_plan(work)) is None:
        return
    with st.sidebar:
        modes = {"change": _("Change and compare"), "sweep": _("Sweep")}
        mode = st.segmented_control(
            _("What if"),
            modes,
            format_func=modes.__getitem__,
            default="change",
            required=True,
            key="mode",
            persist_state="session",
            label_visibility="collapsed",
        )
        (_ask_change if mode == "change" else _ask_sweep)(work, baseline)
    if mode == "sweep":
        _show_sweep(work, baseline)
    elif (comparison := work.answers.what_if.get(baseline)) is not None:
        _caution(baseline, [comparison.after])
        _show_answer(work, comparison)
    else:
        st.subheader(_("What if we must keep this block?"), anchor=False)
        st.write(
            _(
                "Choose blocks on the left and raise their priority, or change the yard. You "
                "will see only the differences that your change brings about."
            )
        )


def _choose_blocks(work: Work, baseline: Result) -> set[Key]:
    plan, notes = baseline.plan, {True: "", False: f", {_('outsourced')}"}
    labels = {
        each.block.key: f"{each.block.label} ({plain(each.block.priority)}{notes[each.in_house]})"
        for each in (*plan.outsourced, *plan.in_house)
    }
    look = {"placeholder": _("Choose"), "persist_state": "session"}
    keys = st.multiselect(
        _("Blocks"),
        labels,
        format_func=labels.__getitem__,
        key=work.key("which"),
        help=_("Outsourced blocks come first. Priorities are in brackets."),
        **look,
    )  # type: ignore[call-overload]
    ships = list(dict.fromkeys(ship for ship, _name in plan.by_key if ship))
    whole = st.multiselect(_("Whole ships"), ships, key=work.key("ships"), **look) if ships else []  # type: ignore[call-overload]
    return {*keys, *(key for key in plan.by_key if key[0] in whole)}


def _ask_change(work: Work, baseline: Result) -> None:
    problem, keys = baseline.problem, _choose_blocks(work, baseline)
    actions = {
        "priority": _("Give them a new priority"),
        "in-house": _("Keep them in-house"),
        "outsourced": _("Outsource them"),
        "free": _("Lift their rule"),
    }
    if not any(block.rule for block in problem.blocks):
        del actions["free"]
    action = st.radio(
        _("Change"),
        actions,
        format_func=actions.__getitem__,
        key="action",
        label_visibility="collapsed",
    )
    highest = max(block.priority for block in problem.blocks)
    priority = amount_input(
        _("New priority"),
        2 * highest,
        work.key("new_priority"),
        most=MAX_SCORE,
        disabled=action != "priority",
    )
    lengths = {
        bay: amount_input(
            _bay_label(number, bool(bay.name)), bay.length, work.key(f"what_if_bay_{number}"), 0.001
        )
        for number, bay in enumerate(problem.yard.bays, start=1)
    }
    if problem.yard.has_named_bays:
        say([", ".join(f"{number}: {bay.name}" for number, bay in enumerate(lengths, start=1))])
    cost = problem.compression_cost
    if not problem.least_outsourcing_first:
        cost = amount_input(
            _("Cost of a day of compression"), cost, work.key("what_if_cost"), most=MAX_SCORE
        )
    locked = work.scenario.held - keys

    def task(job: Job) -> Comparison:
        changed = replace(problem, compression_cost=cost)
        for bay, length in lengths.items():
            changed = varied(changed, "yard-length", length, bay=bay.name)
        if action == "priority":
            changed = with_blocks(changed, keys, priority=priority)
        else:
            free = {key for key in keys if not baseline.plan.by_key[key].block.standing}
            changed = with_blocks(changed, free, rule=None if action == "free" else action)
        return what_if(baseline, changed, locked=locked, stop=job.stopping)

    if st.button(_("Compare"), type="primary", width="stretch", disabled=work.job is not None):
        work.start(
            _("Working out the what-if"),
            task,
            lambda found: work.answers.what_if.put(found, baseline),
        )


def _bay_label(number: int, named: bool) -> str:
    return _("Length of bay {number} (m)", number=number) if named else _("Yard length (m)")


def _caution(baseline: Result, answers: list[Result]) -> None:
    if any(
        each.problem.yard != baseline.problem.yard and each.status != "optimal" for each in answers
    ):
        st.caption(
            _("For another yard length this is a cautious estimate. A new plan may do better.")
        )


def _show_answer(work: Work, comparison: Comparison) -> None:
    show_side_by_side(comparison, _("The plan as it is"), _("With the change"), "what_if")
    after = comparison.after
    scenario = work.scenario.taking(after)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if st.button(_("Make this the plan"), type="primary", icon=":material/check:"):
            work.adopt(after)
            st.switch_page("pages/plan.py")
        with st.container():
            save_box(work, scenario, "save_what_if")


def _ask_sweep(work: Work, baseline: Result) -> None:
    problem, titles = baseline.problem, _setting_titles()
    setting: Setting = st.radio(
        _("Vary"), list(titles), format_func=titles.__getitem__, key="setting"
    )
    keys, bay = set(), problem.yard.bays[0]
    if setting == "priority":
        keys, step = _choose_blocks(work, baseline), typical_priority(problem) / 2
        suggested = [Decimal(0), 8 * step, step]
    elif setting == "yard-length":
        if len(problem.yard.bays) > 1:
            bay = st.selectbox(_("Bay"), problem.yard.bays, format_func=lambda each: each.name)
        step = Decimal(f"{bay.length / 50:.1g}") + 0
        suggested = [bay.length, bay.length + 6 * step, step]
    else:
        step = Decimal(f"{typical_priority(problem) / 30:.1g}") + 0
        suggested = [Decimal(0), 6 * step, step]
    ends: list[Decimal] = []
    for place, label, value in zip(
        st.columns(3), (_("From"), _("To"), _("Step")), suggested, strict=True
    ):
        with place:
            key = work.key(f"sweep_{setting}_{problem.yard.bays.index(bay)}_{len(ends)}")
            ends.append(amount_input(label, value, key, most=MAX_SCORE))
    locked = work.scenario.held - keys

    def task(job: Job) -> Swept:
        values = steps(*ends)
        points = sweep(
            baseline,
            setting,
            values,
            blocks=keys,
            bay=bay.name,
            locked=locked,
            on_progress=job.count,
            stop=job.stopping,
        )
        return Swept(setting, points, len(values))

    if st.button(
        _("Run the sweep"), type="primary", width="stretch", disabled=work.job is not None
    ):
        work.start(_("Sweep"), task, lambda found: work.answers.sweep.put(found, baseline))


def _setting_titles() -> dict[Setting, str]:
    return {
        "yard-length": _("Yard length (m)"),
        "priority": _("Priority"),
        "compression-cost": _("Cost of a day of compression"),
    }


def _show_sweep(work: Work, baseline: Result) -> None:
    if (found := work.answers.sweep.get(baseline)) is None:
        st.subheader(_("How much would it take?"), anchor=False)
        st.write(
            _(
                "A sweep runs one what-if for each value, and plots outsourcing and "
                "compression against it."
            )
        )
        return
    setting, points = found.setting, found.points
    if len(points) < found.asked:
        text = _("Partial: {done} of {count} points were finished before the stop.")
        st.info(text.format(done=len(points), count=found.asked))
    key = f"point_{id(points)}_{current_language()}"
    figure = sweep_chart(points, _setting_titles()[setting])
    clickable_chart(figure, "sweep_chart", lambda number: st.session_state.update({key: number}))
    _caution(baseline, [point.result for point in points if point.result])
    say(f"{plain(point.value)}: {point.message}" for point in points if point.result is None)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        number = st.selectbox(
            _("Open a point as a plan"),
            [n for n, point in enumerate(points) if point.result],
            None,
            format_func=lambda n: plain(points[n].value),
            placeholder=_("Type or click one"),
            key=key,
            width=240,
        )
        download("CSV", lambda: sweep_csv(points), "megablock_sweep.csv")
    if number is not None and (chosen := points[number].result):
        _show_answer(work, compare(baseline, chosen))
