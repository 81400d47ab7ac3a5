"""Translates messages with the gettext catalogues in `megablock/locale`."""

import gettext
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

LANGUAGES = {"en": "English", "ko": "한국어"}
LOCALE_FOLDER = Path(__file__).parent.parent / "locale"

_chosen: ContextVar[str | None] = ContextVar("language", default=None)
_fallbacks: list[Callable[[], str]] = [lambda: "en"]


def _(message: str, /, **values: object) -> str:
    """The message in the current language, with its `{fields}` filled in."""
    text = _catalogue(current_language()).gettext(message)
    return text.format(**values) if values else text


def ngettext(one: str, many: str, count: int, /, **values: object) -> str:
    """Like `_`, for a message whose wording depends on its `{count}`."""
    text = _catalogue(current_language()).ngettext(one, many, count)
    return text.format(count=f"{count:,}", **values)


def N_(message: str) -> str:  # noqa: N802 - the name that gettext's tools look for
    """Marks a message for the catalogue; `_` translates it when it is shown."""
    return message


def current_language() -> str:
    return _chosen.get() or _fallbacks[0]()


@contextmanager
def speaking(language: str) -> Iterator[None]:
    token = _chosen.set(language)
    try:
        yield
    finally:
        _chosen.reset(token)


def ask_for_language(source: Callable[[], str]) -> None:
    """Lets a server with many users say whose language applies outside `speaking`."""
    _fallbacks[0] = source


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    if language == "en":
        return gettext.NullTranslations()
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    with (LOCALE_FOLDER / f"{language}.po").open("rb") as source:
        mofile.write_mo(compiled, pofile.read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
