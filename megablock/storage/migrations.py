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


def _as_it_is(document: Json) -> Json:
    """Some versions only add fields, whose defaults mean what was meant before.

    Version 3 added money and lateness, 5 wide bays, and 6 the runs of the genetic algorithm.
    Version 7 added a revision's list, and what it says of closed ground, costs and withdrawals.
    """
    return document


def _from_3(document: Json) -> Json:
    """Version 4 dates the facts, and a block that the planner has given another day of leaving
    remembers the list's. It also packs the revisions, once they are saved again."""
    issued = max(0, len(document.get("revisions", ())) - 1)
    facts = [each | {"said_after": issued} for each in document.get("facts", ())]
    pool, result = document["blocks"], document["result"]
    listed = {
        (b["ship"], b["name"]): b["finish"]
        for b in map(pool.__getitem__, document["inputs"]["blocks"])
    }
    told = {(each["ship"], each["block"]) for each in facts if each["leaves_on"] is not None}
    for block in map(pool.__getitem__, result["inputs"]["blocks"] if result else ()):
        if (key := (block["ship"], block["name"])) in told and listed.get(key) != block["finish"]:
            block["listed_finish"] = listed.get(key)
    return {"revisions": []} | document | {"facts": facts}


STEPS: dict[int, Callable[[Json], Json]] = {
    1: _from_1,
    2: _as_it_is,
    3: _from_3,
    4: _as_it_is,
    5: _as_it_is,
    6: _as_it_is,
}
VERSION = len(STEPS) + 1


def migrated(document: Json) -> Json:
    for version in range(document["version"], VERSION):
        document = STEPS[version](document)
    return document
