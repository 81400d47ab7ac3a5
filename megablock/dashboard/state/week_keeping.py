"""Keeps the weekly round in the store, so that it resumes where it was after a restart."""

from contextlib import suppress
from dataclasses import replace

from megablock.analysis.comparison import compare
from megablock.dashboard.state.forms import Replan, Upload, Week
from megablock.dashboard.state.work import Work
from megablock.model import InputError
from megablock.planning.revisions import with_findings
from megablock.storage import documents
from megablock.storage.store import Draft
from megablock.storage.weeks import KeptWeek


def keep_week(work: Work) -> None:
    """A re-plan that still has a block to ask about is left out, and so made again."""
    week, upload = work.forms.week, work.forms.pending_list
    draft = None if week.replan and week.replan.choices else work.draft
    kept = KeptWeek(
        step=0 if week.issued else week.step,
        today=week.today if week.step or upload else None,
        ticks=tuple(week.ticks.items()),
        also=tuple(week.also),
        postponed=tuple(
            (n if isinstance(n, tuple) else (str(n),), d) for n, d in week.postponed.items()
        ),
    )
    if kept != KeptWeek():
        kept = replace(kept, saving=work.autosave.revision)
    state = kept, week.previous_file, upload and upload.serial, draft and id(week.replan)
    if state == work.forms.kept_week or work.autosave.clashes:
        return
    with suppress(InputError):  # the page tells of a store that cannot be used
        if upload:
            kept = replace(kept, upload=(upload.name, work.store.save_workbook(upload.data)))
        if draft:
            found = with_findings(None, draft[1])
            kept = replace(kept, draft=documents.dump(draft[0]), found=found)
        if kept != KeptWeek() or work.forms.kept_week is not None:
            work.store.save_week(work.autosave.owner, replace(kept, previous=week.previous).dump())
            work.forms.kept_week = state


def resume_week(work: Work, stored: Draft | None = None) -> None:
    """Takes up the round that was kept for the work's own browser, or for other `stored` work."""
    owner, revision = (stored or work.autosave).owner, (stored or work.autosave).revision
    with suppress(InputError):  # the round then begins again, from work that is whole
        if not (text := work.store.week(owner)):
            return
        kept, work.forms.kept_week = KeptWeek.load(text), ()
        if kept.saving != revision:  # another tab has gone on with the work
            return
        work.forms.week = Week(
            step=kept.step,
            today=kept.today,
            ticks=dict(kept.ticks),
            also=list(kept.also),
            postponed={(n[0], n[1]) if n[1:] else n[0]: days for n, days in kept.postponed},
            previous=kept.previous,
        )
        if kept.upload and (data := work.store.workbook(kept.upload[1])):
            work.forms.uploads += 1
            work.forms.upload = Upload(kept.upload[0], data, work.forms.uploads, page="replan")
        before, draft = work.last_week.result, documents.load(kept.draft) if kept.draft else None
        if before and draft and draft.result and kept.found:
            changes, notes = kept.found.told or (), kept.found.notes
            comparison = replace(compare(before, draft.result), notes=notes).with_changes(changes)
            work.forms.week.replan = Replan((draft, comparison), work.basis_of_week)
