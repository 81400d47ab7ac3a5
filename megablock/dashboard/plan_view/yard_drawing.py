"""The yard as it has been typed so far, on which bays are placed and ground is dragged out."""

from dataclasses import replace
from functools import partial
from itertools import combinations, count
from typing import Any

import streamlit as st

from megablock.charts.floor_map import FloorMap
from megablock.dashboard.board.component import Event, mount_yard
from megablock.dashboard.board.drawing import FLOOR_PIXELS
from megablock.dashboard.board.map_data import map_data
from megablock.dashboard.state.work import Work
from megablock.model import Bay, Closure, Spot, _
from megablock.model.inputs import Inputs
from megablock.model.units import exact
from megablock.model.yard import MAP_ANGLES


def yard_drawing(work: Work) -> None:
    inputs = work.scenario.inputs
    if not (bays := _drawable(inputs)):
        return
    kinds = {"closures": _("Closed ground"), "spots": _("Spot")}
    drawing, below = st.container(), st.container()
    kind = below.radio(
        _("A drag marks out"),
        kinds,
        format_func=kinds.__getitem__,
        horizontal=True,
        key=work.key("dragged"),
    )
    how = [_("Drag on a bay to mark out ground. Its name and its days go in the table.")]
    is_movable = isinstance(inputs.bays, tuple) and len(bays) == len(inputs.bays)
    how += [_("Drag a bay by its name to where it lies in the yard.")] * is_movable
    floor = FloorMap(bays, inputs.closures, inputs.spots, FLOOR_PIXELS, inputs.blocks)
    with drawing:
        mount_yard(
            "yard_drawing",
            partial(_receive, work, kind),
            map=map_data(floor),
            movable=is_movable,
            words={"how": " ".join(how), "turn": _("Turn the bay")},
        )

    pairs = combinations((frame.whole for frame in floor.frames.values()), 2)
    if any(one.shared_with(other) > 1 for one, other in pairs):
        drawing.warning(_("Some bays lie on top of each other. Drag them apart."))


def _drawable(inputs: Inputs) -> list[Bay]:
    """A row of the table may still be wrong, or only half typed."""
    bays = inputs.bays if isinstance(inputs.bays, tuple) else [Bay("", inputs.bays or 0)]
    sound = (
        b for b in bays if b.length > 0 and (b.width or 0) >= 0 and (b.map_angle or 0) in MAP_ANGLES
    )
    return list({bay.name: bay for bay in sound}.values())


def _receive(work: Work, kind: str, event: Event) -> None:
    inputs, bays = work.scenario.inputs, _drawable(work.scenario.inputs)
    change: dict[str, Any] = {}
    if len(event.get("bays", ())) == len(bays):
        change["bays"] = tuple(
            replace(bay, map_x=exact(x), map_y=exact(y), map_angle=exact(angle))
            for bay, (x, y, angle) in zip(bays, event["bays"], strict=True)
        )
    elif bay := next((bay for bay in bays if bay.name == event.get("bay")), None):
        left, right, front, back = map(exact, event["area"])
        across: dict[str, Any] = {"front": front, "back": back} if bay.wide else {}
        areas = getattr(inputs, kind)
        pattern = "{number}" if kind == "spots" else _("Closed {number}")
        taken = {area.name for area in areas if kind != "spots" or area.bay == bay.name}
        name = next(n for n in (pattern.format(number=n) for n in count(1)) if n not in taken)
        area = (Spot if kind == "spots" else Closure)(name, left, right, bay=bay.name, **across)
        change[kind] = (*areas, area)
    work.go_on_with(replace(work.scenario, inputs=replace(inputs, **change)))
