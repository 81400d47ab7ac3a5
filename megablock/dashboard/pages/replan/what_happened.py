"""Step 2: tick off what started, what left and what is late."""

from dataclasses import replace
from functools import reduce

import streamlit as st

from megablock.analysis.what_if.questions import MAX_SLIP_DAYS, Question
from megablock.dashboard.pages.replan.missed import replan_the_week
from megablock.dashboard.parts.grids import as_rows, grid
from megablock.dashboard.parts.number_fields import number_field
from megablock.dashboard.parts.widgets import say
from megablock.dashboard.state.work import Work
from megablock.model import N_, Day, Key, Problem, _
from megablock.model.changes import describe_stay
from megablock.model.fields import BLOCK_FIELDS, WIDE_FIELDS, YES_OR_NO, Field
from megablock.model.language import current_language
from megablock.model.naming import Name
from megablock.planning.facts import Fact
from megablock.planning.scenario import Scenario
from megablock.planning.ticking import Due, Row, Tick, confirmations, rows_to_tick
from megablock.reading.typed_tables import Rows, read_rows

_STATE = BLOCK_FIELDS["state"]
_CHOICES = ("not started", "standing", "erected", "contracted", "cancelled")
_SHOWN = (Field("block", "text", N_("Block")), Field("plan", "text", N_("The plan said")))
_ASKED = {
    "state": replace(_STATE, words={name: _STATE.words[name] for name in _CHOICES}),
    "leaves": Field("leaves", "day", N_("Erection day")),
    "started_on": BLOCK_FIELDS["started_on"],
    "spot": BLOCK_FIELDS["spot"],
    "bay": Field("bay", "text", N_("Bay")),
    "position": BLOCK_FIELDS["position"],
    "position_across": BLOCK_FIELDS["position_across"],
    "rotated": replace(BLOCK_FIELDS["rotated"], words=YES_OR_NO),
}
_SOURCE = Field("source", "text", N_("Filled in from"))
_PLAN_SAID: dict[Due, str] = {
    "to leave": N_("leaves on {finish}"),
    "to start": N_("to start at {spot}"),
    "to decide": N_("outsource; decide by {day}"),
    "standing": N_("stands until {finish}"),
    "asked for": "{spot}",
}


def show(work: Work) -> None:
    week = work.forms.week
    assert week.today is not None
    base = work.last_week.on(week.today)
    settled = base.settled()
    st.write(
        _(
            "The table is filled in as planned. Double-click a cell to change what went "
            "otherwise.  \n"
            "For a late block, choose *still stands*, and give its new erection day. "
            "For one that has *not started*, you may give a later start or erection day."
        )
    )
    say(week.notices)
    table, below = st.container(), st.container()
    labels = {b.key: b.label for b in (*settled.problem.blocks, *settled.problem.set_aside)}
    with below.container(horizontal=True, vertical_alignment="bottom"):
        go = st.container(width="content")
        week.also = st.multiselect(
            _("Something happened to another block"),
            labels,
            [key for key in week.also if key in labels],
            format_func=labels.__getitem__,
            placeholder=_("Type its name"),
            key=work.key(f"also_{week.number}"),
            width=360,
        )
        _postpone(work, settled.problem)
    rows = rows_to_tick(settled, week.also)
    with table:
        facts, decided = _ask(work, base, rows, week.today)
        told = base.with_facts(facts)
        now = told.settled()
        say(str(note) for note in now.notes if not note.routine)
        decided = Question(slips=week.postponed).followed_by(decided)
        if decided != Question():
            decided.applied_to(now.problem)  # a day that cannot be is told of at once
            say([_("You decide that {what}.", what=decided.describe(now.problem))])
    if week.replan is not None and work.draft is None:
        below.caption(_("Something has changed since you re-planned, so re-plan again."))
    facts += confirmations(now, {row.block.key for row in rows})

    if go.button(
        _("That is what happened: re-plan"),
        type="primary",
        icon=":material/event_repeat:",
        disabled=work.job is not None,
    ):
        replan_the_week(work, facts, decided)


def _postpone(work: Work, problem: Problem) -> None:
    week = work.forms.week
    to_come = [b for b in problem.blocks if not problem.status(b).has_left]
    names: dict[Name, str] = {b.ship: b.ship for b in to_come if b.ship}
    names |= {block.key: block.label for block in to_come}
    week.postponed = {name: days for name, days in week.postponed.items() if name in names}
    with (
        st.popover(_("Postpone a block or a ship"), icon=":material/update:"),
        st.form(f"postpone_{week.number}", border=False, width=320),
    ):
        name = st.selectbox(
            _("Block or ship"), names, None, format_func=names.__getitem__, placeholder=_("Choose")
        )
        about = _("0 takes it back.")
        days = number_field(_("Days later"), 7, "days_later", 0, MAX_SLIP_DAYS, True, help=about)
        if st.form_submit_button(_("Postpone")) and name is not None and days is not None:
            week.postponed = {n: d for n, d in (week.postponed | {name: int(days)}).items() if d}


def _ask(work: Work, base: Scenario, rows: list[Row], today: Day) -> tuple[list[Fact], Question]:
    """The facts and decisions in the rows that the planner has changed."""
    week, problem = work.forms.week, base.settled().problem
    if not rows:
        st.info(_("No block was due to start or to leave."))
        return [], Question()
    unasked = ("bay",) * (not problem.yard.has_named_bays) + WIDE_FIELDS * (
        not problem.yard.has_wide_bays
    )
    unasked += ("spot",) * (not problem.yard.spots)
    asked = {name: field for name, field in _ASKED.items() if name not in unasked}
    keys: list[Key] = [row.block.key for row in rows]
    filled = as_rows(
        [getattr(Tick.of(row.block, problem.yard), name) for name in asked] for row in rows
    )
    key = work.key(f"ticks_{week.number}_{today}_{hash(tuple(keys))}_{current_language()}")
    if key not in st.session_state or key not in work.forms.table_seeds:
        work.forms.table_seeds[key] = tuple(
            (
                row.block.label,
                _plan_said(row, problem),
                *week.ticks.get(k, cells),
                _source(row),
            )
            for k, row, cells in zip(keys, rows, filled, strict=True)
        )
    edited, numbers = grid(
        [*_SHOWN, *asked.values(), _SOURCE],
        work.forms.table_seeds[key],
        key,
        read_only=("block", "plan", "source"),
        num_rows="fixed",
        height=350 if len(rows) > 10 else "auto",
    )
    answers: Rows = tuple(cells[len(_SHOWN) : -1] for cells in edited)
    changed = [n for n, cells in enumerate(answers) if cells != filled[n] and cells[0]]
    week.ticks = {keys[n]: answers[n] for n in changed}
    typed = tuple(answers[n] for n in changed)
    values = read_rows(asked, typed, problem.dated, [numbers[n] for n in changed])
    ticks = [(Tick(**row), rows[n].block) for n, row in zip(changed, values, strict=True)]
    later = week.postponed
    decided = (
        t.as_question(b, today, later.get(b.key, 0) + later.get(b.ship, 0)) for t, b in ticks
    )
    return [t.as_fact(b, today, problem.yard) for t, b in ticks], reduce(
        Question.and_also, decided, Question()
    )


def _plan_said(row: Row, problem: Problem) -> str:
    if row.planned is None:
        return _("added to the list")
    text = _(_PLAN_SAID[row.due])
    return text.format(
        finish=row.planned.block.finish,
        spot=describe_stay(row.planned, problem.yard),
        day=problem.aim.decide_by(row.block),
    )


def _source(row: Row) -> str:
    if row.block.status().is_assumed:
        return _("the plan")
    return _("the list, or you") if row.block.state else ""
