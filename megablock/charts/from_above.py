"""The yard seen from above on one day. Where any bay is wide, it is to scale both ways."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from statistics import median
from typing import Any, NamedTuple

import plotly.graph_objects as go

from megablock.charts import style
from megablock.charts.length_time import EDGE, hover_text
from megablock.charts.names import fitted_name
from megablock.charts.scene import FRAME, USUAL_WIDTH
from megablock.charts.style import ColourBy, text
from megablock.model import Bay, Day, Plan, Problem, _, ordinal, plain
from megablock.model.place import Patch

PIXELS_A_BAY, MOST_PIXELS = 110, 460
GAP, ROAD = 0.045, 0.014  # between bays that are to scale, as shares of the longest
ROW_INSET = 0.12  # of a row's depth, in front of its blocks and behind
GROUND, TARMAC = "rgba(133,146,160,0.18)", "rgba(196,160,60,0.75)"


class _Tile(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float
    colour: str
    hover: str = ""
    name: str = ""
    upright: bool = False


class _Sheet:
    """The bays in metres, fronts down: one below the other, or abreast if that is larger."""

    def __init__(self, problem: Problem, bay_pixels: int, most_pixels: int) -> None:
        self.yard, self.is_to_scale = problem.yard, problem.yard.has_wide_bays
        self.longest = float(max(bay.length for bay in self.yard.bays))
        self.metre = USUAL_WIDTH / self.longest  # in pixels
        pitch = bay_pixels / self.metre
        usual = median([float(b.width) for b in problem.blocks if b.width] or [self.longest / 10])
        self.gap = GAP * self.longest if self.is_to_scale else 0.14 * pitch
        self.bays: dict[str, _Tile] = {}
        top = 0.0
        for bay in self.yard.bays:
            depth = (float(bay.width or 0) or usual) if self.is_to_scale else pitch - self.gap
            self.bays[bay.name] = _Tile(0, float(bay.length), top - depth, top, GROUND)
            top -= depth + self.gap
        self.depth = -top
        self.is_abreast = False
        if self.is_to_scale:
            self.metre = min(self.metre, most_pixels / self.depth)
            self._try_abreast(most_pixels)

    def _try_abreast(self, most_pixels: int) -> None:
        deepest, left, bays = max(t.top - t.bottom for t in self.bays.values()), 0.0, {}
        for name, tile in self.bays.items():
            bays[name] = _Tile(
                left, left + tile.right, -deepest, tile.top - tile.bottom - deepest, GROUND
            )
            left += tile.right + self.gap
        length, depth = left - self.gap, deepest + self.gap
        if (metre := min(USUAL_WIDTH / length, most_pixels / depth)) > self.metre:
            self.bays, self.longest, self.depth, self.metre = bays, length, depth, metre
            self.is_abreast = True

    def tile(
        self, bay: Bay, patch: Patch, colour: str, hover: str, width: Decimal | None = None
    ) -> _Tile:
        """In a row, it lies in the middle, with its own `width` if that is known and to scale."""
        ground = self.bays[bay.name]
        inset = ROW_INSET * (ground.top - ground.bottom)
        if width and self.is_to_scale:
            inset = max(0.0, ground.top - ground.bottom - float(width)) / 2
        across = ground.bottom + inset, ground.top - inset
        if bay.wide:
            across = (
                ground.bottom + float(patch.front),
                ground.bottom + float(min(patch.back, bay.depth)),
            )
        return _Tile(
            ground.left + float(patch.left),
            ground.left + float(patch.right),
            *across,
            colour,
            hover,
        )

    def roads(self) -> Iterator[_Tile]:
        broad = ROAD / GAP * self.gap
        for bay in self.yard.bays if self.is_to_scale else ():
            ground = self.bays[bay.name]._replace(colour=TARMAC, hover=_("Road"))
            beside = {
                "front": ground._replace(bottom=ground.bottom - broad, top=ground.bottom),
                "back": ground._replace(bottom=ground.top, top=ground.top + broad),
                "left": ground._replace(left=ground.left - broad, right=ground.left),
                "right": ground._replace(left=ground.right, right=ground.right + broad),
            }
            yield from map(beside.__getitem__, bay.roads)

    def ticks(self) -> Iterator[tuple[float, str]]:
        """On the axis along which the bays follow each other."""
        for bay in self.yard.bays:
            ground = self.bays[bay.name]
            if self.is_abreast:
                yield from (
                    (ground.left, "0"),
                    ((ground.left + ground.right) / 2, text(bay.describe())),
                )
                continue
            yield (ground.bottom + ground.top) / 2, text(bay.name)
            if bay.wide:
                yield from ((ground.bottom, "0"), (ground.top, f"{plain(bay.depth)} m"))


def from_above_chart(
    problem: Problem,
    plan: Plan,
    day: Day,
    colour_by: ColourBy = "ship",
    bay_pixels: int = PIXELS_A_BAY,
    most_pixels: int = MOST_PIXELS,
) -> go.Figure:
    """Rows alone get `bay_pixels` each, and a yard that is drawn to scale up to `most_pixels`."""
    yard, today, sheet = problem.yard, ordinal(day), _Sheet(problem, bay_pixels, most_pixels)
    groups, blocks = style.colour_groups(problem, problem.blocks, colour_by), []
    for each in plan.in_house:
        for patch in each.patches:
            if patch.start <= today < patch.finish and (bay := yard.bay(each.bay)):
                tile = sheet.tile(
                    bay, patch, groups[each.block.key][1], hover_text(each), each.block.width
                )
                sides = tile.right - tile.left, tile.top - tile.bottom
                lines, upright = fitted_name(
                    each.block, "", *(sheet.metre * side for side in sides)
                )
                blocks.append(tile._replace(name="<br>".join(map(text, lines)), upright=upright))
    closed = [
        sheet.tile(bay, each.patch, style.CLOSED, f"{_('Closed ground')}: {text(each.name)}")
        for bay in yard.bays
        for each in yard.closures_in(bay)
        if each.patch.start <= today < each.patch.finish
    ]
    roads, (places, labels) = [*sheet.roads()], zip(*sheet.ticks(), strict=True)
    traces = [
        _bars([*sheet.bays.values()], style.GUIDE),
        _bars(roads, TARMAC, _("Road")),
        _bars(closed, EDGE, _("Closed ground") * sheet.is_to_scale),
        *(
            _bars([t for t in blocks if t.upright == way], EDGE, angle=-90 * way)
            for way in (False, True)
        ),
    ]
    spare = (0.005 + ROAD * bool(roads)) * sheet.longest
    named = {"tickvals": places, "ticktext": labels, "showgrid": False}
    figure = style.new_figure(FRAME + round(sheet.depth * sheet.metre))
    return figure.add_traces([trace for trace in traces if trace["x"]]).update_layout(
        barmode="overlay",
        xaxis={
            "title": {"text": _("Position along the yard (m)")},
            "range": [-spare, sheet.longest + spare],
            "constrain": "domain",
            "zeroline": False,
            **(named if sheet.is_abreast else {}),
        },
        yaxis={
            **({"visible": False} if sheet.is_abreast else named),
            "range": [sheet.gap / 2 - sheet.depth, sheet.gap / 2],
            "zeroline": False,
            "constrain": "domain",
            "scaleanchor": "x" if sheet.is_to_scale else None,
        },
    )


def _bars(tiles: Sequence[_Tile], edge: str, name: str = "", angle: int = 0) -> dict[str, Any]:
    return {
        "type": "bar",
        "orientation": "h",
        "base": [tile.left for tile in tiles],
        "x": [tile.right - tile.left for tile in tiles],
        "y": [(tile.bottom + tile.top) / 2 for tile in tiles],
        "width": [tile.top - tile.bottom for tile in tiles],
        "name": name,
        "showlegend": bool(name),
        "text": [tile.name for tile in tiles],
        "hovertext": [tile.hover for tile in tiles],
        "hoverinfo": "text" if any(tile.hover for tile in tiles) else "skip",
        "marker": {"color": [tile.colour for tile in tiles], "line": {"color": edge, "width": 1}},
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": angle,
        "textfont": {"color": style.INK},
    }
