"""Translates messages with the gettext catalogues in `megablock/locale`."""

import gettext
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import NamedTuple

LANGUAGES = {"en": "English", "ko": "한국어"}
LOCALE_FOLDER = Path(__file__).parent.parent / "locale"

_OPTION_HINT = re.compile(r" ?\(--[^)]*\)")


class Audience(NamedTuple):
    """Whom messages are for. On screen, hints at the command line's options mean nothing."""

    language: str = "en"
    on_screen: bool = False


_chosen: ContextVar[Audience | None] = ContextVar("audience", default=None)
_fallbacks: list[Callable[[], Audience]] = [Audience]


def _(message: str, /, **values: object) -> str:
    """The message in the current language, with its `{fields}` filled in."""
    language, on_screen = current_audience()
    text = _catalogue(language).gettext(message)
    if on_screen:  # before the fields are filled in, so that users' text is never cut
        text = _OPTION_HINT.sub("", text)
    return text.format(**values) if values else text


def ngettext(one: str, many: str, count: int, /, **values: object) -> str:
    """Like `_`, for a message whose wording depends on its `{count}`."""
    text = _catalogue(current_language()).ngettext(one, many, count)
    return text.format(count=f"{count:,}", **values)


def N_(message: str) -> str:  # noqa: N802 - the name that gettext's tools look for
    """Marks a message for the catalogue; `_` translates it when it is shown."""
    return message


def current_audience() -> Audience:
    return _chosen.get() or _fallbacks[0]()


def current_language() -> str:
    return current_audience().language


@contextmanager
def speaking(language: str, on_screen: bool = False) -> Iterator[None]:
    token = _chosen.set(Audience(language, on_screen))
    try:
        yield
    finally:
        _chosen.reset(token)


def ask_for_audience(source: Callable[[], Audience]) -> None:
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
