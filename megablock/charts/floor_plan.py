"""The yard from above in Plotly: a day's blocks, what comes and goes after it, and what changed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

import plotly.graph_objects as go

from megablock.charts import style
from megablock.charts.floor_labels import BOTTOM_FIRST, MIDDLE_FIRST, TOP_FIRST, Labels
from megablock.charts.floor_map import GAP_PIXELS, FloorMap, Rect
from megablock.charts.length_time import CENTRED, CLEAR, EDGE, Trace, hover_text
from megablock.charts.names import width_of
from megablock.charts.scene import USUAL_WIDTH
from megablock.charts.style import ColourBy, text
from megablock.model import Placement, Plan, Problem, _
from megablock.model.changes import Change

LEGEND_PIXELS, SMALLER_TYPE = 24, 9.5
GROUND, TARMAC, VEIL = "rgba(133,146,160,0.16)", "rgba(196,160,60,0.75)", "rgba(255,255,255,0.5)"
CHANGED = "✱"


@dataclass(frozen=True, kw_only=True)
class FloorView:
    """`day` is an ordinal. With `morning`, it is drawn before that day's own moves."""

    day: int
    morning: bool = False
    days_ahead: int = 0
    colour_by: ColourBy = "ship"
    changes: Sequence[Change] = ()
    legend: bool = True
    colour_key: bool = False
    width: int = USUAL_WIDTH
    height: int = 520  # at most


class _Tile(NamedTuple):
    placement: Placement
    rect: Rect
    move: Literal["stays", "leaves", "comes"]


def floor_plan_chart(problem: Problem, plan: Plan, view: FloorView) -> go.Figure:
    drawing = _Drawing(problem, plan, view)
    floor, legend = drawing.floor, LEGEND_PIXELS * view.legend
    spare = GAP_PIXELS / 2 / floor.metre
    figure = style.new_figure(legend + round(floor.bounds.size[1] * floor.metre) + GAP_PIXELS)
    left, right, bottom, top = floor.bounds
    return figure.add_traces([trace for trace in drawing.traces() if trace["x"]]).update_layout(
        barmode="overlay",
        showlegend=view.legend,
        hovermode="closest",
        legend={"font": {"size": 10}, "itemwidth": 30},
        margin={"l": 0, "r": 0, "t": legend, "b": 0},
        xaxis={"range": [left - spare, right + spare], "visible": False},
        yaxis={"range": [bottom - spare, top + spare], "visible": False, "scaleanchor": "x"},
        annotations=[*drawing.bay_names(), *drawing.arrows()],
    )


class _Drawing:
    def __init__(self, problem: Problem, plan: Plan, view: FloorView) -> None:
        self.problem, self.view = problem, view
        self.floor = FloorMap.of(problem, (view.width, view.height - LEGEND_PIXELS * view.legend))
        self.now = view.day - view.morning
        self.last = self.now + view.days_ahead
        self.tiles = [tile for each in plan.in_house if (tile := self._tile(each))]
        self.changed = {change.block.key for change in view.changes}
        shown = {tile.placement.block.key: tile for tile in self.tiles}
        self.former = [
            (old, shown.get(change.block.key))
            for change in view.changes
            if change.before and change.before.place != (change.after and change.after.place)
            if (old := self._tile(change.before))
        ]

    def traces(self) -> Iterator[Trace]:
        floor, problem = self.floor, self.problem
        yield _bars([frame.whole for frame in floor.frames.values()], GROUND, style.GUIDE)
        yield _bars([*floor.roads()], TARMAC, CLEAR, _("Road"))
        yield _bars([rect for _spot, rect in floor.spots], CLEAR, "rgba(0,114,178,0.3)")
        closed = [
            (closure, rect)
            for closure, rect in floor.closed
            if closure.patch.start <= max(self.last, self.view.day)
            and self.view.day < closure.patch.finish
        ]
        hover = [text(closure.describe()) for closure, _rect in closed]
        yield _bars([rect for _c, rect in closed], "#C5CAD1", EDGE, _("Closed ground"), hover) | {
            "marker_pattern": {
                "shape": "/",
                "fgcolor": style.CLOSED,
                "bgcolor": "#DDE1E6",
                "solidity": 0.1,
            }
        }
        groups = style.colour_groups(
            problem,
            [*problem.blocks, *(t.placement.block for t in self.tiles)],
            self.view.colour_by,
        )
        here = [tile for tile in self.tiles if tile.move != "comes"]
        for name, colour in dict.fromkeys(groups.values()):
            own = [tile for tile in here if groups[tile.placement.block.key] == (name, colour)]
            yield self._blocks(own, colour, EDGE) | {
                "name": text(name),
                "showlegend": self.view.colour_key,
            }
        coming = [tile for tile in self.tiles if tile.move == "comes"]
        leaving = [tile.rect for tile in here if tile.move == "leaves"]
        yield _outlines(leaving, style.ORANGE, 2, "solid", f"▲ {_('Leaves')}")
        yield self._blocks(coming, VEIL, CLEAR)
        yield _outlines([tile.rect for tile in coming], style.GREEN, 2, "dash", f"▼ {_('Arrives')}")
        changed = [t.rect for t in self.tiles if t.placement.block.key in self.changed]
        yield _outlines(changed, style.PURPLE, 3, "solid", f"{CHANGED} {_('Changed')}")
        yield _outlines(
            [old.rect for old, _new in self.former], style.PURPLE, 1.5, "dot", _("Its former place")
        )
        yield from self._writing([(rect, closure.name) for closure, rect in closed])

    def bay_names(self) -> Iterator[Trace]:
        for frame in self.floor.frames.values():
            whole, look = frame.whole, {"xanchor": "left", "yanchor": "bottom", "showarrow": False}
            shift = frame.pixels_above - 2
            yield {
                "text": f"<b>{text(frame.bay.describe())}</b>",
                "x": whole.left,
                "y": whole.top,
                "yshift": shift,
                **look,
            }

    def arrows(self) -> Iterator[Trace]:
        for old, new in self.former:
            if new is not None:
                ends = dict(
                    zip(("ax", "ay", "x", "y"), (*old.rect.middle, *new.rect.middle), strict=True)
                )
                away = ends["x"] - ends["ax"], ends["y"] - ends["ay"]
                sides = zip(new.rect.size, away, strict=True)
                within = min([1, *(side / 2 / abs(far) for side, far in sides if far)])
                standoff = within * math.hypot(*away) * self.floor.metre  # so as to cross no name
                look = {
                    "arrowcolor": style.PURPLE,
                    "arrowhead": 2,
                    "arrowwidth": 1,
                    "standoff": standoff,
                }
                yield {"text": "", "axref": "x", "ayref": "y", **ends, **look}

    def _tile(self, each: Placement) -> _Tile | None:
        frame, patches = self.floor.frames.get(each.bay), each.patches
        if frame is None or not patches or patches[-1].finish <= self.now:
            return None
        if patches[0].start > self.now:
            rect = frame.of(patches[0], each.block.width)
            return _Tile(each, rect, "comes") if patches[0].start <= self.last else None
        rect = frame.of(next(p for p in patches if p.finish > self.now), each.block.width)
        return _Tile(each, rect, "leaves" if patches[-1].finish <= self.last else "stays")

    def _blocks(self, tiles: Sequence[_Tile], colour: str, edge: str) -> Trace:
        hover = [hover_text(tile.placement, self.problem.yard) for tile in tiles]
        return _bars([tile.rect for tile in tiles], colour, edge, hover=hover)

    def _writing(self, closed: Sequence[tuple[Rect, str]]) -> Iterator[Trace]:
        labels = Labels(self.floor.metre)
        anchors = {"stays": MIDDLE_FIRST, "leaves": TOP_FIRST, "comes": BOTTOM_FIRST}
        for rect, name in closed:
            labels.add(rect, [[name], name.split()] if name else [])
        for move, order in anchors.items():
            for tile in (tile for tile in self.tiles if tile.move == move):
                labels.add(
                    tile.rect, self._wordings(tile), order, *[SMALLER_TYPE] * (move != "stays")
                )
        for upright in (False, True):
            own = [label for label in labels.placed if label.upright == upright]
            yield (
                _bars([label.rect for label in own], CLEAR, CLEAR)
                | CENTRED
                | {
                    "text": ["<br>".join(map(text, label.lines)) for label in own],
                    "textfont": {"color": style.INK, "size": [label.size for label in own]},
                    "textangle": -90 * upright,
                    "constraintext": "none",
                }
            )
        yield _words([*self.floor.rulers()], style.CLOSED)
        corners = []
        for spot, (left, right, bottom, top) in self.floor.spots:
            wide, tall = (4 + 6 * width_of(spot.name)) / self.floor.metre, 12 / self.floor.metre
            rects = (
                Rect(x, x + wide, y, y + tall)
                for y in (bottom, top - tall)
                for x in (left, right - wide)
            )
            clearest = min(rects, key=labels.covered)
            corners.append((clearest.middle, text(spot.name)))
        yield _words(corners, style.BLUE)

    def _wordings(self, tile: _Tile) -> list[list[str]]:
        block, patches = tile.placement.block, tile.placement.patches
        name = f"{CHANGED * (block.key in self.changed)}{block.name}"
        day = self.problem.day(patches[0].start if tile.move == "comes" else patches[-1].finish)
        when = f"{day:%m-%d}" if isinstance(day, date) else str(day)
        sign = {"stays": "", "leaves": "▲", "comes": "▼"}[tile.move]
        note = f"{sign}{when}" if sign else _("{days} d", days=patches[-1].finish - self.view.day)
        whole = [[block.ship, name, note]] * (not sign) + [[f"{block.ship} {name}", note]]
        return [
            *whole * bool(block.ship),
            *[[f"{name} {note}"]] * bool(sign),
            [name, note],
            [f"{sign}{name}"],
            [f"{sign}…{name[-5:]}"],
        ]


def _bars(
    rects: Sequence[Rect], colour: str, edge: str, name: str = "", hover: Sequence[str] = ()
) -> Trace:
    return {
        "type": "bar",
        "orientation": "h",
        "base": [rect.left for rect in rects],
        "x": [rect.size[0] for rect in rects],
        "y": [rect.middle[1] for rect in rects],
        "width": [rect.size[1] for rect in rects],
        "name": name,
        "showlegend": bool(name),
        "hovertext": list(hover),
        "hoverinfo": "text" if hover else "skip",
        "marker": {"color": colour, "line": {"color": edge, "width": 0.8}},
    }


def _outlines(rects: Sequence[Rect], colour: str, width: float, dash: str, name: str = "") -> Trace:
    return {
        "type": "scatter",
        "x": [x for left, right, _b, _t in rects for x in (left, right, right, left, left, None)],
        "y": [y for _l, _r, bottom, top in rects for y in (bottom, bottom, top, top, bottom, None)],
        "mode": "lines",
        "line": {"color": colour, "width": width, "dash": "4px,3px" if dash == "dash" else dash},
        "name": name,
        "showlegend": bool(name),
        "hoverinfo": "skip",
    }


def _words(words: Sequence[tuple[tuple[float, float], str]], colour: str) -> Trace:
    return {
        "type": "scatter",
        "x": [x for (x, _y), _word in words],
        "y": [y for (_x, y), _word in words],
        "text": [word for _point, word in words],
        "mode": "text",
        "textfont": {"size": 9, "color": colour},
        "showlegend": False,
        "hoverinfo": "skip",
    }
