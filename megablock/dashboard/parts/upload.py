"""Takes in a file or pasted cells."""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal

import streamlit as st

from megablock.dashboard.parts.mapping import mapping_box, questions, recall_mapping, remember
from megablock.dashboard.parts.repair import can_be_repaired, repair_box
from megablock.dashboard.parts.widgets import complain, list_uploader, say
from megablock.dashboard.state.forms import Upload
from megablock.dashboard.state.work import FIRST_YARD_LENGTH, Work
from megablock.model import InputError, _, ngettext
from megablock.model.inputs import Inputs
from megablock.model.oddities import oddities
from megablock.planning.list_changes import with_edits
from megablock.planning.scenario import Scenario
from megablock.reading.block_file import BlockFile
from megablock.reading.tables.opening import open_sheets
from megablock.reading.yard_sheets import Settings


def file_box(work: Work, label: str) -> None:
    key = f"upload_{work.forms.uploads}"

    def taken() -> None:
        if (file := st.session_state.get(key)) is not None:
            _receive(work, file.name, file.getvalue())

    list_uploader(label, key=key, on_change=taken, help=_("Excel, ods, CSV or TSV, up to 20 MB."))


def paste_box(work: Work) -> None:
    with (
        st.popover(_("Paste from Excel"), icon=":material/content_paste:"),
        st.form("paste", border=False),
    ):
        text = st.text_area(_("The cells, with their header row"), height=200, width=520)
        if st.form_submit_button(_("Read the cells"), type="primary"):
            _receive(work, _("Pasted cells"), text.encode())
            st.rerun()


def read_upload(work: Work, for_review: bool = False) -> None:
    """Called before a page draws anything that shows the list.

    A new version of a planned list waits for review in the weekly round; there, any list does.
    """
    upload = work.forms.upload
    if upload is None:
        return
    # A list that was refused gets another try when the yard changes; a loaded one is left alone.
    yard = replace(work.scenario.inputs, blocks=())
    if upload.read_with in (_loaded_with(work, upload), (upload.understanding, yard)):
        return
    try:
        upload.pending = None
        _load(work, upload, for_review)
        upload.error, upload.read_with = None, _loaded_with(work, upload)
    except InputError as error:
        upload.error, upload.read_with = error, (upload.understanding, yard)
    else:
        st.rerun()


def _loaded_with(work: Work, upload: Upload) -> tuple[object, ...]:
    """Durations may count only working days."""
    inputs, fields = work.scenario.inputs, upload.file.table.fields if upload.file else {}
    days_off = inputs.weekdays_off, inputs.country, inputs.days_off
    return upload.understanding, days_off if fields.keys() & {
        "duration",
        "shortest_duration",
    } else None


def upload_report(work: Work) -> None:
    upload = work.forms.upload
    if upload is None:
        return
    if upload.error and upload.page != work.forms.page and work.scenario.inputs.blocks:
        return
    if can_be_repaired(upload):
        repair_box(work, upload)
    elif upload.error is not None:
        kept = _("The file was not loaded; the list that you had is kept.")
        complain(
            upload.error, kept if work.scenario.inputs.blocks else _("The file was not loaded.")
        )
    else:
        st.success(
            ngettext("{count} block read.", "{count} blocks read.", upload.count),
            icon=":material/check:",
        )
        questions(upload)
        say(each for each in upload.notices if each not in upload.queries)
    mapping_box(upload)


def _receive(work: Work, name: str, data: bytes) -> None:
    work.forms.uploads += 1
    work.forms.upload = Upload(name, data, work.forms.uploads, page=work.forms.page)


def start_afresh_with(work: Work, upload: Upload, inputs: Inputs) -> None:
    options = work.scenario.options
    fresh = Scenario(
        name=upload.name,
        source=upload.name,
        inputs=inputs,
        options=options if upload.taken or work.result is None else options.for_a_new_plan(),
        given_on=date.today(),
        reading=upload.reading,
    )
    if upload.taken:  # it is read anew, and what was edited on screen since is kept
        edited = with_edits(upload.blocks, work.scenario.blocks, inputs.blocks)
        own = replace(
            work.scenario.inputs, blocks=inputs.blocks, costs=inputs.costs, unpriced=inputs.unpriced
        )
        is_same_kind = inputs.dated == work.scenario.inputs.dated
        fresh = replace(fresh, inputs=own if is_same_kind else inputs).with_edited(edited)
    upload.blocks = inputs.blocks
    (work.go_on_with if upload.taken else work.open)(fresh.following(work.scenario))
    work.forms.upload, upload.pending, upload.taken = upload, None, True


def _load(work: Work, upload: Upload, for_review: bool) -> None:
    encoding, scenario = upload.understanding.encoding, work.scenario
    if encoding not in upload.sheets:
        upload.sheets[encoding] = open_sheets(upload.data, encoding)
    currency = scenario.inputs.costs.currency
    upload.file = BlockFile(upload.sheets[encoding], upload.understanding, currency)
    if upload.remembered is None and recall_mapping(work, upload, upload.file):
        upload.file = BlockFile(upload.sheets[encoding], upload.understanding, currency)
    settings, more = upload.file.settings(), list[str]()
    if "bays" not in settings.values:
        settings, more = _with_a_yard(upload.file, settings, scenario, keep=for_review)
    with suppress(InputError):
        upload.file.known_yard = scenario.inputs.yard()
    if upload.taken:
        settings = settings.in_yard(Settings.of(scenario.inputs))
    known = {block.key for block in scenario.inputs.blocks}
    try:
        blocks, upload.notices = upload.file.blocks(None, replanning=True)
    except InputError:
        blocks = []  # it is read again below, so as to tell of every fault at once
    related = any(block.key in known for block in blocks)
    more = [] if related else more
    is_weekly = scenario.result is not None and (related or for_review) and not upload.taken
    goes_on = is_weekly or (related and not upload.taken)
    in_money = upload.file.money_is_meant(
        upload.file.settings(), scenario.inputs if goes_on else None
    )
    needs_no_yard = blocks and (is_weekly or (for_review and not known))
    if in_money or not needs_no_yard:
        yard = None if needs_no_yard else settings.yard()
        blocks, upload.notices = upload.file.blocks(yard, is_weekly or not yard, in_money)
    upload.notices += [*settings.notices, *more]
    upload.notices += oddities(blocks) if is_weekly else ()
    remember(work, upload, upload.file)
    upload.count, inputs = len(blocks), settings.inputs(blocks)
    if not in_money:
        inputs = inputs.by_priorities_if_unpriced()
    if is_weekly:
        upload.pending = inputs
        work.forms.week.go_to(0)
        work.forms.go_to = None if for_review else "replan"
    elif goes_on:
        if tuple(blocks) != scenario.inputs.blocks:  # it may have been edited by hand
            work.autosave.to_set_aside.append(scenario)
        listed = scenario.with_list(blocks)
        work.go_on_with(listed.from_file(upload.name, upload.reading, date.today()))
    else:
        start_afresh_with(work, upload, inputs)


def _with_a_yard(
    file: BlockFile, settings: Settings, scenario: Scenario, keep: bool
) -> tuple[Settings, list[str]]:
    """The planner's own yard stays, unless its bays or its days are for another kind of list."""
    inputs = replace(scenario.inputs, horizon=None, as_of=None)
    own = replace(settings, values=Settings.of(inputs).values | settings.values)
    length = inputs.bays if isinstance(inputs.bays, Decimal) else FIRST_YARD_LENGTH
    plain = replace(settings, values={"bays": length} | settings.values)

    def takes_the_list(candidate: Settings) -> bool:
        try:
            candidate.inputs(file.blocks(candidate.yard())[0]).problem()
        except InputError:
            return False
        return True

    if keep or own.inputs() == plain.inputs() or takes_the_list(own) or not takes_the_list(plain):
        text = _("The list names no bays, so it is planned in those that you had.")
        is_news = isinstance(inputs.bays, tuple) and "bay" not in file.table.fields
        return own, [text] * is_news
    text = _("The list does not suit the yard that you had, so it has a plain strip of {length} m.")
    return plain, [text.format(length=length)]
