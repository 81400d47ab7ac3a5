"""The `what-if` command."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from megablock.analysis.comparison import Comparison, compare
from megablock.analysis.what_if.asking import gentle_what_if, what_if
from megablock.analysis.what_if.break_evens import close_calls
from megablock.analysis.what_if.length import length_needed
from megablock.analysis.what_if.questions import Question
from megablock.analysis.what_if.trade_off import trade_off
from megablock.cli import flags as opt
from megablock.cli.as_json import (
    close_calls_json,
    comparison_json,
    print_json,
    result_json,
)
from megablock.cli.commands import baseline_of
from megablock.cli.list_options import closure_of, columns_of, option, pairs_of, with_list_options
from megablock.cli.outputs import Paths, expect_output
from megablock.cli.showing import say_findings, write_comparison
from megablock.cli.terminal import note, progress_bar, say
from megablock.model import InputError, Problem
from megablock.reading.block_list import read_blocks
from megablock.reading.priorities import read_priorities
from megablock.reading.tables.days import read_day
from megablock.reading.understanding import Priorities
from megablock.wording import what_ifs
from megablock.wording.answers import (
    answer_sentence,
    control_sentence,
    effect_sentence,
    gentle_is_better,
    pays_anyway,
)
from megablock.wording.findings import comparison_table

Names = Annotated[list[str] | None, option("NAME", "A block or a whole ship; repeatable.")]


@with_list_options
def what_if_command(
    problem: Problem,
    file: Path,
    priorities: Priorities | None,
    column: list[str] | None,
    plan: opt.Baseline = None,
    priority: Annotated[list[str] | None, option("NAME=VALUE", "Of a block or a ship.")] = None,
    priorities_from: Annotated[
        Path | None, option("FILE", "A table of blocks and their new priorities.")
    ] = None,
    keep: Names = None,
    outsource: Names = None,
    lift_rule: Names = None,
    slip: Annotated[list[str] | None, option("NAME=DAYS", "A block or a ship is later.")] = None,
    start_by: opt.StartBy = None,
    cancel: Names = None,
    add: Annotated[list[Path] | None, option("FILE", "A list of further blocks.")] = None,
    close: Annotated[list[str] | None, option("GROUND", "More closed ground, as --closed.")] = None,
    length: Annotated[list[str] | None, option("[BAY=]METRES", "Another length.")] = None,
    cost: Annotated[str | None, option("COST", "Another cost of a day of compression.")] = None,
    at_most: Annotated[
        int | None, option("N", "Ask: how long a yard to outsource at most N?")
    ] = None,
    of_bay: Annotated[str, option("NAME", "The bay to lengthen, for --at-most.")] = "",
    ask_trade_off: Annotated[
        bool, Option("--trade-off", help="Ask: how much compression for each block fewer?")
    ] = False,
    ask_close_calls: Annotated[
        bool, Option("--close-calls", help="Ask: which blocks are near to changing sides?")
    ] = False,
    lock: Annotated[list[str] | None, option("NAME", "A block that must stay; repeatable.")] = None,
    gentle: Annotated[
        bool, Option("--gentle", help="Work out and write only the plan with few changes.")
    ] = False,
    change_cost: opt.ChangeCost = None,
    frozen_days: Annotated[int, Option(help="Few changes: hold the next days still.")] = 0,
    effort: opt.EffortTimes = 1,
    fact: opt.Facts = None,
    time_limit: opt.TimeLimit = None,
    seed: opt.Seed = 0,
    workers: opt.Workers = None,
    out: opt.Out = None,
    changes: opt.Changes = None,
    as_json: opt.Json = False,
) -> None:
    """Try one or more changes on a plan, or ask what it takes to outsource less."""
    files = {"the block list": file, "the plan": plan, "the file of priorities": priorities_from}
    files |= {f"added list {number}": path for number, path in enumerate(add or (), start=1)}
    expect_output(out, files)
    expect_output(changes, files | {"the new plan": out}, [".csv"])
    from_file: Any = priorities_from and read_priorities(
        priorities_from, problem, columns=columns_of(column), priorities=priorities, on_notice=note
    )
    question = Question(
        priorities={**(from_file or {}), **pairs_of("--priority", priority)},
        start_by=pairs_of("--start-by", start_by, read_day),
        keep=keep or (),
        outsource=outsource or (),
        lift_rule=lift_rule or (),
        slips=pairs_of("--slip", slip),
        cancel=cancel or (),
        add=[block for path in add or () for block in read_blocks(path, note)],
        close=map(closure_of, close or ()),
        lengths=pairs_of(
            "--length", [each if "=" in each else f"={each}" for each in length or ()]
        ),
        compression_cost=cost,
    )
    is_a_change = question != Question() or priorities_from is not None
    if [is_a_change, at_most is not None, ask_trade_off, ask_close_calls].count(True) != 1 or (
        gentle and not is_a_change
    ):
        raise InputError("Give some changes, or else one of --at-most, --trade-off, --close-calls.")
    if (out or changes) and (ask_trade_off or ask_close_calls):
        raise InputError("--out and --changes need a question that one plan answers.")
    baseline = baseline_of(problem, plan, fact, time_limit=time_limit, seed=seed, workers=workers)
    how: dict[str, Any] = {"locked": lock or (), "workers": workers, "effort": effort}

    if ask_close_calls:
        with progress_bar(problem.yard) as show:
            calls = close_calls(
                baseline, on_progress=lambda n, of: show(n / of, f"{n}/{of}"), **how
            )
        if as_json:
            print_json({"close_calls": close_calls_json(calls)})
        for in_house in () if as_json else (False, True):
            say_findings(what_ifs.close_call_table(problem, calls, in_house))
    elif ask_trade_off:
        with progress_bar(problem.yard) as show:
            curve = trade_off(baseline, on_progress=lambda n, of: show(n / of, f"{n}/{of}"), **how)
        if as_json:
            print_json({"trade_off": list(map(result_json, curve))})
        else:
            say(what_ifs.trade_off_sentence(curve), "")
            say_findings(what_ifs.trade_off_table(curve))
    elif at_most is not None:
        with progress_bar(problem.yard) as show:
            needed = length_needed(baseline, at_most, bay=of_bay, on_progress=_share(show), **how)
        _finish(needed.comparison, out, changes, file)
        sentence = what_ifs.length_sentence(at_most, needed)
        if as_json:
            more = {name: getattr(needed, name) for name in ("length", "more", "too_short")}
            print_json(_json(sentence, needed.comparison) | more)
        else:
            say(sentence, *map(str, needed.comparison.notes), "")
            say_findings(comparison_table(needed.comparison))
    else:
        how |= {"change_cost": change_cost, "frozen_days": frozen_days}
        with progress_bar(problem.yard) as show:
            ask = gentle_what_if if gentle else what_if
            answer = ask(baseline, question, on_progress=_share(show), **how)
        _finish(answer, out, changes, file)
        if as_json:
            print_json(_answer_json(question.describe(problem), answer))
        else:
            _say_answer(question, answer, bool(out or changes))


def _share(show: Callable[[float, str], object]) -> Callable[[int, int], object]:
    return lambda done, total: show(done / total, "")


def _finish(comparison: Comparison, out: Paths, changes: Paths, file: Path) -> None:
    """Its notes are told with the plan that they belong to."""
    write_comparison(comparison, out, changes, file)
    if comparison.after.stopped:
        note("The search was stopped, and this is the best that it had found.")


def _json(sentence: str, comparison: Comparison) -> dict[str, Any]:
    told = {"answer": sentence, "before": result_json(comparison.before)}
    return comparison_json(comparison) | told


def _answer_json(asked: str, answer: Comparison) -> dict[str, Any]:
    gentle = answer.gentle or answer
    return _json(answer_sentence(asked, answer), answer) | {
        "effect": answer.effect,
        "gain_without_change": answer.gain_without_change,
        "gentle": _json(answer_sentence(asked, gentle), gentle),
    }


def _say_answer(question: Question, answer: Comparison, was_written: bool) -> None:
    asked, gentle = question.describe(answer.before.problem), answer.gentle or answer

    def say_gentle() -> None:
        remarks = filter(None, (pays_anyway(gentle), *map(str, gentle.notes)))
        say(answer_sentence(asked, gentle), *remarks, "")
        say_findings(comparison_table(gentle))

    anyway = control_sentence(compare(answer.before, answer.control or answer.before))
    if answer.gentle is None:
        say_gentle()
        if anyway:
            say(anyway)
        return
    effect, afresh = effect_sentence(answer), answer_sentence(asked, answer)
    more = gentle_is_better(answer), anyway
    if question.is_about_capacity:
        say(*filter(None, (effect, afresh, *more)), "", "With few changes:")
        say_gentle()
    else:
        say_gentle()
        say("Planned afresh:", *filter(None, (afresh, effect, *more)))
    if was_written:
        say("", "The changes of the plan made afresh:")
        say_findings(comparison_table(answer), "None.")
        note("The plan that was planned afresh is written. For the other, add --gentle.")
