"""What `run.py` does. It runs before anything is installed, so it has only the standard library."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


class SetupError(Exception):
    """Its text tells the user what to do."""


class WrongPythonError(SetupError):
    """Another Python on the same computer might do."""
