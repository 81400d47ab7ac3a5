"""Fixes the servers' date: the board opens on today if the plan reaches it."""

import os
from datetime import date
from pathlib import Path

TODAY = date(2026, 11, 2)  # before every list of the tests and the samples


def fix_in_new_processes(patch):
    """Python runs the `sitecustomize` of this folder as it starts."""
    patch.setenv("PYTHONPATH", str(Path(__file__).parent), prepend=os.pathsep)
    patch.setenv("TESTS_TODAY", TODAY.isoformat())
