"""An answer in words and tables. Each figure is of the planner's plan, or the new one."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from megablock.analysis.comparison import Comparison, at_short_notice
from megablock.model import Block, Plan, _, check, ngettext
from megablock.model.changes import CHANGE_KINDS, Change
from megablock.model.naming import some_of
from megablock.solver import Result, gain
from megablock.wording.findings import Findings
from megablock.wording.lead_figures import figures_sentence


def answer_sentence(question: str, comparison: Comparison) -> str:
    """`question` is a clause, as `Question.describe` gives it."""
    before, after = comparison.before, comparison.after
    if not comparison.changes:
        said = _("If {question}, every block keeps its place and its start.", question=question)
        return " ".join([said, *_others(comparison), figures_sentence(before, after)])
    how = outcome(before.plan, after.plan)
    return " ".join(
        [_("If {question}, {outcome}.", question=question, outcome=how), *_who(comparison)]
    )


def short_answer(question: str, comparison: Comparison) -> str:
    """Says in one sentence who comes in and who goes out. `question` is a clause."""
    text = _("If {question}, then {outcome}.")
    return text.format(question=question, outcome=who_crosses(comparison))


def keep_sentence(answer: Comparison) -> str:
    """Says what keeping an outsourced block would do, given the answer to that question."""
    said = _("If you press Keep, {outcome}.", outcome=who_crosses(answer))
    return " ".join([said, *_others(answer)])


def who_crosses(comparison: Comparison) -> str:
    """Gives a clause that names the blocks which come in and go out."""
    groups = _groups(comparison)
    came, went = groups.get("came in", []), groups.get("went out", []) + groups.get("added out", [])
    clauses = [
        ngettext("{blocks} comes in", "{blocks} come in", len(came), blocks=named(came)),
        ngettext("{blocks} goes out", "{blocks} go out", len(went), blocks=named(went)),
    ]
    if came and went:
        return _("{first} and {second}", first=clauses[0], second=clauses[1])
    if came or went:
        return clauses[0] if came else clauses[1]
    return _("no block comes in or goes out") if comparison.all_changes else _("nothing changes")


def figures_line(comparison: Comparison) -> str:
    """Gives the key figures before and after, and how many other blocks have to change."""
    before, after = comparison.before, comparison.after
    counts = (
        (_("Outsourced"), len(before.plan.outsourced), len(after.plan.outsourced)),
        (_("Compression days"), before.plan.compression_days, after.plan.compression_days),
    )
    said = [f"{name}: {old:,} → {new:,}." for name, old, new in counts if comparison.changes]
    late = at_short_notice(before.plan, after)
    return " ".join(
        [*said, *_others(comparison), figures_sentence(before, after), *short_notice(late, after)]
    )


def named(blocks: Iterable[Block]) -> str:
    return some_of([block.label for block in blocks])


def changes_sentence(comparison: Comparison) -> str:
    """Tells of a change that has been made."""
    how = outcome(comparison.before.plan, comparison.after.plan)
    return " ".join([_("Now {outcome}.", outcome=how), *_who(comparison)])


def _who(comparison: Comparison) -> Iterator[str]:
    """Every change is in just one of these counts."""
    groups = _groups(comparison)
    aim, revalued = comparison.after.problem.aim, _revalued(comparison)
    if len(revalued) > 1:
        count = sum(block in revalued for block in groups.get("came in", ()))
        text = _("Coming in, of the {all} blocks with a new value: {count}.")
        yield text.format(all=len(revalued), count=count)
    yield from _crossers(groups)
    if revalued and (paying := [b for b in groups.get("went out", ()) if b not in revalued]):
        amount = aim.unit.difference(sum(map(aim.worth, paying), Decimal(0)))
        yield _("The other blocks that go out are worth {amount}.", amount=amount)
    yield from _others(comparison)
    yield figures_sentence(comparison.before, comparison.after)
    late = at_short_notice(comparison.before.plan, comparison.after)
    yield from short_notice(late, comparison.after)


def counted_changes(comparison: Comparison) -> list[str]:
    """Names the blocks that come in and go out, and counts the other changes."""
    return [*_crossers(_groups(comparison)), *_others(comparison)]


def _crossers(groups: dict[str, list[Block]]) -> Iterator[str]:
    for group, text in (
        ("came in", _("Coming in ({count}): {blocks}.")),
        ("went out", _("Going out ({count}): {blocks}.")),
        ("added out", _("Added, and outsourced ({count}): {blocks}.")),
        ("dropped out", _("Outsourced, and no longer in the list ({count}): {blocks}.")),
    ):
        if blocks := groups.get(group):
            yield text.format(count=len(blocks), blocks=named(blocks))


def _groups(comparison: Comparison) -> dict[str, list[Block]]:
    groups: dict[str, list[Block]] = {}
    for change in comparison.changes:
        groups.setdefault(_group(change), []).append(change.block)
    return groups


def _others(comparison: Comparison) -> Iterator[str]:
    if moved := len(_groups(comparison).get("moved", ())):
        yield ngettext(
            "{count} other block changes its place or its start.",
            "{count} other blocks change their place or their start.",
            moved,
        )
    if erections := sum(bool(each.erection_days_later) for each in comparison.all_changes):
        yield ngettext("{count} erection day moves.", "{count} erection days move.", erections)


def short_notice(late: list[Block], after: Result) -> Iterator[str]:
    aim = after.problem.aim
    if late:
        text = _("Short notice for {blocks} costs {amount} on top of that.")
        amount = aim.unit.difference(len(late) * aim.stranding_cost)
        yield text.format(blocks=named(late), amount=amount)


def _group(change: Change) -> str:
    if change.kind in ("added", "dropped"):
        either = change.after or change.before
        return change.kind if either and either.in_house else f"{change.kind} out"
    return change.kind if change.kind in ("came in", "went out") else "moved"


def _revalued(comparison: Comparison) -> set[Block]:
    old, new = comparison.before.problem.aim, comparison.after.problem.aim
    both = (block for block in new.blocks if block.key in old.by_key)
    return {
        b for b in both if old.unit == new.unit and new.worth(b) != old.worth(old.by_key[b.key])
    }


def effect_sentence(comparison: Comparison) -> str | None:
    """The effect, and the rest of the way from the planner's figure to the new one.

    None for new priorities, whose effect is mostly those priorities themselves.
    """
    before, after, unit = comparison.before, comparison.after, comparison.after.problem.aim.unit
    if comparison.effect is None or (_revalued(comparison) and not unit.currency):
        return None
    proven = not after.problem.lateness and all(
        each and each.status == "optimal" for each in (after, comparison.control)
    )
    effect = Decimal(str(comparison.effect))
    if unit.currency:  # the worth of all blocks may have changed too
        effect += before.figure(0) - after.figure(0)
    old, new = (each.figure(each.aim) for each in (before, after))
    if after.problem.lateness:
        effect, old, new = (round(each, 1) for each in (effect, old, new))
    rest = (old - new if unit.currency else new - old) - effect
    amount = unit.difference(abs(effect))
    text = _(unit.effect_loses if effect < 0 else unit.effect_gains)
    said = [text.format(amount=amount if proven else _("about {amount}", amount=amount))]
    if rest > 0:
        text = _("This plan also holds {amount} of gains that owe nothing to the change.")
        said.append(text.format(amount=unit.difference(rest)))
    elif rest < 0:
        text = _(
            "This plan does {amount} worse than that, since it leaves the rest of yours as it is."
        )
        said.append(text.format(amount=unit.difference(-rest)))
    return " ".join(said)


def pays_anyway(answer: Comparison) -> str | None:
    """Says so if an answer's changes would be worth their usual cost without the question, too."""
    old, plan = answer.before.problem, answer.after.plan
    if not answer.changes or plan.by_key.keys() != answer.before.plan.by_key.keys():
        return None
    price = len(answer.changes) * old.aim.usual_change_cost
    price += len(at_short_notice(answer.before.plan, answer.after)) * old.aim.stranding_cost
    if check(old, plan.carried_to(old)) or gain(old, answer.before.plan, plan).score <= price:
        return None
    return _("That would pay even without your change.")


def gentle_is_better(answer: Comparison) -> str | None:
    if answer.gentle is None or answer.gentle.after.aim <= answer.after.aim:
        return None
    return _("The plan with few changes does better than this one.")


def control_sentence(improvement: Comparison) -> str | None:
    """Of the planner's plan and the best that was found with nothing changed."""
    before, after = improvement.before, improvement.after
    gain, late = after.gain_over(before), at_short_notice(before.plan, after)
    if gain <= len(late) * after.problem.aim.stranding_cost:
        return None
    said = ngettext(
        "Even without the change, your plan can gain {amount} by changing {count} block.",
        "Even without the change, your plan can gain {amount} by changing {count} blocks.",
        len(improvement.changes),
        amount=before.problem.aim.unit.difference(gain),
    )
    then = _("Then {outcome}.", outcome=outcome(before.plan, after.plan))
    return " ".join([said, then, figures_sentence(before, after), *short_notice(late, after)])


def automatic_sentence(by_ga: Result, by_auto: Result) -> str:
    text = _("With Automatic, {outcome}.", outcome=outcome(by_ga.plan, by_auto.plan))
    return f"{text} {figures_sentence(by_ga, by_auto)}"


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
    return _(CHANGE_KINDS[change.kind]) if change.kind in ("came in", "went out") else None


def outcome(before: Plan, after: Plan) -> str:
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
