"""Plans as the board takes them: Plotly's traces, and what it needs to know of each block."""

import json
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from megablock.analysis.figures import daily_load
from megablock.analysis.months import months
from megablock.charts import style
from megablock.charts.length_time import Drawing, describe_ground
from megablock.charts.scene import Scene, Shape
from megablock.model import Block, Plan, _, ordinal
from megablock.model.place import Footprint

MOST_STEPS = 400  # of the overview


def drawing_json(
    sides: Sequence[tuple[str, Scene, Plan]], opening: tuple[int, int], home: str = "", **more: Any
) -> str:
    """Each side has a title. All scenes span the same days; the overview is of the last."""
    _title, scene, plan = sides[-1]
    document = {
        "plans": [_plan(*side) for side in sides],
        "first": scene.first,
        "end": scene.end,
        "dated": scene.problem.dated,
        "months": [month.first for month in months(scene.problem, scene.first, scene.end)],
        "opening": opening,
        "today": scene.view.today,
        "width": max(each.width for _title, each, _plan_shown in sides),
        "timeAcross": scene.view.time_across,
        "colour": scene.view.colour_by,
        "fewestDaysInWeeks": style.FEWEST_DAYS_IN_WEEKS,
        "ink": style.INK,
        "overview": _overview(scene, plan),
        "words": _words(home or (_("Beginning") if scene.view.today is None else _("Today"))),
        "colours": [],
        "stops": [],
    }
    return json.dumps(document | more, separators=(",", ":"))


def _plan(title: str, scene: Scene, plan: Plan) -> dict[str, Any]:
    problem, yard, drawing = scene.problem, scene.problem.yard, Drawing(scene, hover=False)
    assert scene.tray is not None
    shapes = {shape.number: shape for shape in scene.shapes}
    blocks = [
        _block(scene, shapes[number]) if number in shapes else _undrawn(each.block)
        for number, each in enumerate(plan)
    ]
    return {
        "title": title,
        "traces": drawing.traces(),
        "layout": drawing.layout(),
        "ticks": [
            (day, style.tick_text(label, most), most)
            for day, label, most in style.day_ticks(problem, scene.first, scene.end)
        ],
        "blocks": blocks,
        "dated": problem.dated,
        "tray": scene.tray[:2],
        "clearance": float(yard.clearance),
        "changeover": yard.changeover_days,
        "bays": [
            {
                "name": bay.name,
                "length": style.drawn_length(bay),
                "wide": bay.wide,
                "offset": scene.offsets[bay.name],
                "closed": [_rectangle(closure.footprint) for closure in yard.closures_in(bay)],
            }
            for bay in yard.bays
        ],
    }


def _undrawn(block: Block) -> dict[str, Any]:
    """Such as history in a bay that is no more. It can be found, and has its panel."""
    return {"key": block.key, "label": block.label, "boxes": [], "spot": None}


def _rectangle(footprint: Footprint) -> tuple[float, float, int, int]:
    return float(footprint.left), float(footprint.right), footprint.start, footprint.finish


def _block(scene: Scene, shape: Shape) -> dict[str, Any]:
    problem, yard, placement = scene.problem, scene.problem.yard, shape.placement
    block, spot = placement.block, None
    if placement.position is not None and placement.start is not None:
        bay = list(scene.offsets).index(placement.bay)
        spot = {
            "bay": bay,
            "position": float(placement.position),
            "start": ordinal(placement.start),
        }
    window = problem.start_window(block)
    days = range(ordinal(window[0]), ordinal(window[1]) + 1) if window else range(0)
    earliest = min(
        (d for d in (block.earliest_start, placement.start) if d is not None), key=ordinal
    )
    notes = [problem.aim.worth_line(block)]
    notes += [f"{_('Compression days')}: {placement.compression}"] if placement.compression else []
    if chance := scene.view.chances.get(block.key):
        notes.append(_("Stranded: {chance:.0%}", chance=chance))
    return {
        "key": block.key,
        "label": block.label,
        "ground": describe_ground(placement)
        if spot
        else f"{_('Outsourced')} ({yard.size_of(block)} m)",
        "note": " · ".join(notes),
        "stance": shape.stance,
        "fixed": shape.stance not in ("planned", "outsourced"),
        "boxes": shape.boxes,
        "length": float(block.length),
        "earliest": ordinal(earliest),
        "finish": ordinal(block.finish),
        "shape": [_rectangle(each) for each in block.footprints(Decimal(0), earliest)]
        if block.stages
        else [(0, float(block.length), ordinal(earliest), ordinal(block.finish))],
        "starts": [
            day for day in days if not yard.calendar or yard.calendar.is_working(problem.day(day))
        ],
        "bays": [
            number
            for number, bay in enumerate(yard.bays)
            if not (bay.wide or yard.refusal(bay, block))
        ],
        "spot": spot,
    }


def _overview(scene: Scene, plan: Plan) -> dict[str, Any]:
    load = daily_load(scene.problem, plan, (scene.first, scene.end))
    step = -(-len(load.used) // MOST_STEPS)
    curves = {"used": load.used, "out": load.outsourced, "open": load.capacity}
    starts = np.arange(0, len(load.used), step)
    sizes = np.diff(starts, append=len(load.used))
    crossings = {"came in": True, "added": True, "went out": False}
    return {
        **{k: (np.add.reduceat(v, starts) / sizes).round(1).tolist() for k, v in curves.items()},
        "step": step,
        "marks": [
            (shape.boxes[0].start, crossings[kind])
            for shape in scene.shapes
            if (kind := scene.view.marks.get(shape.placement.block.key)) in crossings
        ],
    }


def _words(home: str) -> dict[str, Any]:
    return {
        "find": _("Find a block"),
        "notFound": _("No block has that name."),
        "ship": _("Light up a ship"),
        "allShips": _("All ships"),
        "stops": _("Weeks that differ"),
        "back": _("A month back"),
        "on": _("A month on"),
        "home": home,
        "whole": _("Whole plan"),
        "days": _("Days"),
        "moreDays": _("Show more days"),
        "fewerDays": _("Show fewer days"),
        "metres": _("Metres"),
        "moreMetres": _("Show more of the yard"),
        "fewerMetres": _("Show less of the yard"),
        "colour": _("Colour by"),
        "swap": _("Time across"),
        "picture": _("Save as a picture"),
        "overview": _(
            "The whole plan: ground in use, and above it what is outsourced. Click to go there."
        ),
        "load": _("In use"),
        "outShort": _("Sent out"),
        "outsourced": _("Outsourced"),
        "overlap": _("That would overlap, so the block went back."),
        "ruledOut": _("The block cannot go there."),
        "wide": _("To place a block in a wide bay, choose it and type its place."),
        "fixed": {
            "locked": _("Unlock the block to move it."),
            "standing": _("Already in the yard"),
            "erected": _("It has been erected."),
            "contracted": _("It is contracted out."),
        },
    }
