"""Lengths, curves, sweeps and close calls in words and tables."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from megablock.analysis.what_if.break_evens import CloseCall
from megablock.analysis.what_if.length import LengthNeeded
from megablock.model import Problem, _, ngettext, plain
from megablock.solver import Result, as_number
from megablock.wording.answers import outcome
from megablock.wording.findings import Findings, break_even_range, labels
from megablock.wording.lead_figures import figures_sentence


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
        said.append(_("Then {outcome}.", outcome=outcome(before.plan, after.plan)))
        said.append(figures_sentence(before, after))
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
    how = outcome(curve[0].plan, curve[-1].plan)
    text = _("If we outsource as little as the curve allows, {outcome}.", outcome=how)
    return f"{text} {figures_sentence(curve[0], curve[-1])}"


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
            as_number(each.lead_figure),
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
    headers.append(_("Certainty"))
    return headers, [
        [
            call.block.label,
            problem.aim.worth(call.block),
            call.break_even_priority,
            call.margin,
            labels(call.swaps),
            break_even_range(problem, call),
        ]
        for call in sorted(calls, key=lambda call: call.margin)
        if call.in_house == in_house
    ]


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
            cost = each.problem.aim.unit.amount(spent.total)
            said.append(_("It costs {amount}.", amount=cost))
    return " ".join(said)


def near_miss_sentence(problem: Problem, call: CloseCall) -> str:
    """Says why a block stays on its side at the new worth that it has in the `problem`."""
    aim = problem.aim
    lead = float(aim.worth(aim.by_key[call.block.key])) - call.break_even_priority
    if lead < 0 if call.in_house else lead > 0:
        if call.in_house:
            return _("Planned afresh it would go out, but that gains too little for its changes.")
        return _("Planned afresh it would come in, but that gains too little for its changes.")
    if call.in_house and call.break_even_priority <= 0:
        return _("It stays in-house whatever it is worth: no other block wants its ground.")
    value = aim.unit.amount(call.break_even_priority)
    return f"{_(aim.unit.break_even)}: {value} ({break_even_range(problem, call)})."


def close_call_sentence(problem: Problem, calls: Sequence[CloseCall]) -> str:
    if not calls:
        return _("No block was found that could change sides.")
    call, unit = min(calls, key=lambda each: (-each.gain, each.margin)), problem.aim.unit
    if call.gain:
        text = (
            _("Your plan can gain {amount} by sending {block} out. Make the plan again.")
            if call.in_house
            else _("Your plan can gain {amount} by bringing {block} in. Make the plan again.")
        )
        return text.format(amount=unit.difference(call.gain), block=call.block.label)
    return _(
        unit.closest_in if call.in_house else unit.closest_out,
        block=call.block.label,
        priority=problem.aim.unit.amount(problem.aim.worth(call.block)),
        value=problem.aim.unit.amount(call.break_even_priority),
    )
