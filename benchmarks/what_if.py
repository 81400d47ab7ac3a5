"""What-ifs and break-evens beside pairs of long solves: `python -m benchmarks.what_if`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from statistics import mean, median

import megablock
from benchmarks.bench import print_table, references, timed
from benchmarks.generate import generate
from megablock import Problem, Question, Result
from megablock.model import Key

LONG_SECONDS, SHORT_LIST_SECONDS, LONG_EFFORT, SAMPLE = 60, 8, 12, 12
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
        yield (
            name,
            f"{true:+g}",
            *(f"{a.effect:+g} ({(a.effect or 0) / true - 1:+.0%})" for a, _seconds in answers),
            f"{len(first.after.plan.outsourced) - len(first.before.plan.outsourced):+} / "
            f"{len(changed.plan.outsourced) - len(long.plan.outsourced):+}",
            len(first.changes),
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


def break_evens(result: Result, keys: list[Key], effort: float = 1) -> dict[Key, float]:
    calls = megablock.close_calls(result, only=keys, effort=effort)
    return {call.block.key: call.break_even_priority for call in calls}


def error_row(name: str, plans: dict[str, Result], true: dict[Key, float]) -> Sequence[object]:
    found = (break_evens(plan, list(true)) for plan in plans.values())
    errors = [[abs(each[key] - true[key]) for key in true] for each in found]
    return name, len(true), *(f"{mean(own):.1f} ({max(own):g})" for own in errors)


def break_even_rows(plans: dict[str, Result], long: Result) -> Iterator[Sequence[object]]:
    for name, problem in (
        ("quay-75", references()["quay-75"].problem()),
        ("quay:75:1", generate("quay", 75, 1)),
    ):
        own = baselines(problem)
        keys = [each.block.key for each in own["auto"].plan.outsourced]
        yield error_row(name, own, by_pairs_of_solves(problem, keys))
    # Two whole solves of 300 blocks differ by more than the error, so these search near the block.
    out = [each.block.key for each in plans["auto"].plan.outsourced]
    keys = out[:: len(out) // SAMPLE][:SAMPLE]
    yield error_row("quay-300", plans, break_evens(long, keys, LONG_EFFORT))


def time_rows(plan: Result) -> Iterator[Sequence[object]]:
    blocks = [each.block for each in plan.plan.outsourced[::4]]
    for name, questions in (
        ("one block's priority is 100", [Question(priorities={block: 100}) for block in blocks]),
        (
            "one block slips a week",
            [Question(slips={e.block: 7}) for e in plan.plan.in_house[40::40]],
        ),
    ):
        answers = [timed(partial(megablock.what_if, plan, question)) for question in questions]
        seconds = [each[1] for each in answers]
        yield (
            name,
            f"{median(seconds):.1f} ({max(seconds):.1f})",
            f"{median(len(a.changes) for a, _s in answers):g} blocks change",
        )
    told, taken = timed(partial(megablock.explain, plan))
    yield "every break-even", f"{taken:.0f}", f"{len(told.outsourced)} blocks"
    needed, taken = timed(partial(megablock.length_needed, plan, 20))
    yield "the length to outsource at most 20", f"{taken:.0f}", f"{needed.more} m more"
    curve, taken = timed(partial(megablock.trade_off, plan))
    yield "blocks against compression", f"{taken:.0f}", f"{len(curve)} plans"


def main() -> None:
    problem = references()["quay-300"].problem()
    plans = baselines(problem)
    print_table(["question", "seconds (most)", "answer"], time_rows(plans["auto"]))
    long = megablock.solve(problem, time_limit=LONG_SECONDS, seed=1)
    headers = ["change", "two 60 s solves", "from auto's plan", "from the GA's"]
    headers += ["outsourced: offered / long solves", "blocks changed", "seconds"]
    print_table(headers, effect_rows(plans, long))
    print_table(
        ["list", "blocks", "from auto's plan", "from the GA's"], break_even_rows(plans, long)
    )


if __name__ == "__main__":
    main()
