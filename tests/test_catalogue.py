import ast
import re
from string import Formatter

import pytest
from babel.messages.pofile import read_po

from megablock import Block, InputError, Problem, Yard
from megablock.model.fields import FIELDS
from megablock.model.language import LANGUAGES, LOCALE_FOLDER, speaking
from megablock.reading.vocabulary import BLOCK_LIST, PLAN

PACKAGE = LOCALE_FOLDER.parent
TRANSLATED = [code for code in LANGUAGES if code != "en"]


def calls(folder):
    """Babel's own extraction misses calls inside f-strings before Python 3.12."""
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant):
                yield ast.unparse(node.func), [getattr(each, "value", None) for each in node.args]


def messages():
    return {
        tuple(texts[:2]) if name == "ngettext" else texts[0]
        for name, texts in calls(PACKAGE)
        if name in ("_", "N_", "ngettext")
    }


def translations(language):
    with (LOCALE_FOLDER / f"{language}.po").open("rb") as file:
        entries = [entry for entry in read_po(file) if entry.id]
    return {entry.id: entry.string[0] if entry.pluralizable else entry.string for entry in entries}


def fields(text):
    return {name for _text, name, _format, _conversion in Formatter().parse(text) if name}


@pytest.mark.parametrize("language", TRANSLATED)
def test_the_catalogue_has_every_message_and_no_other(language):
    assert {message for message, text in translations(language).items() if text} == messages()


@pytest.mark.parametrize("language", TRANSLATED)
def test_translations_keep_their_fields(language):
    for message, text in translations(language).items():
        assert fields(text) == fields(message if isinstance(message, str) else message[0]), message


def test_no_widget_is_given_bare_english():
    widget = re.compile(r"(st|left|right|place)\.(?!form$|page_link|switch_page|columns|space)\w+")
    assert [call for call in calls(PACKAGE / "dashboard") if widget.fullmatch(call[0])] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_exported_header_can_be_read_back(language):
    with speaking(language):
        for field, declared in FIELDS.items():
            vocabulary = PLAN if field in PLAN.names else BLOCK_LIST
            assert vocabulary.understand(declared.title).fields == (field,), declared.title


def test_input_messages_are_in_the_language_spoken():
    with speaking("ko"), pytest.raises(InputError, match=r"1행.*지연착수일.*착수가능일"):
        Problem([Block("A", 5, 3, 2, 9, 1)], Yard(10))


def test_the_korean_has_no_either_or_particle_and_one_term_for_each_idea():
    unwanted = re.compile(
        r"[이은을와과]\([가는를과와]\)|\(으\)로|(?<!%)\}'?(이|가|은|는|을|를|와|과|으로|로) "
        "|개정[판본]|고정 기간|아슬아슬|공기 단축|사용 불가|서류상|정반"
    )
    assert [text for text in translations("ko").values() if unwanted.search(text)] == []
