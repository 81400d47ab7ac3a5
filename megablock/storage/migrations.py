"""Brings a project document of an earlier version up to the current one."""

from collections.abc import Callable
from typing import Any

Json = dict[str, Any]


def _with_state(block: Json, as_of: Any) -> Json:
    """A version 1 re-plan wrote what it assumed into the list. Days are numbers or ISO text."""
    if as_of is None or block["started_on"] is None:
        return block
    return block | {"state": "assumed erected" if block["finish"] < as_of else "assumed started"}


def _from_1(document: Json) -> Json:
    """Version 2 lists each block once, and refers to it by its place in that list."""
    blocks: list[Json] = []

    def pooled(inputs: Json) -> Json:
        first = len(blocks)
        blocks.extend(_with_state(block, inputs["as_of"]) for block in inputs["blocks"])
        return inputs | {"blocks": list(range(first, len(blocks))), "holidays": []}

    inputs, plan = pooled(document["inputs"]), document.pop("plan")
    if plan is not None and plan["inputs"]["blocks"] is None:
        plan["inputs"] |= {"blocks": inputs["blocks"], "holidays": []}
    elif plan is not None:
        plan["inputs"] = pooled(plan["inputs"])
    return document | {"blocks": blocks, "inputs": inputs, "result": plan}


def _from_2(document: Json) -> Json:
    """Version 3 only adds fields, and their defaults mean what version 2 meant."""
    return document


STEPS: dict[int, Callable[[Json], Json]] = {1: _from_1, 2: _from_2}
VERSION = len(STEPS) + 1


def migrated(document: Json) -> Json:
    for version in range(document["version"], VERSION):
        document = STEPS[version](document)
    return document
