"""The `what-if` command."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from megablock.analysis.comparison import Comparison
from megablock.analysis.what_if.asking import what_if
from megablock.analysis.what_if.break_evens import close_calls
from megablock.analysis.what_if.length import length_needed
from megablock.analysis.what_if.questions import Question
from megablock.analysis.what_if.trade_off import trade_off
from megablock.cli import flags as opt
from megablock.cli.as_json import changes_json, close_calls_json, print_json, result_json
from megablock.cli.commands import baseline_of
from megablock.cli.list_options import closure_of, option, with_list_options
from megablock.cli.outputs import expect_output
from megablock.cli.showing import say_findings, write_comparison
from megablock.cli.terminal import note, progress_bar, say
from megablock.model import InputError, Problem
from megablock.model.units import exact
from megablock.reading.block_list import read_blocks
from megablock.wording import what_ifs
from megablock.wording.findings import change_table

Names = Annotated[list[str] | None, option("NAME", "A block or a whole ship; repeatable.")]


@with_list_options
def what_if_command(
    problem: Problem,
    file: Path,
    plan: opt.Baseline = None,
    priority: Annotated[list[str] | None, option("NAME=VALUE", "Of a block or a ship.")] = None,
    keep: Names = None,
    outsource: Names = None,
    lift_rule: Names = None,
    slip: Annotated[list[str] | None, option("NAME=DAYS", "A block or a ship is later.")] = None,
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
    files = {"the block list": file, "the plan": plan}
    files |= {f"added list {number}": path for number, path in enumerate(add or (), start=1)}
    expect_output(out, files)
    expect_output(changes, files | {"the new plan": out}, [".csv"])
    question = Question(
        priorities=_pairs("--priority", priority),
        keep=keep or (),
        outsource=outsource or (),
        lift_rule=lift_rule or (),
        slips=_pairs("--slip", slip),
        cancel=cancel or (),
        add=[block for path in add or () for block in read_blocks(path, note)],
        close=map(closure_of, close or ()),
        lengths=_pairs("--length", [each if "=" in each else f"={each}" for each in length or ()]),
        compression_cost=cost,
    )
    if [question != Question(), at_most is not None, ask_trade_off, ask_close_calls].count(
        True
    ) != 1:
        raise InputError("Give some changes, or else one of --at-most, --trade-off, --close-calls.")
    if (out or changes) and (ask_trade_off or ask_close_calls):
        raise InputError("--out and --changes need a question that one plan answers.")
    baseline = baseline_of(problem, plan, fact, time_limit=time_limit, seed=seed, workers=workers)
    how: dict[str, Any] = {"locked": lock or (), "workers": workers, "effort": effort}

    if ask_close_calls:
        with progress_bar() as show:
            calls = close_calls(
                baseline, on_progress=lambda n, of: show(n / of, f"{n}/{of}"), **how
            )
        if as_json:
            print_json({"close_calls": close_calls_json(calls)})
        for in_house in () if as_json else (False, True):
            say_findings(what_ifs.close_call_table(problem, calls, in_house))
    elif ask_trade_off:
        with progress_bar() as show:
            curve = trade_off(baseline, on_progress=lambda n, of: show(n / of, f"{n}/{of}"), **how)
        if as_json:
            print_json({"trade_off": list(map(result_json, curve))})
        else:
            say(what_ifs.trade_off_sentence(curve), "")
            say_findings(what_ifs.trade_off_table(curve))
    else:
        if at_most is None:
            comparison = what_if(baseline, question, **how)
            sentence = what_ifs.answer_sentence(question.describe(problem), comparison)
            more = {
                "effect": comparison.effect,
                "gain_without_change": comparison.gain_without_change,
            }
        else:
            needed = length_needed(baseline, at_most, bay=of_bay, **how)
            comparison, sentence = needed.comparison, what_ifs.length_sentence(at_most, needed)
            more = {name: getattr(needed, name) for name in ("length", "more", "too_short")}
        write_comparison(comparison, out, changes, file)
        _tell(sentence, comparison, more if as_json else None)


def _tell(sentence: str, comparison: Comparison, more_json: dict[str, Any] | None) -> None:
    if comparison.after.stopped:
        note("The search was stopped, and this is the best that it had found.")
    if more_json is not None:
        told = {"answer": sentence, **more_json, "before": result_json(comparison.before)}
        print_json(
            result_json(comparison.after) | told | {"changes": changes_json(comparison.changes)}
        )
        return
    effect = None if comparison.effect is None else what_ifs.effect_sentence(comparison)
    apart = what_ifs.control_sentence(comparison.before, comparison.control)
    say(*filter(None, (sentence, effect, apart)), "")
    say_findings(change_table(comparison.changes))


def _pairs(flag: str, texts: list[str] | None) -> dict[Any, Any]:
    pairs = [text.rpartition("=") for text in texts or ()]
    if wrong := next((value for _name, equals, value in pairs if not equals), None):
        raise InputError(f"{flag} '{wrong}' must look like NAME=VALUE.")
    return {name.strip(): exact(value) for name, _equals, value in pairs}
