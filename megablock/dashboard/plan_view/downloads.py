"""The buttons that hand a plan out."""

import json
from dataclasses import replace
from functools import partial

import streamlit as st

from megablock.dashboard.parts.downloading import download
from megablock.dashboard.parts.widgets import say
from megablock.dashboard.state.work import Work
from megablock.exports.csv_files import csv_bytes
from megablock.exports.own_workbook import own_suffix, own_workbook
from megablock.exports.writing import export, look_ahead
from megablock.model import InputError, _
from megablock.model.language import current_language
from megablock.planning.handout import Handout
from megablock.planning.revisions import stamps
from megablock.reading.block_file import BlockFile
from megablock.reading.memory import recalled
from megablock.reading.tables.opening import open_sheets
from megablock.solver import Result
from megablock.wording.sections import changes_file


def download_menu(work: Work, result: Result) -> None:
    """Its files are made only once it is open."""
    label, icon = _("Issue and download"), ":material/download:"
    label = _("Download") if result.revision else label
    menu = st.popover(label, icon=icon, type="primary", key="downloads", on_change="rerun")
    if menu.open:
        with menu, st.container(width=380, gap="xsmall"):
            download_buttons(work, result)


def issue_form(work: Work, key: str) -> None:
    """For the plan as it is. The weekly round issues its own."""
    revisions = stamps(work.scenario.revisions)
    with st.form(key, enter_to_submit=False):
        with st.container(horizontal=True, gap="xsmall"):
            author = st.text_input(
                _("Author"), revisions[-1].author if revisions else "", max_chars=120, width=120
            )
            note = st.text_input(_("Note"), max_chars=2000)
        label = _("Issue as revision {number}", number=len(revisions) + 1)
        if st.form_submit_button(label, icon=":material/approval:"):
            work.put_on_record(work.scenario.issued(author, note))
            st.rerun()


def download_buttons(work: Work, result: Result) -> None:
    options, forms = work.scenario.options, work.forms
    handout = work.handout(result)
    if result is work.result:
        usual, key = replace(handout, own_title="").title, work.key("title")
        title = st.text_input(_("Title"), options.title, 200, key, placeholder=usual).strip()
        if title != options.title:
            work.step(options=replace(options, title=title))
            handout = work.handout(result)
        if result.revision is None and work.is_sound:
            issue_form(work, "issue_from_the_menu")
    with st.container(horizontal=True, vertical_alignment="center"):
        report = st.container(width="content")
        forms.full_tables = st.checkbox(
            _("With the full tables"), forms.full_tables, key=work.key("full_tables")
        )
    with report:
        laid_out = handout.laid_out(None, forms.full_tables)
        download(_("Report"), partial(export, laid_out, ".html"), handout.file_name(".html"))
    with st.container(horizontal=True, gap="xsmall"):
        name = handout.file_name(".html", _("look-ahead"))
        download(_("Look-ahead"), partial(look_ahead, handout), name)
        for label, suffix in (("Excel", ".xlsx"), ("CSV", ".csv")):
            download(label, partial(export, handout, suffix), handout.file_name(suffix))
        if handout.all_changes or handout.ground or handout.withdrawn:
            name = handout.file_name(".csv", _("changes"))
            download(_("Changes"), lambda: csv_bytes(*changes_file(handout)), name)
    if result is work.result:  # an older revision had another list
        _own_workbook_button(work, handout)
    st.caption(_("To print the report or the look-ahead, open the file and press Print."))


def _own_workbook_button(work: Work, handout: Handout) -> None:
    """If the store still has the workbook that the list came from. Says what it cannot keep."""
    memory = json.loads(work.scenario.reading or "{}")

    def make() -> tuple[bytes, list[str]]:
        if (data := work.store.workbook(memory["workbook"])) is None:
            raise InputError(
                _("Your workbook is no longer kept. Give it again to get it back with the plan.")
            )
        sheets = open_sheets(data)
        return own_workbook(handout, data, BlockFile(sheets, recalled(memory["answers"], sheets)))

    if not memory.get("workbook"):
        return
    try:
        content, notices = work.answers.own_workbook.made_by(make, handout, current_language())
    except InputError as error:
        say(map(str, error.faults))
    else:
        download(
            _("Your own workbook, with the plan"),
            lambda: content,
            handout.file_name(own_suffix(content), _("with plan")),
        )
        say(notices)
