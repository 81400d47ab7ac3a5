"""Names a step, as Undo and Redo tell of it. The name is read off what the step changed."""

from collections.abc import Iterable, Iterator, Mapping

from megablock.dashboard.state.history import Moment, Step
from megablock.model import N_, Key, _
from megablock.model.block import label
from megablock.model.naming import some_of
from megablock.planning.missed_windows import missed_windows
from megablock.planning.scenario import Scenario

# By the fields of `Inputs` and of `Options`.
_SETTINGS = {
    "bays": N_("Yard"),
    "closures": N_("Closed ground"),
    "spots": N_("Named spots"),
    "clearance": N_("Clearance (m)"),
    "changeover_days": N_("Changeover days"),
    "allow_rotation": N_("Blocks may be turned"),
    **dict.fromkeys(("weekdays_off", "country", "days_off", "holidays"), N_("Days off")),
    "costs": N_("Costs"),
    "compression_cost": N_("Cost of a day of compression"),
    "least_outsourcing_first": N_("Least outsourcing first"),
    "horizon": N_("Plan only up to"),
    "notice_days": N_("Notice for outsourcing (days)"),
    "short_notice_cost": N_("Extra cost of short notice"),
    **dict.fromkeys(("lateness", "spread"), N_("Late blocks")),
    "method": N_("Method"),
    **dict.fromkeys(("time_limit", "until_settled"), N_("Time limit (s)")),
    "seed": N_("Seed"),
    "ga": N_("Genetic algorithm"),
    "frozen_days": N_("Frozen period (days)"),
    "change_cost": N_("Cost of changing a block"),
    "limits": N_("Workload"),
    "title": N_("Title"),
}


def step_name(step: Step) -> str:
    before, after = step.before, step.after
    names = (
        _of_files(before, after),
        _of_the_plan(before.scenario, after.scenario),
        _of_the_list_and_settings(before.scenario, after.scenario),
        _of_the_week(before, after),
        [_("the change to the study")] * (before.question == after.question),
    )
    return next((name for own in names for name in own), _("the change to your question"))


def _of_files(before: Moment, after: Moment) -> Iterator[str]:
    old, new = before.upload, after.upload
    if new and (old is None or old.serial != new.serial):
        yield _("giving the file {file}", file=new.name)
    if before.opened != after.opened and not new:
        name = after.scenario.name
        yield _("opening {name}", name=name) if name else _("starting a new plan")
    if before.opened != after.opened and new and old and old.pending:
        yield _("starting a new plan")
    if old and old.pending and new is None:
        is_taken = before.scenario is not after.scenario
        text = _("accepting the list {file}") if is_taken else _("turning down the list {file}")
        yield text.format(file=old.name)
    if old and new and (old.answers, old.confirmed) != (new.answers, new.confirmed):
        yield _("your answer on how {file} is read", file=new.name)
    if old and new and (old.drafts, old.to_leave_out) != (new.drafts, new.to_leave_out):
        yield _("your mending of a row of {file}", file=new.name)


def _of_the_plan(old: Scenario, new: Scenario) -> Iterator[str]:
    if old.inputs.as_of != new.inputs.as_of or old.replanned_with is not new.replanned_with:
        yield _("making the re-plan the plan")
    if old.runs != new.runs:
        is_deleted = not any(run not in old.runs for run in new.runs)
        yield _("deleting a run") if is_deleted else _("the run of the genetic algorithm")
    spots = [{e.block.key: e.spot for e in s.result.plan} if s.result else {} for s in (old, new)]
    moved = _differing(*spots)
    if moved and set(moved) <= new.by_hand:
        yield _("placing {blocks} by hand", blocks=_named(moved))
    if moved and not old.result:
        yield _("making the plan")
    if moved:
        yield _("taking another plan, which changed {blocks}", blocks=_named(moved))
    if locked := new.locked - old.locked:
        yield _("locking {blocks}", blocks=_named(sorted(locked)))
    if freed := old.held - new.held or old.locked - new.locked:
        yield _("unlocking {blocks}", blocks=_named(sorted(freed)))


def _of_the_list_and_settings(old: Scenario, new: Scenario) -> Iterator[str]:
    if edited := _differing(*({b.key: b for b in each.blocks} for each in (old, new))):
        yield _("the change to {blocks}", blocks=_named(edited))
    if old.typed != new.typed:
        yield _("the edit in the table of blocks")
    if told := _differing(*({f.key: f for f in each.facts} for each in (old, new))):
        yield _("what you said of {blocks}", blocks=_named(told))
    settings = (vars(each.inputs) | vars(each.options) for each in (old, new))
    was, now = next(settings), next(settings)
    if titles := [_(title) for name, title in _SETTINGS.items() if was[name] != now[name]]:
        yield _("the change under {setting}", setting=titles[0])
    if old.decisions != new.decisions:
        yield _("lifting a decision")
    if old.result is not new.result:
        yield _("making the plan")


def _of_the_week(before: Moment, after: Moment) -> Iterator[str]:
    old, new = before.week, after.week
    if old.replan is not new.replan:
        if old.replan and new.replan and old.replan.choices and old.step == new.step:
            block = missed_windows(old.replan.draft[1])[0].block
            yield _("your choice for the missed window of {block}", block=block.label)
        yield _("this week's re-plan")
    if old.previous_file != new.previous_file:
        yield _("starting from an exported plan")
    if old.today not in (None, new.today):
        yield _("the change under {setting}", setting=_("Today"))
    if old.postponed != new.postponed:
        yield _("the postponement")
    entries = ({**dict.fromkeys(each.also, ()), **each.ticks} for each in (old, new))
    if ticked := _differing(next(entries), next(entries)):
        yield _("what you said of {blocks}", blocks=_named(ticked))


def _differing(old: Mapping[Key, object], new: Mapping[Key, object]) -> list[Key]:
    return [key for key in {**old, **new} if old.get(key) != new.get(key)]


def _named(keys: Iterable[Key]) -> str:
    return some_of([label(*key) for key in keys])
