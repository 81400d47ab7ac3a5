"""The board of the current plan, on which the planner looks, finds, drags and locks."""

from datetime import date
from decimal import Decimal
from functools import partial

from megablock.analysis.months import opening_days, today_in
from megablock.charts.scene import Scene, View
from megablock.dashboard.board.component import Event, mount
from megablock.dashboard.board.drawing import drawing_json
from megablock.dashboard.plan_view import actions
from megablock.dashboard.state.work import Work
from megablock.model import _
from megablock.model.language import current_language
from megablock.model.place import Place
from megablock.model.units import LENGTH_DECIMALS, exact
from megablock.solver import Result
from megablock.wording.risk import spread_sentence

USUAL_HEIGHT = 480


def show_board(work: Work, result: Result) -> None:
    problem, form = result.problem, work.forms.board
    if result.revision and work.is_sound:
        problem = work.problem()  # whose yard may have been drawn anew since
    today = today_in(problem, date.today())
    opening = opening_days(problem, today)
    colours = {"ship": _("Colour: ship")} if any(block.ship for block in problem.blocks) else {}
    colours |= {"priority": _(problem.aim.unit.by_worth)}
    colours |= {} if work.faults else {"risk": _("Colour: risk")}
    colour_by = form.colour_by if form.colour_by in colours else "priority"
    risk = work.handout(result).risk if colour_by == "risk" else None
    view = View(
        colour_by=colour_by,
        chances={each.block.key: each.chance for each in risk.blocks} if risk else {},
        time_across=form.time_across,
        days_in_view=opening[1] - opening[0],
        today=today,
        locked=work.locked,
        height=USUAL_HEIGHT,
    )

    def draw() -> str:
        side = "", Scene(problem, result.plan, view), result.plan
        return drawing_json(
            [side],
            opening,
            colours=list(colours.items()),
            caption=spread_sentence(risk.lateness) if risk else "",
        )

    mount(
        "board",
        work.answers.drawing.made_by(draw, result, view, risk, problem.yard, current_language()),
        f"{work.opened} {problem.dated} {problem.as_of} {problem.yard.has_wide_bays}",
        partial(_receive, work),
        selected=form.selected,
        reveal=form.reveal,
        cannotEdit=actions.obstacle(work),
        fileName=work.handout(result).file_name(""),
    )
    form.reveal = False


def _receive(work: Work, event: Event) -> None:
    form, result = work.forms.board, work.result
    form.time_across, form.colour_by = (
        event.get("timeAcross", form.time_across),
        event.get("colour", form.colour_by),
    )
    if "block" not in event or result is None:
        return
    form.selected = key = tuple(event["block"]) if event["block"] else None
    if key is None or key not in result.plan.by_key:
        return
    problem, block = result.problem, result.plan.by_key[key].block
    if there := event.get("place"):
        bay, across = problem.yard.bays[there["bay"]], _metres(there["across"] or 0)
        place = problem.yard.fitted(
            Place(bay.name, _metres(there["position"]), across, there["rotated"])
        )
        actions.place(work, problem.placed(block, place, problem.day(there["start"])))
    elif "place" in event:
        actions.place(work, problem.place(block))
    elif event.get("lock"):
        actions.toggle_lock(work, key)


def _metres(number: float) -> Decimal:
    return round(exact(float(number)), LENGTH_DECIMALS + 1).normalize() + 0
