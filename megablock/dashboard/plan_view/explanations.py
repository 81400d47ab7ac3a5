"""What is known of why blocks are out or wait, shared by the panel and the tables."""

from functools import partial

from megablock.analysis.reasons import waits
from megablock.analysis.what_if.break_evens import Outsourcing
from megablock.dashboard.state.work import Work
from megablock.model import Key
from megablock.model.language import current_language
from megablock.solver import Result


def waits_of(work: Work, result: Result) -> dict[Key, str]:
    find = partial(waits, result.problem, result.plan)
    return work.answers.waits.made_by(find, result, current_language())


def explained(work: Work, result: Result) -> dict[Key, Outsourcing]:
    return work.answers.explained.made_by(dict, result, current_language(), work.scenario.held)
