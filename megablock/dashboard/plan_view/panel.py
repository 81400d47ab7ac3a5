"""The panel of the chosen block: its facts, why it is out or waits, and what can be done."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

import streamlit as st

from megablock.analysis.what_if.break_evens import CloseCall, Outsourcing, close_calls, explain
from megablock.analysis.what_if.questions import Question
from megablock.charts.scene import SIGNS, Stance, stance_of
from megablock.dashboard.parts.number_fields import day_input, number_field
from megablock.dashboard.parts.widgets import complain, say
from megablock.dashboard.plan_view import actions
from megablock.dashboard.plan_view.explanations import explained, waits_of
from megablock.dashboard.state.jobs import Job
from megablock.dashboard.state.work import Work
from megablock.model import ConflictError, Placement, Problem, _, plain
from megablock.model.changes import describe_place
from megablock.model.fields import title
from megablock.model.language import current_language
from megablock.model.place import Place
from megablock.model.spots import placed_by_spots
from megablock.planning.missed_windows import CHOICES, missed_window
from megablock.solver import Result
from megablock.wording.answers import keep_sentence
from megablock.wording.findings import break_even_range, certainty, labels
from megablock.wording.weekly_tables import in_words
from megablock.wording.what_ifs import close_call_sentence

POLL_SECONDS = 0.5
PAUSE_SECONDS = 0.6  # before a search begins, so that clicking about stays quick


def show_panel(work: Work, result: Result) -> None:
    form = work.forms.board
    if (placement := result.plan.by_key.get(form.selected or ("", ""))) is None:
        work.think(None)
        return
    stance = stance_of(result.problem, placement, work.locked)
    with st.container(border=True, gap="xsmall", key="panel"):
        with st.container(horizontal=True, vertical_alignment="center", key="headline_block"):
            st.text(placement.block.label, width="stretch")
            st.button(_("Close"), type="tertiary", on_click=form.select, args=[None])
        if form.refused is not None:
            complain(form.refused, _("That change was not made."))
            form.refused = None
        with st.container(key="details", gap="xsmall"):
            say(_facts(work, result.problem, placement, stance))
            if not work.faults:
                say(_why(work, result, placement))
        if not work.faults and not placement.block.standing and stance != "contracted":
            _buttons(work, result, placement)
            _break_even(work, result, placement)
            _place_form(work, result.problem, placement)
        if placement.in_house and stance != "erected":
            _mark_form(work, placement)


def _facts(work: Work, problem: Problem, placement: Placement, stance: Stance) -> Iterator[str]:
    block = placement.block
    if stance in SIGNS:
        yield f"{SIGNS[stance][0]} {_(SIGNS[stance][1])}"
    elif block.key in work.scenario.by_hand and placement.in_house:
        yield _("Placed by hand")
    unit = problem.aim.unit
    if placement.in_house:
        yield f"{_('Position')}: {describe_place(placement, problem.yard)}"
        yield f"{_('Start')}: {placement.start}"
    else:
        yield _("Outsourced")
    yield f"{title('finish')}: {block.finish}"
    if not block.standing:
        yield f"{title('earliest_start')}: {block.earliest_start}"
        yield f"{title('latest_start')}: {block.latest_start}"
    yield f"{_('Size')}: {problem.yard.size_of(block)} m"
    if block.weight:
        yield f"{title('weight')}: {Decimal(plain(block.weight)):,}"
    yield f"{_(unit.worth)}: {unit.amount(problem.aim.worth(block))}"
    if problem.yard.needs_road(block):
        yield _("It leaves by transporter, so it has to stand beside a road.")
    if unit.currency and not block.standing:
        yield f"{_('Cost of a day of compression')}: {unit.amount(problem.aim.day_cost(block))}"
    if block.rule:
        yield f"{title('rule')}: {in_words('rule', block.rule)}"
    if block.state not in (None, "contracted", "erected"):
        yield f"{title('state')}: {in_words('state', block.state)}"
    day = problem.aim.decide_by(block)
    if stance != "contracted" and not placement.in_house and day is not None:
        yield f"{title('decide_by')}: {day}"


def _why(work: Work, result: Result, placement: Placement) -> Iterator[str]:
    if placement.compression:
        yield f"{_('Compression days')}: {placement.compression}"
        yield f"{_('Held up by')}: {waits_of(work, result)[placement.block.key]}"
    if not placement.in_house:
        yield str(work.handout(result).reasons.why_out(placement.block))

    if at_risk := next(
        (r for r in work.handout(result).risk.blocks if r.block.key == placement.block.key), None
    ):
        yield f"{_('Chance of being stranded')}: {at_risk.chance:.0%}"
        yield f"{_('Days to spare')}: {at_risk.spare_days} ({at_risk.after.label})"


def _mark_form(work: Work, placement: Placement) -> None:
    marks, block = actions.risk_marks(), placement.block
    now = block.late_risk or ""
    chosen = st.selectbox(
        _("Blocks like it leave late"),
        marks,
        list(marks).index(now),
        format_func=marks.__getitem__,
        key=work.key(f"late_risk_{abs(hash(block.key))}_{now}"),
        disabled=bool(actions.obstacle(work)),
    )
    if chosen != now:
        actions.mark(work, {block.key}, chosen)
        st.rerun()


def _buttons(work: Work, result: Result, placement: Placement) -> None:
    block, barred = placement.block, bool(actions.obstacle(work))
    key, locked = block.key, block.key in work.locked
    with st.container(horizontal=True, gap="xsmall", key="actions"):
        if missed := missed_window(result.problem, block):
            for choice, question in missed.choices.items():
                if not question.outsource and st.button(_(CHOICES[choice]), disabled=barred):
                    actions.make_room(work, result, question, ask_first=True)
        elif block.rule:
            if st.button(_("Lift the rule"), disabled=barred):
                actions.lift_rule(work, result, key)
                st.rerun()
        elif st.button(
            _("Keep"),
            help=_("Build it in-house, whatever else has to go out."),
            disabled=barred or (locked and not placement.in_house),
        ):
            actions.keep(work, result, key)
            st.rerun()
        st.button(
            _("Send out"),
            on_click=actions.place,
            args=(work, result.problem.place(block)),
            disabled=barred or locked or not placement.in_house or block.rule == "in-house",
        )
        st.button(
            _("Unlock") if locked else _("Lock"),
            on_click=actions.toggle_lock,
            args=(work, key),
            disabled=barred,
        )
        st.button(_("What if"), on_click=actions.ask_what_if, args=(work, key), disabled=barred)


def _break_even(work: Work, result: Result, placement: Placement) -> None:
    """It takes a search, which runs beside the page and ends when another block is chosen."""
    key, held, pricing = placement.block.key, work.scenario.held, work.scenario.options.pricing
    told = work.answers.prices.made_by(dict, result, current_language(), held, pricing)
    known = explained(work, result).get(key)
    if (
        key in told
        or work.job is not None
        or (placement.in_house and (placement.block.rule or key in held))
    ):
        work.think(None)
        with st.container(key="price"):
            say([told.get(key, "")])
        return

    keeping = actions.gentle_task(work, result, Question(keep=[key]))
    can_be_kept = not (placement.block.rule or key in work.locked)

    def task(job: Job) -> None:
        if job.is_stopped_within(PAUSE_SECONDS):
            return
        options = {"only": {key}, "locked": held - {key}, "stop": job.stopping}
        if placement.in_house:
            text = _price_of_staying(result.problem, close_calls(result, **options))  # type: ignore[arg-type]
        else:
            found = [known] if known else explain(result, **options).outsourced  # type: ignore[arg-type]
            text = _price_of_coming_in(result.problem, found[0]) if found else ""
            if found and found[0].break_even_priority is not None and can_be_kept:
                with suppress(ConflictError):  # pressing Keep then says why
                    text += f" {keep_sentence(keeping(job))}"
        if not job.stopping():
            told[key] = text

    if job := work.think((id(told), key), task):
        _await_price(job)


@st.fragment(run_every=POLL_SECONDS)
def _await_price(job: Job) -> None:
    if job.error is not None:
        complain(job.error)
    elif job.finished() and not job.stopping():
        st.rerun()
    else:
        st.container(key="awaited_price").caption(_("Working out its break-even…"))


def _price_of_coming_in(problem: Problem, told: Outsourcing) -> str:
    if told.break_even_priority is None:
        return f"{_(problem.aim.unit.break_even)}: {certainty(problem, told)}."
    value = problem.aim.unit.amount(told.break_even_priority)
    return f"{_(problem.aim.unit.break_even)}: {value} ({certainty(problem, told)})."


def _price_of_staying(problem: Problem, calls: list[CloseCall]) -> str:
    if not calls:
        return ""
    [call] = calls
    if call.gain:
        return close_call_sentence(problem, calls)
    if call.break_even_priority <= 0:
        return _("It stays in-house whatever it is worth: no other block wants its ground.")
    return _(
        "{title}: {value} ({certainty}). Below that it goes out, and lets in: {blocks}.",
        title=_(problem.aim.unit.break_even),
        value=problem.aim.unit.amount(call.break_even_priority),
        certainty=break_even_range(problem, call),
        blocks=labels(call.swaps) or _("none"),
    )


def _place_form(work: Work, problem: Problem, placement: Placement) -> None:
    """What a drag does, from the keyboard."""
    block, names = placement.block, [each.name for each in problem.yard.bays]
    state = abs(hash((block.key, placement.spot)))
    box = st.expander(_("Type its place"), key="typing_place", on_change="rerun")
    if not box.open:
        return
    with box, st.form("place", border=False):
        bay, spot = names[0], None
        if labels := [s.label for own in problem.yard.spots_by_bay.values() for s in own]:
            spot = st.selectbox(
                _("Spot"), labels, None, key=f"spot_{state}", placeholder=_("Or give the metres")
            )
        if len(names) > 1:
            bay = st.selectbox(
                _("Bay"), names, names.index(placement.bay or bay), key=f"bay_{state}"
            )
        position = number_field(_("Position (m)"), placement.position or 0, f"position_{state}")
        across: Decimal | None = Decimal(0)
        rotated = False
        if problem.yard.has_wide_bays:
            across = number_field(
                title("position_across"), placement.position_across or 0, f"across_{state}"
            )
            rotated = st.checkbox(title("rotated"), placement.rotated, key=f"rotated_{state}")
        day = block.earliest_start if placement.start is None else placement.start
        start = day_input(_("Start"), day, problem.dated, f"start_{state}")
        barred = bool(actions.obstacle(work)) or block.key in work.locked
        is_asked = st.form_submit_button(_("Place it there"), disabled=barred)
        if is_asked and position is not None and across is not None and start is not None:
            place = problem.yard.fitted(Place(bay, round(position, 3), round(across, 3), rotated))
            if spot:
                wanted = replace(block, spot=spot, bays=(), started_on=start)
                if rotated != placement.rotated:
                    wanted = replace(wanted, rotated="yes" if rotated else "no")
                others = work.result.plan.in_house if work.result else ()
                place = placed_by_spots(problem.yard, {0: wanted}, others)[0].place or place
            actions.place(work, problem.placed(block, place, start))
            st.rerun()
