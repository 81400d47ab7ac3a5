"""Plans as the board takes them: Plotly's traces, and what it needs to know of each block."""

import json
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np

from megablock.analysis.figures import daily_load, period
from megablock.analysis.months import months
from megablock.charts import style
from megablock.charts.floor_map import FloorMap
from megablock.charts.length_time import CROSSINGS, MARKS, Drawing, describe_ground
from megablock.charts.scene import SIGNS, Scene, Shape
from megablock.dashboard.board.map_data import map_data
from megablock.dashboard.board.words import board_words
from megablock.model import Block, Key, Plan, Problem, _, ordinal
from megablock.model.changes import CHANGE_KINDS
from megablock.model.language import current_language
from megablock.model.spots import LEAST_SHARE, MOST_LISTED

MOST_STEPS = 400  # of the overview
FLOOR_PIXELS = 860, 480  # for which the bays are laid out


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
        "day": period(scene.problem)[0] if scene.view.today is None else scene.view.today,
        "above": scene.problem.yard.has_wide_bays,
        "map": map_data(FloorMap.of(scene.problem, FLOOR_PIXELS)),
        "groups": [*dict.fromkeys(name for name, _colour in scene.groups.values())],
        "signs": {stance: sign for stance, (sign, _name) in SIGNS.items()},
        "marked": bool(scene.view.marks),
        "marks": {
            kind: {
                "color": line["color"],
                "sign": CROSSINGS.get(kind, ""),
                "name": _(CHANGE_KINDS[kind]),
            }
            for kind, line in MARKS.items()
        },
        "width": max(each.width for _title, each, _plan_shown in sides),
        "timeAcross": scene.view.time_across,
        "colour": scene.view.colour_by,
        "fewestDaysInWeeks": style.FEWEST_DAYS_IN_WEEKS,
        "ink": style.INK,
        "overview": _overview(scene, plan),
        "words": board_words(home or (_("Beginning") if scene.view.today is None else _("Today"))),
        "colours": [],
        "stops": [],
    }
    return json.dumps(document | more, separators=(",", ":"))


def _plan(title: str, scene: Scene, plan: Plan) -> dict[str, Any]:
    problem, yard, drawing = scene.problem, scene.problem.yard, Drawing(scene, hover=False)
    assert scene.tray is not None
    shapes = {shape.number: shape for shape in scene.shapes}
    rules = _rules(problem, current_language())
    blocks = [
        _block(scene, shapes[number], rules) if number in shapes else _undrawn(each.block)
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
        "spotShare": float(LEAST_SHARE),
        "spotsListed": MOST_LISTED,
        "changeover": yard.changeover_days,
        "bays": [
            {
                "name": bay.name,
                "length": float(bay.length),
                "depth": float(bay.depth),
                "drawn": style.drawn_length(bay),
                "roads": bay.roads,
                "spots": [
                    {"name": spot.name, "label": spot.label, "patch": _numbers(spot.patch)}
                    for spot in yard.spots_by_bay[bay.name]
                ],
                "wide": bay.wide,
                "offset": scene.offsets[bay.name],
                "closed": [
                    {"label": closure.name, "patch": _numbers(closure.patch)}
                    for closure in yard.closures_in(bay)
                ],
            }
            for bay in yard.bays
        ],
    }


def _undrawn(block: Block) -> dict[str, Any]:
    """Such as history in a bay that is no more. It can be found, and has its panel."""
    return {"key": block.key, "label": block.label, "boxes": [], "place": None}


def _numbers(values: Iterable[Decimal | int]) -> list[float]:
    return [value if isinstance(value, int) else float(value) for value in values]


@lru_cache(maxsize=4)
def _rules(problem: Problem, _language: str) -> dict[Key, dict[str, Any]]:
    """An edit by hand leaves them as they are, so a drop need not wait for them."""
    return {block.key: _rules_of(problem, block) for block in problem.blocks}


def _rules_of(problem: Problem, block: Block) -> dict[str, Any]:
    yard, window = problem.yard, problem.start_window(block)
    days = range(ordinal(window[0]), ordinal(window[1]) + 1) if window else range(0)
    return {
        "length": float(block.length),
        "width": block.width and float(block.width),
        "finish": ordinal(block.finish),
        "starts": [
            day for day in days if not yard.calendar or yard.calendar.is_working(problem.day(day))
        ],
        "refusals": [yard.refusal(bay, block) or 0 for bay in yard.bays],
        "rotations": block.rotations(yard.allow_rotation),
        "needsRoad": yard.needs_road(block),
    }


def _block(scene: Scene, shape: Shape, rules: dict[Key, dict[str, Any]]) -> dict[str, Any]:
    problem, yard, placement = scene.problem, scene.problem.yard, shape.placement
    block, place = placement.block, None
    if placement.position is not None and placement.start is not None:
        across = placement.position_across
        place = {
            "bay": list(scene.offsets).index(placement.bay),
            "position": float(placement.position),
            "across": None if across is None else float(across),
            "rotated": placement.rotated,
            "start": ordinal(placement.start),
        }
    earliest = min(
        (d for d in (block.earliest_start, placement.start) if d is not None), key=ordinal
    )
    notes = [problem.aim.worth_line(block)]
    notes += [f"{_('Compression days')}: {placement.compression}"] if placement.compression else []
    if chance := scene.view.chances.get(block.key):
        notes.append(_("Stranded: {chance:.0%}", chance=chance))
    is_listed = problem.aim.by_key.get(block.key) is block  # an old plan has blocks of its own
    return (rules[block.key] if is_listed else _rules_of(problem, block)) | {
        "key": block.key,
        "label": block.label,
        "ground": describe_ground(placement, yard)
        if place
        else f"{_('Outsourced')} ({yard.size_of(block)} m)",
        "note": " · ".join(notes),
        "stance": shape.stance,
        "fixed": shape.stance not in ("planned", "outsourced"),
        "colour": shape.colour,
        "group": shape.group,
        "mark": scene.view.marks.get(block.key),
        "boxes": shape.boxes,
        "earliest": ordinal(earliest),
        "shape": [_numbers(each) for each in block.footprints(Decimal(0), earliest)]
        if block.stages
        else [(0, float(block.length), ordinal(earliest), ordinal(block.finish))],
        "place": place,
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
