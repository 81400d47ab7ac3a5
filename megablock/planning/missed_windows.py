"""A block that has not started by its latest start need not go out."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count
from typing import Literal

from megablock.analysis.comparison import Comparison
from megablock.analysis.what_if.questions import Question
from megablock.model import N_, Block, Problem, ordinal, shifted

Choice = Literal["start late", "postpone", "send out"]

CHOICES: dict[Choice, str] = {
    "start late": N_("Start it late"),
    "postpone": N_("Postpone its erection"),
    "send out": N_("Send it out"),
}
LEAST_WINDOW_DAYS = 2


@dataclass(frozen=True)
class MissedWindow:
    """Each of its `choices` can be `decided` in `Scenario.replanned`, or asked as a what-if."""

    block: Block
    choices: Mapping[Choice, Question]


def missed_windows(replan: Comparison) -> tuple[MissedWindow, ...]:
    """The blocks that a re-plan sent out only because their latest start has passed."""
    gone = (
        c.block for c in replan.changes if c.kind == "went out" and c.block.rule != "outsourced"
    )
    return tuple(filter(None, (missed_window(replan.after.problem, block) for block in gone)))


def missed_window(problem: Problem, block: Block) -> MissedWindow | None:
    today, key = problem.as_of, block.key
    if today is None or ordinal(block.earliest_start) >= ordinal(today):
        return None
    is_settled = block.status().is_called_off or block.standing
    if is_settled or problem.start_window(block) or not problem.yard.bays_for(block):
        return None
    # Either way it gets a window as wide as it had, from today, within a third of its days.
    had = ordinal(block.latest_start) - ordinal(block.earliest_start)
    slack = min(had, (ordinal(block.finish) - ordinal(block.earliest_start)) // 3)
    days = [shifted(today, n) for n in range(ordinal(block.finish) - ordinal(today))]
    working = [day for day in days if problem.yard.calendar.is_working(day)]
    working = working[: 1 + min(max(slack, LEAST_WINDOW_DAYS), len(working) // 3)]
    choices: dict[Choice, Question] = {}
    if working:
        choices["start late"] = Question(start_by={key: working[-1]})
    first = next(
        day for day in (shifted(today, n) for n in count()) if problem.yard.calendar.is_working(day)
    )
    days_later = ordinal(first) - ordinal(block.earliest_start)
    choices["postpone"] = Question(
        slips={key: days_later},
        keep=[key],
        start_by={key: shifted(first, slack)} if slack < had else {},
    )
    choices["send out"] = Question(outsource=[key])
    return MissedWindow(block, choices)
