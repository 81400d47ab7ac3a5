"""Why a re-plan changed a block. Each reason is read off the two plans, so that it is true."""

from collections.abc import Collection

from megablock.analysis.nearby import blocks_during
from megablock.model import Block, Key, Placement, Plan, Problem, _, ordinal, plain
from megablock.model.changes import Change, describe_stay
from megablock.model.checker import faults_alone
from megablock.model.ruled_out import never_fits


def why_changed(
    problem: Problem, previous: Plan, plan: Plan, change: Change, said: Collection[Key]
) -> str:
    """Blocks are `said` to have started, as against assumed to."""
    before, after, block = change.before, change.after, change.block
    if after is None:
        cancelled = any(b.key == block.key and b.state == "cancelled" for b in problem.set_aside)
        return _("It is cancelled.") if cancelled else _("It has left the list.")
    if block.started_on is not None:
        if block.key not in said and block.status().is_assumed:
            return _("It could not start as planned, and is assumed to have started since.")
        return _("It has started: {spot}.", spot=describe_stay(after, problem.yard))
    if block.rule == "outsourced" and block.state != "contracted":
        return _("Its rule is to outsource it.")
    cannot = never_fits(problem, block)
    if cannot and (before is None or not _was_missed(problem, before)):
        return cannot
    if before is None:
        return _("It was not in the previous plan.")
    as_before = problem.placed(block, before.place, before.start)
    others = [
        plan.by_key[b.key]
        for b in blocks_during(problem, [block, before.block])
        if b.key != block.key
    ]
    takers = [each for each in others if as_before.clashes_with(each, problem.yard)]
    if _was_missed(problem, before) and not _window_moved(before, block):
        missed = _("It did not start on {day}.", day=before.start)
        holders = (
            _news_of(problem, previous, each, before) for each in takers if each.block.standing
        )
        return " ".join(filter(None, (next(filter(None, holders), missed), cannot)))
    if faults := faults_alone(problem, [as_before]):
        if _window_moved(before, block):
            return _own_window(block)
        return _own_news(problem, before.block, block) or faults[0].removeprefix(f"{block.label}: ")
    if takers:
        news = (_news_of(problem, previous, each, before) for each in takers)
        # Its own change is the cause only where it would have fitted without it.
        fitted = not any(before.clashes_with(each, problem.yard) for each in takers)
        own = _own_news(problem, before.block, block) if fitted else ""
        names = ", ".join(each.block.label for each in takers)
        return own or next(filter(None, news), _("It makes room for {blocks}.", blocks=names))
    return _why_it_gains(problem, previous, before, after)


def _was_missed(problem: Problem, before: Placement) -> bool:
    today = problem.as_of
    return before.start is not None and today is not None and ordinal(before.start) < ordinal(today)


def _window_moved(before: Placement, block: Block) -> bool:
    if before.start is None:
        return False
    return not ordinal(block.earliest_start) <= ordinal(before.start) <= ordinal(block.latest_start)


def _own_window(block: Block) -> str:
    if block.earliest_start == block.latest_start:
        return _("Its start is now {day}.", day=block.earliest_start)
    text = _("It may now start from {first} to {last}.")
    return text.format(first=block.earliest_start, last=block.latest_start)


def _own_news(problem: Problem, old: Block, new: Block) -> str:
    if ordinal(new.finish) > ordinal(old.finish):
        return _("Its finish went from {old} to {new}.", old=old.finish, new=new.finish)
    if new.length > old.length:
        return _(
            "Its length went from {old} m to {new} m.", old=plain(old.length), new=plain(new.length)
        )
    if _is_wider(problem, old, new):
        sizes = {"old": problem.yard.size_of(old), "new": problem.yard.size_of(new)}
        return _("Its size went from {old} m to {new} m.", **sizes)
    return ""


def _is_wider(problem: Problem, old: Block, new: Block) -> bool:
    return problem.yard.has_wide_bays and (new.width or 0) > (old.width or 0)


def _news_of(problem: Problem, previous: Plan, taker: Placement, before: Placement) -> str:
    """What has happened to a block, if that alone brings it onto the ground of `before`."""
    block, old = taker.block, previous.by_key.get(taker.block.key)
    if old is None or old.place != taker.place:
        return (
            _("{block} was set down on its ground.", block=block.label)
            if block.started_on is not None
            else ""
        )
    assert old.start is not None and taker.start is not None and before.start is not None
    if ordinal(old.block.finish) <= ordinal(before.start) and ordinal(block.finish) > ordinal(
        old.block.finish
    ):
        return _("{block} now stays until {day}.", block=block.label, day=block.finish)
    if ordinal(taker.start) < ordinal(old.start) and ordinal(old.start) >= ordinal(
        before.block.finish
    ):
        return _("{block} now comes earlier, on {day}.", block=block.label, day=taker.start)
    if block.length > old.block.length and not before.clashes_with(old, problem.yard):
        return _("{block} is now {length} m long.", block=block.label, length=plain(block.length))
    if _is_wider(problem, old.block, block) and not before.clashes_with(old, problem.yard):
        return _("{block} is now {size} m.", block=block.label, size=problem.yard.size_of(block))
    return ""


def _why_it_gains(problem: Problem, previous: Plan, before: Placement, after: Placement) -> str:
    """Nothing stood in the way of its old place."""
    old, block = before.block, after.block
    if (old.earliest_start, old.latest_start) != (block.earliest_start, block.latest_start):
        return _own_window(block)
    was, now = problem.aim.worth(old), problem.aim.worth(block)
    if was != now and (now > was) == after.in_house != before.in_house:
        return _(problem.aim.unit.worth_went, old=plain(was), new=plain(now))
    leavers = [
        each.block.label
        for each in previous.in_house
        if each.block.key != block.key and after.clashes_with(each, problem.yard)
    ]
    if leavers:
        return _("It takes ground that {blocks} left.", blocks=", ".join(leavers))
    return _("Nothing forces it: the plan as a whole gains by it.")
