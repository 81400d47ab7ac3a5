"""What-ifs and break-evens beside pairs of long solves: `python -m benchmarks.what_if`.

With the word `blocks` after it, it measures only the questions about single blocks.
"""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from statistics import mean, median

import megablock
from benchmarks.bench import print_table, references, timed
from megablock import CloseCall, Problem, Question, Result
from megablock.analysis.what_if.asking import gentle_what_if
from megablock.model import Key

LONG_SECONDS, SHORT_LIST_SECONDS, LONG_EFFORT, SAMPLE = 60, 8, 12, 20
WHOLE_YARD = {
    "10 m longer": Question(lengths={"": 410}),
    "20 m longer": Question(lengths={"": 420}),
    "half the cost of compression": Question(compression_cost="0.5"),
    "double the cost": Question(compression_cost=2),
}


def baselines(problem: Problem) -> dict[str, Result]:
    return {"auto": megablock.solve(problem), "GA": megablock.solve(problem, method="ga")}


def effect_rows(plans: dict[str, Result], long: Result) -> Iterator[Sequence[object]]:
    for name, question in WHOLE_YARD.items():
        changed = megablock.solve(
            question.applied_to(long.problem), time_limit=LONG_SECONDS, seed=1
        )
        true = changed.objective - long.objective
        answers = [timed(partial(megablock.what_if, plan, question)) for plan in plans.values()]
        first = answers[0][0]
        gentle = first.gentle or first
        yield (
            name,
            f"{true:+g}",
            *(f"{a.effect:+g} ({(a.effect or 0) / true - 1:+.0%})" for a, _seconds in answers),
            f"{len(first.after.plan.outsourced) - len(first.before.plan.outsourced):+} / "
            f"{len(changed.plan.outsourced) - len(long.plan.outsourced):+}",
            len(first.changes),
            f"{gentle.after.objective - gentle.before.objective:+g} for {len(gentle.changes)}",
            f"{max(seconds for _answer, seconds in answers):.1f}",
        )


def by_pairs_of_solves(problem: Problem, keys: list[Key]) -> dict[Key, float]:
    """A free solve is one of each pair."""
    free, found = megablock.solve(problem, time_limit=2 * SHORT_LIST_SECONDS, seed=1), {}
    for key in keys:
        each = free.plan.by_key[key]
        ruled = replace(each.block, rule="outsourced" if each.in_house else "in-house")
        other = megablock.solve(problem.with_block(ruled), time_limit=SHORT_LIST_SECONDS, seed=1)
        loss = free.objective - other.objective
        found[key] = float(each.block.priority) + (-loss if each.in_house else loss)
    return found


def break_evens(result: Result, keys: list[Key], effort: float = 1) -> dict[Key, CloseCall]:
    return {c.block.key: c for c in megablock.close_calls(result, only=keys, effort=effort)}


def error_row(name: str, plans: dict[str, Result], true: dict[Key, float]) -> Sequence[object]:
    def told(calls: dict[Key, CloseCall]) -> str:
        errors = [abs(calls[key].break_even_priority - true[key]) for key in true]
        ranges = {key: calls[key].break_even_range or (0, 0) for key in true}
        held = sum(low <= true[key] <= high for key, (low, high) in ranges.items())
        return f"{mean(errors):.1f} ({max(errors):g}), {held} in range"

    return name, len(true), *(told(break_evens(plan, list(true))) for plan in plans.values())


def break_even_rows(plans: dict[str, Result], long: Result) -> Iterator[Sequence[object]]:
    own = baselines(problem := references()["quay-75"].problem())
    keys = [each.block.key for each in own["auto"].plan.outsourced]
    yield error_row("quay-75", own, by_pairs_of_solves(problem, keys))
    # Two whole solves of 300 blocks differ by more than the error, so these search near the block.
    out = [each.block.key for each in plans["auto"].plan.outsourced]
    keys = out[:: len(out) // SAMPLE][:SAMPLE]
    true = {  # where the two plans tie, on whichever side of the block's priority that is
        key: call.break_even_priority + (call.gain if call.in_house else -call.gain)
        for key, call in break_evens(long, keys, LONG_EFFORT).items()
    }
    yield error_row("quay-300", plans, true)


def gentle_rows(plan: Result) -> Iterator[Sequence[object]]:
    out, built = (
        [each.block for each in side if not each.block.standing]
        for side in (plan.plan.outsourced[::5], plan.plan.in_house[30::50])
    )
    for name, questions in (
        ("an outsourced block's priority is 100", [Question(priorities={b: 100}) for b in out]),
        ("an outsourced block is kept", [Question(keep=[block]) for block in out[::2]]),
        ("a built block's priority is 1", [Question(priorities={b: 1}) for b in built]),
        ("a built block's priority is 100", [Question(priorities={b: 100}) for b in built[::2]]),
        ("a built block slips a week", [Question(slips={block: 7}) for block in built[::2]]),
    ):
        gentle = [timed(partial(gentle_what_if, plan, question)) for question in questions]
        whole = [timed(partial(megablock.what_if, plan, question)) for question in questions]
        gains = [answer.after.objective - plan.objective for answer, _seconds in gentle]
        effects = [answer.effect or 0 for answer, _seconds in whole]
        yield (
            name,
            len(questions),
            *(f"{median(len(a.changes) for a, _s in each):g}" for each in (gentle, whole)),
            f"{mean(gains):+.1f}",
            f"{mean(effects):+.1f}",
            *(
                f"{median(s for _a, s in each):.1f} ({max(s for _a, s in each):.1f})"
                for each in (gentle, whole)
            ),
        )


def time_rows(plan: Result) -> Iterator[Sequence[object]]:
    told, taken = timed(partial(megablock.explain, plan))
    yield "every break-even", f"{taken:.0f}", f"{len(told.outsourced)} blocks"
    needed, taken = timed(partial(megablock.length_needed, plan, 20))
    yield "the length to outsource at most 20", f"{taken:.0f}", f"{needed.more} m more"
    curve, taken = timed(partial(megablock.trade_off, plan))
    yield "blocks against compression", f"{taken:.0f}", f"{len(curve)} plans"


def main() -> None:
    problem = references()["quay-300"].problem()
    plans = baselines(problem)
    headers = ["question", "asked", "gentle: changes", "afresh: changes", "gentle: gain", "effect"]
    for plan in plans.values():
        print(f"\nFrom {plan}")
        print_table([*headers, "gentle: seconds (most)", "both"], gentle_rows(plan))
    if "blocks" in sys.argv[1:]:
        return
    print_table(["question", "seconds", "answer"], time_rows(plans["auto"]))
    long = megablock.solve(problem, time_limit=LONG_SECONDS, seed=1)
    headers = ["change", "two 60 s solves", "from auto's plan", "from the GA's"]
    headers += ["outsourced: offered / long solves", "blocks changed", "gentle", "seconds"]
    print_table(headers, effect_rows(plans, long))
    print_table(
        ["list", "blocks", "from auto's plan", "from the GA's"], break_even_rows(plans, long)
    )


if __name__ == "__main__":
    main()
