"""Issued revisions."""

from megablock.model import _
from megablock.solver import Result


def revision_name(result: Result) -> str:
    stamp = result.revision
    return _("Revision {number}", number=stamp.number) if stamp else _("Not issued")
