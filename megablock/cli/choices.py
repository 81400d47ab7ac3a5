"""The choices for blocks that have missed their windows, each with the flags that make it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from megablock.analysis.comparison import Comparison
from megablock.analysis.what_if.questions import Question
from megablock.cli.as_json import comparison_json
from megablock.cli.terminal import say
from megablock.model import Block, Day, InputError, Plan, ordinal
from megablock.planning.facts import Fact
from megablock.planning.missed_windows import missed_window, missed_windows
from megablock.planning.scenario import Scenario
from megablock.solver import GRACE_SECONDS, Result, TimeLimit
from megablock.wording.missed_windows import choice_sentence, other_news_sentence

MOST_TRIED = 5  # blocks, since each choice takes a re-plan
CHOICES_SHARE = 0.5  # of the time limit, in a week that has missed windows
LEAST_SECONDS = 0.05  # for the re-plan of one choice


class Tried(NamedTuple):
    choice: str
    flags: list[str]
    outcome: Comparison | None


Choices = dict[Block, list[Tried]]


def week_with_choices(
    last_week: Scenario,
    as_of: Day,
    facts: Sequence[Fact],
    decided: Question,
    limit: TimeLimit,
    workers: int | None,
) -> tuple[Scenario, Comparison, Choices]:
    """Re-plans the week, and then once for each choice, all within the one `limit`.

    On a list so long that each re-plan takes a while, a choice for which no time is left is
    offered without its outcome.
    """

    def replanned(question: Question, seconds: float | None) -> tuple[Scenario, Comparison]:
        limits = {} if seconds is None else {"time_limit": seconds}
        return last_week.replanned(as_of, facts, question, workers=workers, **limits)

    if (time_limit := limit.seconds) is None:
        scenario, week = replanned(decided, None)
        choices = tried_choices(week, lambda more: replanned(decided.followed_by(more), None)[1])
        return scenario, week, choices

    limit.prepare_solver(last_week.inputs.yard())
    kept_share = CHOICES_SHARE if _has_missed_windows(last_week, as_of, facts, decided) else 0
    began = limit.spent
    scenario, week = replanned(decided, limit.for_the_search(kept_share))
    beside_the_search = limit.spent - began - week.after.seconds
    questions = (q for each in missed_windows(week)[:MOST_TRIED] for q in each.choices.values())
    untried = sum(not question.outsource for question in questions)

    def replanned_in_time(more: Question) -> Comparison | None:
        nonlocal untried
        left, least = time_limit - limit.spent, max(LEAST_SECONDS, 2 * beside_the_search)
        seconds, untried = max(least, left / untried), untried - 1
        if seconds > left + GRACE_SECONDS and beside_the_search > GRACE_SECONDS:
            return None
        return replanned(decided.followed_by(more), seconds)[1]

    return scenario, week, tried_choices(week, replanned_in_time)


def _has_missed_windows(
    last_week: Scenario, as_of: Day, facts: Sequence[Fact], decided: Question
) -> bool:
    """Says, before the re-plan, whether a planned block will go out unless a choice is made.

    It looks only at the blocks that could have started by now, which are few in a long list.
    """

    def is_due(block: Block) -> bool:
        return ordinal(block.earliest_start) < ordinal(as_of)

    now = last_week.on(as_of).with_facts(facts)
    blocks = tuple(filter(is_due, now.inputs.blocks))
    if now.result is None or not blocks:
        return False
    plan = Plan(each for each in now.result.plan if is_due(each.block))
    so_far = replace(
        now, inputs=replace(now.inputs, blocks=blocks), result=replace(now.result, plan=plan)
    )
    try:
        problem = so_far.problem()
        known = {block.key: block for block in (*now.blocks, *problem.blocks)}
        answered = decided.keys_in(problem.only(known.values()))
    except InputError:  # the re-plan itself tells of a fault in the whole list
        return False
    planned = {each.block.key for each in plan.in_house} - answered
    return any(block.key in planned and missed_window(problem, block) for block in problem.blocks)


def tried_choices(
    week: Comparison, replan_with: Callable[[Question], Comparison | None]
) -> Choices:
    def outcome(number: int, question: Question) -> Comparison | None:
        if question.outsource:
            return week
        with suppress(InputError):  # an offer must not fail the week
            return replan_with(question) if number < MOST_TRIED else None
        return None

    return {
        missed.block: [
            Tried(choice, list(_flags(missed.block.label, question)), outcome(number, question))
            for choice, question in missed.choices.items()
        ]
        for number, missed in enumerate(missed_windows(week))
    }


def _flags(name: str, question: Question) -> Iterator[str]:
    for flag, values in (("--start-by", question.start_by), ("--postpone", question.slips)):
        for value in values.values():
            yield from (flag, f"{name}={value}")
    yield from ("--keep", name) if question.keep else ()
    yield from ("--outsource", name) if question.outsource else ()


def say_choices(before: Result, week: Comparison, missed: Choices) -> None:
    for block, choices in missed.items():
        say(f"{block.label} has not started by its latest start. It goes out, unless you choose:")
        say(f"  {other_news_sentence(block, before, week.after)}")
        for choice, flags, outcome in choices:
            words = (word if word.startswith("--") else f'"{word}"' for word in flags)
            say(f"  To {choice}: {' '.join(words)}")
            say(*([f"    {choice_sentence(block, week, outcome.after)}"] if outcome else []))
        say("")


def choices_json(missed: Choices) -> list[dict[str, Any]]:
    return [
        {
            "block": block.name,
            "ship": block.ship,
            "choices": [
                {"choice": choice, "flags": flags, "plan": outcome and comparison_json(outcome)}
                for choice, flags, outcome in choices
            ],
        }
        for block, choices in missed.items()
    ]
