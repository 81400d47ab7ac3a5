"""Hands the plan to the editor in the browser, and takes its edits back."""

import uuid
from collections.abc import Callable, Collection
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from statistics import median
from typing import Any

import streamlit as st

from megablock.analysis.figures import period
from megablock.charts import style
from megablock.model import Key, Placement, Problem, _, ordinal
from megablock.model.block import Footprint
from megablock.model.units import LENGTH_DECIMALS, exact
from megablock.solver.result import Result

KEY = "plan_editor"


def _source(*names: str) -> str:
    return "\n".join((Path(__file__).parent / name).read_text(encoding="utf-8") for name in names)


_FILES = {
    "html": _source("editor.html"),
    "css": _source("editor.css"),
    "js": _source("geometry.js", "drawing.js", "editor.js"),
}


@dataclass(frozen=True)
class Drop:
    """What the planner did with a block: at least picked it."""

    key: Key
    placement: Placement | None
    toggle_lock: bool


def plan_editor(
    result: Result,
    locked: Collection[Key],
    selected: Key | None,
    busy: bool,
    on_drop: Callable[[Drop], object],
) -> None:
    problem, plan = result.problem, result.plan

    def received() -> None:
        event = st.session_state[KEY].get("drop")
        if not event:
            return
        block, placement = plan.placements[event["block"]].block, None
        if spot := event.get("spot"):
            position = round(exact(float(spot["position"])), LENGTH_DECIMALS + 1).normalize() + 0
            bay = problem.yard.bays[spot["bay"]].name
            placement = problem.place(block, position, problem.day(spot["start"]), bay)
        elif "spot" in event:
            placement = problem.place(block)
        on_drop(Drop(block.key, placement, bool(event.get("lock"))))

    colours = style.colour_groups(problem.blocks, "ship")
    first, end = period(problem, with_past=True)
    data = {
        "blocks": [
            _block(problem, each, colours[each.block][1], each.block.key in locked) for each in plan
        ],
        "selected": next((n for n, each in enumerate(plan) if each.block.key == selected), None),
        "busy": busy,
        # Differs on every run, so that the editor also hears of an edit that was refused.
        "run": uuid.uuid4().hex,
        "first": first,
        "end": end,
        "dated": problem.dated,
        "stay": median(ordinal(b.finish) - ordinal(b.earliest_start) for b in problem.blocks),
        **_yard(problem),
        "words": {
            "outsourced": _("Outsourced"),
            "overlap": _("That would overlap, so the block went back."),
            "ruledOut": _("The block cannot go there."),
            "locked": _("Unlock the block to move it."),
            "standing": _("Already in the yard"),
            "zoomIn": _("Zoom in"),
            "zoomOut": _("Zoom out"),
        },
    }
    editor = st.components.v2.component("megablock_plan_editor", **_FILES)  # type: ignore[arg-type]
    editor(key=KEY, data=data, on_drop_change=received)


def _rectangle(footprint: Footprint) -> list[float]:
    return [float(footprint.left), float(footprint.right), footprint.start, footprint.finish]


def _yard(problem: Problem) -> dict[str, Any]:
    yard, offsets = problem.yard, style.bay_offsets(problem.yard)
    return {
        "clearance": float(yard.clearance),
        "changeover": yard.changeover_days,
        "bays": [
            {
                "name": bay.name,
                "length": float(bay.length),
                "offset": offsets[bay.name],
                "closed": [_rectangle(closure.footprint) for closure in yard.closures_in(bay)],
            }
            for bay in yard.bays
        ],
    }


def _block(problem: Problem, placement: Placement, colour: str, locked: bool) -> dict[str, Any]:
    block, yard = placement.block, problem.yard
    window = problem.start_window(block)
    days = range(ordinal(window[0]), ordinal(window[1]) + 1) if window else range(0)
    spot = None
    ground = yard.bay(placement.bay)  # history may lie in a bay that is no more
    if ground and placement.position is not None and placement.start is not None:
        bay = yard.bays.index(ground)
        spot = {
            "bay": bay,
            "position": float(placement.position),
            "start": ordinal(placement.start),
        }
    earliest = min(block.earliest_start, placement.start or block.earliest_start, key=ordinal)
    return {
        "lines": [part for part in block.key if part],
        "length": float(block.length),
        "earliest": ordinal(earliest),
        "finish": ordinal(block.finish),
        "shape": [_rectangle(each) for each in block.footprints(Decimal(0), earliest)],
        "starts": [
            day for day in days if not yard.calendar or yard.calendar.is_working(problem.day(day))
        ],
        "bays": [number for number, bay in enumerate(yard.bays) if bay.refusal(block) is None],
        "colour": style.STANDING if block.standing else colour,
        "standing": block.standing,
        "locked": locked,
        "spot": spot,
    }
