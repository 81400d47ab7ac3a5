"""What is wrong with an input or a plan, and where."""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from megablock.model.language import _


@dataclass(frozen=True)
class Fault:
    """One thing to mend. Rows count from 1, as a spreadsheet shows them."""

    message: str
    row: int | None = None
    column: str | None = None
    sheet: str | None = None
    blocks: tuple[str, ...] = ()  # the labels of those involved, where no row says it all

    def __str__(self) -> str:
        parts = [
            self.sheet and _("sheet {sheet}", sheet=self.sheet),
            self.row and _("row {row}", row=self.row),
            self.column and _("column {column}", column=self.column),
        ]
        place = ", ".join(part for part in parts if part)
        return f"{place[0].upper()}{place[1:]}: {self.message}" if place else self.message


class InputError(ValueError):
    """The input cannot be planned. `faults` holds everything that is wrong with it."""

    def __init__(self, faults: str | Iterable[Fault]) -> None:
        self.faults = (Fault(faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(str(fault) for fault in self.faults)


class InputNotice(UserWarning):
    """How an input was understood, where a default or an inference was used."""


def pass_on(notices: Iterable[str], on_notice: Callable[[str], object] | None) -> None:
    """For a public function. With no `on_notice`, its caller is warned."""
    for notice in notices:
        if on_notice is None:
            warnings.warn(notice, InputNotice, stacklevel=3)
        else:
            on_notice(notice)


class ConflictError(Exception):
    """No plan keeps all the fixed choices.

    `blocks` names those in conflict. Unless `proven`, the time ran out and a plan may yet exist.
    """

    def __init__(self, message: str, blocks: Iterable[str] = (), proven: bool = True) -> None:
        super().__init__(message)
        self.blocks = tuple(blocks)
        self.proven = proven
