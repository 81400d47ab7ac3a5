"""The answers to what-ifs in words and tables, for the terminal and the dashboard."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from megablock.analysis.comparison import Comparison
from megablock.analysis.what_if.break_evens import CloseCall
from megablock.analysis.what_if.length import LengthNeeded
from megablock.model import Plan, Problem, _, ngettext, plain
from megablock.model.changes import Change
from megablock.solver import Result, as_number
from megablock.wording.findings import Findings, labels
from megablock.wording.risk import spread_sentence

MOST_NAMED = 4


def answer_sentence(question: str, comparison: Comparison) -> str:
    """`question` is a clause, as `Question.describe` gives it."""
    if not comparison.changes:
        return _("If {question}, every block keeps its place and its start.", question=question)
    before, after, control = comparison.before, comparison.after, comparison.control
    surplus = after.aim - before.aim - (comparison.effect or 0)
    # A plan that had to be rearranged may hold gains that owe nothing to the change.
    if control is not None and 2 * surplus > comparison.gain_without_change > 0:
        text = _("If {question}, {outcome}, against the best plan found without the change.")
        outcome = _outcome(control.plan, after.plan)
    else:
        text, outcome = _("If {question}, {outcome}."), _outcome(before.plan, after.plan)
    said = [text.format(question=question, outcome=outcome), *_who(comparison)]
    return " ".join([*said, *_costs(before, after)])


def _costs(before: Result, after: Result) -> Iterator[str]:
    if before.spending and after.spending:
        old, new = (e.problem.aim.unit.amount(e.figure(e.aim), short=True) for e in (before, after))
        text = (
            _("Expected cost: {before} → {after}.")
            if after.risk
            else _("Cost: {before} → {after}.")
        )
        yield text.format(before=old, after=new)


def _who(comparison: Comparison) -> Iterator[str]:
    kept = comparison.after.plan.by_key
    if gone := sum(each.block.key not in kept for each in comparison.before.plan.outsourced):
        yield _("Of those that were outsourced, the list no longer has {count}.", count=gone)
    crossing = [change for change in comparison.changes if change.kind in ("came in", "went out")]
    for kind, text in (
        ("came in", _("Coming in: {blocks}.")),
        ("went out", _("Going out: {blocks}.")),
    ):
        blocks = [change.block for change in crossing if change.kind == kind]
        if blocks and len(crossing) <= MOST_NAMED:
            yield text.format(blocks=labels(blocks))


def effect_sentence(comparison: Comparison) -> str:
    if not (spread := comparison.after.problem.lateness):
        return _effect(comparison)
    average = _("That is on average, with late blocks.")
    return f"{_effect(comparison)} {average} {spread_sentence(spread)}"


def _effect(comparison: Comparison) -> str:
    proven = not comparison.after.problem.lateness and all(
        each and each.status == "optimal" for each in (comparison.after, comparison.control)
    )
    problem, gain = comparison.after.problem, comparison.effect or 0
    if problem.aim.unit.currency:
        more = _score_plus_cost(comparison.after) - _score_plus_cost(comparison.before) - gain
        text = (
            _("The change itself costs {amount}.")
            if more > 0
            else _("The change itself saves {amount}.")
        )
        amount = problem.aim.unit.amount(abs(more), short=not proven)
        return text.format(amount=amount if proven else _("about {amount}", amount=amount))
    effect = f"{round(gain, 1) if problem.lateness else gain:+,}" if gain else "0"
    if proven:
        return _("The change itself is worth {effect} points (proven).", effect=effect)
    return _("The change itself is worth about {effect} points.", effect=effect)


def _score_plus_cost(result: Result) -> float:
    """The worth of all blocks, which a change may alter, and any compression that is not scored."""
    return float(result.figure(0))


def control_sentence(baseline: Result, control: Result | None) -> str | None:
    if control is None or (gain := control.gain_over(baseline)) <= 0:
        return None
    return _(
        "Apart from this, your plan can gain {amount} with no change at all: {outcome}.",
        amount=baseline.problem.aim.unit.difference(gain),
        outcome=_outcome(baseline.plan, control.plan),
    )


def kept_sentence(comparison: Comparison) -> str:
    """What making room for a block has done."""
    kinds = {"came in": _("Came in"), "went out": _("Went out")}
    crossed = {kind: [c.block for c in comparison.changes if c.kind == kind] for kind in kinds}
    said = [f"{kinds[kind]}: {labels(blocks)}." for kind, blocks in crossed.items() if blocks]
    if moved := sum(change.kind not in kinds for change in comparison.changes):
        said.append(_("Other blocks that moved to make room: {count}.", count=moved))
    return " ".join([*said, *_costs(comparison.before, comparison.after), _("Undo takes it back.")])


def automatic_sentence(by_ga: Result, by_auto: Result) -> str:
    text = _("With Automatic, {outcome}.", outcome=_outcome(by_ga.plan, by_auto.plan))
    return " ".join([text, *_costs(by_ga, by_auto)])


def length_sentence(most: int, needed: LengthNeeded) -> str:
    before, after = needed.comparison.before, needed.comparison.after
    aim = ngettext(
        "To outsource at most {count} block", "To outsource at most {count} blocks", most
    )
    if not needed.more:
        text = _("{aim}, the yard is long enough as it is.")
    elif needed.bay:
        text = _("{aim}, it is enough to make bay {bay} {more} m longer, {length} m in all.")
    else:
        text = _("{aim}, it is enough to make the yard {more} m longer, {length} m in all.")
    sizes = {"more": plain(needed.more), "length": plain(needed.length)}
    said = [text.format(aim=aim if most else _("To outsource nothing"), bay=needed.bay, **sizes)]
    said += _too_short(needed)
    if needed.comparison.changes:
        said.append(_("Then {outcome}.", outcome=_outcome(before.plan, after.plan)))
        said += _costs(before, after)
    if not needed.more and after.objective < before.objective:
        said.append(
            _("That lowers the score, since the count of blocks was put before their priorities.")
        )
    return " ".join(said)


def _too_short(needed: LengthNeeded) -> list[str]:
    if not needed.more:
        return []
    if needed.too_short is None:
        return [_("No shorter length is ruled out.")]
    said = [_("{length} m is proven too short.", length=plain(needed.too_short))]
    if needed.length - needed.too_short > 1:
        said.append(_("No plan was found for the lengths in between."))
    return said


def trade_off_sentence(curve: Sequence[Result]) -> str:
    if len(curve) == 1:
        return _("No plan was found that outsources fewer blocks, even with more compression.")
    outcome = _outcome(curve[0].plan, curve[-1].plan)
    text = _("If we outsource as little as the curve allows, {outcome}.", outcome=outcome)
    return " ".join([text, *_costs(curve[0], curve[-1])])


def trade_off_table(curve: Sequence[Result]) -> Findings:
    unit = curve[0].problem.aim.unit
    headers = [
        _("Outsourced"),
        _("Compression days"),
        _("Days more for each block"),
        unit.title(unit.figure),
    ]
    prices = [None] + [
        round(
            (b.plan.compression_days - a.plan.compression_days)
            / (len(a.plan.outsourced) - len(b.plan.outsourced)),
            1,
        )
        for a, b in pairwise(curve)
    ]
    return headers, [
        [
            len(each.plan.outsourced),
            each.plan.compression_days,
            price,
            as_number(each.figure(each.objective)),
        ]
        for each, price in zip(curve, prices, strict=True)
    ]


def close_call_table(problem: Problem, calls: Iterable[CloseCall], in_house: bool) -> Findings:
    unit = problem.aim.unit
    headers = [_("Block"), problem.aim.unit.worth_title]
    if in_house:
        headers += [_("Goes out below"), _(unit.to_spare), _("That lets in")]
    else:
        headers += [_("Comes in above"), _(unit.short_by), _("That pushes out")]
    return headers, [
        [
            call.block.label,
            problem.aim.worth(call.block),
            call.break_even_priority,
            call.margin,
            labels(call.swaps),
        ]
        for call in sorted(calls, key=lambda call: call.margin)
        if call.in_house == in_house
    ]


def in_and_out_table(comparison: Comparison) -> Findings:
    problem = comparison.after.problem
    headers = [
        _("Block"),
        _("Change"),
        problem.aim.unit.worth_title,
        _("Length (m)"),
        _("Earliest start"),
        _("Finish"),
    ]
    return headers, [
        [
            block.label,
            what,
            problem.aim.worth(block),
            block.length,
            block.earliest_start,
            block.finish,
        ]
        for change in comparison.changes
        if (what := _crossing(change))
        for block in [change.block]
    ]


def _crossing(change: Change) -> str | None:
    if change.kind == "added" and change.after is not None and not change.after.in_house:
        return _("added, and outsourced")
    return change.describe() if change.kind in ("came in", "went out") else None


def _outcome(before: Plan, after: Plan) -> str:
    was, now = len(before.outsourced), len(after.outsourced)
    if now < was:
        blocks = ngettext(
            "{count} block fewer is outsourced", "{count} blocks fewer are outsourced", was - now
        )
    elif now > was:
        blocks = ngettext(
            "{count} block more is outsourced", "{count} blocks more are outsourced", now - was
        )
    else:
        blocks = _("as many blocks are outsourced")
    old, new = before.compression_days, after.compression_days
    if new < old:
        days = ngettext(
            "{count} day less of compression", "{count} days less of compression", old - new
        )
    elif new > old:
        days = ngettext(
            "{count} day more of compression", "{count} days more of compression", new - old
        )
    else:
        days = _("the same compression")
    counts = (f"{a:,} → {b:,}" if a != b else f"{a:,}" for a, b in ((was, now), (old, new)))
    return _(
        "{blocks} ({count}), with {days} ({total})",
        blocks=blocks,
        days=days,
        count=next(counts),
        total=next(counts),
    )


def sweep_sentence(ends: Iterable[tuple[str, Result]]) -> str:
    """Each end is its question as a clause, and its plan."""
    text = _(
        "If {question}, the best plan found outsources {count}, with {days} days of compression."
    )
    said = []
    for question, each in dict(ends).items():
        plan = each.plan
        said.append(
            text.format(question=question, count=len(plan.outsourced), days=plan.compression_days)
        )
        if spent := each.spending:
            cost = each.problem.aim.unit.amount(spent.total, short=True)
            said.append(_("It costs {amount}.", amount=cost))
    return " ".join(said)


def close_call_sentence(problem: Problem, calls: Sequence[CloseCall]) -> str:
    if not calls:
        return _("No block was found that could change sides.")
    call, unit = min(calls, key=lambda each: each.margin), problem.aim.unit
    return _(
        unit.closest_in if call.in_house else unit.closest_out,
        block=call.block.label,
        priority=problem.aim.unit.amount(problem.aim.worth(call.block)),
        value=problem.aim.unit.amount(call.break_even_priority),
    )
