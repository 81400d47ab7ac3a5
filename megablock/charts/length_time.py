"""The length-time chart in Plotly: one rectangle for each block, or steps for one that grows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import plotly.graph_objects as go

from megablock.charts import style
from megablock.charts.names import FittedName
from megablock.charts.scene import SIGNS, Box, Scene, Shape, Stance, View
from megablock.charts.style import text
from megablock.model import Placement, Plan, Problem, Yard, _, ordinal, plain
from megablock.model.changes import CHANGE_KINDS, ChangeKind, with_spot

Trace = dict[str, Any]

FEW_BLOCKS = 25
CENTRED: Trace = {"textposition": "inside", "insidetextanchor": "middle"}
CLEAR, EDGE, DIMMED = "rgba(0,0,0,0)", "#46525F", 0.4
OUTLINES: dict[Stance, dict[str, Any]] = {
    "standing": {"color": style.INK, "width": 2.2},
    "locked": {"color": style.PURPLE, "width": 3},
    "contracted": {"color": style.INK, "width": 2.2},
}
MARKS: dict[ChangeKind, dict[str, Any]] = {
    "moved": {"color": style.BLUE, "width": 1.5},
    "starts later": {"color": style.PURPLE, "width": 2, "dash": "dot"},
    "starts earlier": {"color": style.BLUE, "width": 2, "dash": "dot"},
    "erection later": {"color": style.ORANGE, "width": 3},
    "erection earlier": {"color": style.ORANGE, "width": 3, "dash": "dot"},
    "added": {"color": style.GREEN, "width": 4, "dash": "dash"},
    "dropped": {"color": style.RED, "width": 4, "dash": "dash"},
    "came in": {"color": style.GREEN, "width": 4},
    "went out": {"color": style.RED, "width": 4},
}
CROSSINGS: dict[ChangeKind, str] = {"came in": "←", "added": "+", "went out": "→", "dropped": "×"}


def length_time_chart(problem: Problem, plan: Plan, view: View | None = None) -> go.Figure:
    drawing = Drawing(Scene(problem, plan, view or View()))
    figure = style.new_figure(drawing.scene.height)
    return figure.add_traces(drawing.traces()).update_layout(drawing.layout())


def describe_ground(placement: Placement, yard: Yard) -> str:
    """Of a block that is built, when fully grown."""
    size = f"{yard.size_of(placement.block)} m" + f", {_('turned')}" * placement.rotated
    return f"{with_spot(yard, placement, placement.patches[-1].describe())} · {size}"


def hover_text(placement: Placement, yard: Yard) -> str:
    block = placement.block
    lines = [f"<b>{text(block.label)}</b>"]
    if placement.patches:
        lines.append(text(describe_ground(placement, yard)))
    else:
        lines.append(f"{_('Outsourced')} ({plain(block.length)} m)")
    start = block.earliest_start if placement.start is None else placement.start
    lines.append(_("Start {start}, finish {finish}", start=start, finish=block.finish))
    lines.append(_("Priority {value}", value=plain(block.priority)))
    if placement.compression:
        lines.append(f"{_('Compression days')}: {placement.compression}")
    return "<br>".join(lines)


class Drawing:
    """Plain dictionaries, which are quick to make. A point's `customdata` is its block's number."""

    def __init__(self, scene: Scene, hover: bool = True) -> None:
        self.scene, self.view, self.hover = scene, scene.view, hover
        self.along, self.across = ("y", "x") if self.view.time_across else ("x", "y")
        self._origin = style.time_value(scene.problem, 0)
        self._day = style.time_value(scene.problem, 1) - self._origin

    def traces(self) -> list[Trace]:
        layers = self._ground(), self._blocks(), self._outlines(), self._guides(), self._names()
        return [trace for layer in layers for trace in layer if trace["x"]]

    def layout(self) -> dict[str, Any]:
        scene = self.scene
        return {
            f"{self.along}axis": style.length_axis(scene.problem.yard, scene.width),
            f"{self.across}axis": style.time_axis(
                scene.problem, scene.first, scene.end, in_months=True
            ),
            "barmode": "overlay",
            "showlegend": True,
            "hovermode": "closest",
            "annotations": self._headings(),
            "margin": {"t": 4 if self.view.time_across else 48},
        }

    def _time(self, day: float) -> float:
        return round(self._origin + day * self._day, 2)

    def _bars(self, boxes: Sequence[Box], name: str = "", **look: Any) -> Trace:
        """One trace for many rectangles: Plotly's shapes would take quadratic time."""
        return {
            "type": "bar",
            self.along: [round((box.left + box.right) / 2, 4) for box in boxes],
            self.across: [round((box.end - box.start) * self._day, 2) for box in boxes],
            "base": [self._time(box.start) for box in boxes],
            "width": [round(box.right - box.left, 4) for box in boxes],
            "orientation": "h" if self.view.time_across else "v",
            "name": name,
            "showlegend": bool(name),
            "hoverinfo": "text" if "hovertext" in look else "skip",
            **look,
        }

    def _lines(self, shapes: Iterable[Shape], name: str, line: dict[str, Any]) -> Trace:
        points: list[tuple[float | None, float | None, int]] = []
        for shape in shapes:
            up = [(box.left, day) for box in shape.boxes for day in (box.start, box.end)]
            down = [(box.right, day) for box in shape.boxes[::-1] for day in (box.end, box.start)]
            points += ((x, self._time(day), shape.number) for x, day in (*up, *down, up[0]))
            points.append((None, None, shape.number))
        return self._line([p[0] for p in points], [p[1] for p in points], name, line) | {
            "customdata": [point[2] for point in points]
        }

    def _line(self, places: list[Any], times: list[Any], name: str, line: dict[str, Any]) -> Trace:
        return {
            "type": "scatter",
            self.along: places,
            self.across: times,
            "mode": "lines",
            "line": line,
            "name": name,
            "showlegend": bool(name),
            "hoverinfo": "skip",
        }

    def _ground(self) -> Iterator[Trace]:
        scene = self.scene
        yield self._bars(scene.bays, marker={"color": "rgba(133,146,160,0.14)"})
        yield self._bars([scene.tray] if scene.tray else [], marker={"color": "rgba(213,94,0,0.1)"})
        pattern = {"shape": "x", "fgcolor": "#D5DAE0", "bgcolor": style.CLOSED, "solidity": 0.15}
        yield self._bars(
            [box for _name, box in scene.closed],
            _("Closed ground"),
            marker={"color": style.CLOSED, "pattern": pattern},
            hovertext=[f"{_('Closed ground')}: {text(name)}" for name, _box in scene.closed],
        )

    def _blocks(self) -> Iterator[Trace]:
        """A block of one stage has its bar's own edge; a growing one gets an outline later."""
        groups: dict[tuple[str, str], list[tuple[Shape, Box]]] = {
            group: [] for group in (("", style.ERECTED), *self.scene.groups.values())
        }
        for shape in self.scene.shapes:
            groups[shape.group, shape.colour] += ((shape, box) for box in shape.boxes)
        for (name, colour), own in groups.items():
            edges = [0.8 * (len(shape.boxes) == 1) for shape, _box in own]
            marker: dict[str, Any] = {"color": colour, "line": {"color": EDGE, "width": edges}}
            if marks := self.view.marks:
                marker["opacity"] = [
                    1 if shape.placement.block.key in marks else DIMMED for shape, _box in own
                ]
            look = (
                {"hovertext": [hover_text(s.placement, self.scene.problem.yard) for s, _box in own]}
                if self.hover
                else {}
            )
            yield self._bars(
                [box for _shape, box in own],
                text(name),
                marker=marker,
                customdata=[shape.number for shape, _box in own],
                **look,
            )
        late = [(shape, shape.foot) for shape in self.scene.shapes if shape.foot]
        yield self._bars(
            [foot for _shape, foot in late],
            _("Days of compression"),
            marker={"color": style.COMPRESSED},
            text=[shape.days_lost for shape, _foot in late],
            textfont={"color": style.COMPRESSED_INK, "size": 10},
            customdata=[shape.number for shape, _foot in late],
            constraintext="none",
            textangle=-90 * self.view.time_across,
            **CENTRED,
        )

    def _outlines(self) -> Iterator[Trace]:
        view, shapes = self.view, self.scene.shapes
        stances, marked = defaultdict(list), defaultdict(list)
        for shape in shapes:
            stances[shape.stance].append(shape)
            marked[view.marks.get(shape.placement.block.key)].append(shape)
        yield self._lines((s for s in shapes if len(s.boxes) > 1), "", {"color": EDGE, "width": 1})
        for stance, (sign, name) in SIGNS.items():
            line = OUTLINES.get(stance, {"color": EDGE, "width": 0.8})
            yield self._lines(stances[stance], f"{sign} {_(name)}", line)
        for kind, line in MARKS.items():
            name = f"{CROSSINGS.get(kind, '')} {_(CHANGE_KINDS[kind])}".strip()
            yield self._lines(marked[kind], name, line)
        found = (shape for shape in shapes if shape.placement.block.key == view.highlight)
        yield self._lines(found, "", {"color": style.RED, "width": 4})

    def _names(self) -> Iterator[Trace]:
        named = [(shape, self.scene.name_of(shape)) for shape in self.scene.shapes]

        def markup(shape: Shape, name: FittedName) -> str:
            lines = "<br>".join(map(text, name.lines))
            kind = self.view.marks.get(shape.placement.block.key)
            return f"<b>{CROSSINGS[kind]}{lines}</b>" if kind in CROSSINGS else lines

        for upright in (False, True):
            own = [(shape, name) for shape, name in named if name.upright == upright]
            yield self._bars(
                [shape.room_for_name for shape, _name in own],
                marker={"color": CLEAR},
                text=[markup(*each) for each in own],
                textfont={"color": style.INK, "size": 11 if len(named) > FEW_BLOCKS else 14},
                textangle=-90 * upright,
                customdata=[shape.number for shape, _name in own],
                **CENTRED,
            )

    def _guides(self) -> Iterator[Trace]:
        scene, today, as_of = self.scene, self.view.today, self.scene.problem.as_of
        days = {} if as_of is None else {ordinal(as_of): (_("Re-planned as of"), "dot")}
        days |= {} if today is None else {today: (_("Today"), "dash")}
        for day, (name, dash) in days.items():
            if scene.first <= day <= scene.end:
                line = {"color": style.RED, "dash": dash, "width": 1.5}
                yield self._line([0, scene.width], [self._time(day)] * 2, name, line)

    def _headings(self) -> list[dict[str, Any]]:
        scene = self.scene
        named = [
            (bay.name, box) for bay, box in zip(scene.problem.yard.bays, scene.bays, strict=True)
        ]
        named += [(_("Outsourced"), scene.tray)] if scene.tray else []
        return [
            {
                "text": f"<b>{text(name)}</b>",
                self.along: (box.left + box.right) / 2,
                self.across: 1,
                f"{self.across}ref": "paper",
                f"{self.across}anchor": "left" if self.view.time_across else "bottom",
                "textangle": 90 * self.view.time_across,
                "showarrow": False,
            }
            for name, box in named
            if name
        ]
