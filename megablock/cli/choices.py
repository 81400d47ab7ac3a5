"""The choices for blocks that have missed their windows, each with the flags that make it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from megablock.analysis.comparison import Comparison
from megablock.analysis.what_if.questions import Question
from megablock.cli.as_json import comparison_json
from megablock.cli.terminal import say
from megablock.model import Block, InputError
from megablock.planning.missed_windows import missed_windows
from megablock.wording.missed_windows import choice_sentence

MOST_TRIED = 5  # blocks, since each choice takes a re-plan


class Tried(NamedTuple):
    choice: str
    flags: list[str]
    outcome: Comparison | None


Choices = dict[Block, list[Tried]]


def tried_choices(week: Comparison, replan_with: Callable[[Question], Comparison]) -> Choices:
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


def say_choices(week: Comparison, missed: Choices) -> None:
    for block, choices in missed.items():
        say(f"{block.label} has not started by its latest start. It goes out, unless you choose:")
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
