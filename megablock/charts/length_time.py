"""The length-time chart: one rectangle for each block, or steps for one that grows."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import Any, NamedTuple

import plotly.graph_objects as go

from megablock.analysis.changes import KINDS, Kind
from megablock.analysis.figures import period
from megablock.charts import style
from megablock.charts.style import ColourBy, text
from megablock.model import Day, Key, Placement, Plan, Problem, _, ordinal, plain
from megablock.model.block import Footprint

PIXELS_A_STAY = 56  # room for a label of two lines in a typical block
LEAST_HEIGHT, MOST_HEIGHT = 460, 1400
UNDIMMED = {"marker": {"opacity": 1}, "textfont": {"color": style.INK}}  # after a click on another
FEW_BLOCKS, MANY_ABREAST = 25, 17
OUTSIDE_SHARE, OUTSIDE_LANES = 0.06, 3  # the strip beside the yard for outsourced blocks
CLEAR, CLICKED = "rgba(0,0,0,0)", "#FF5A66"
CROSSINGS = ("came in", "went out", "added", "dropped")  # stand out from the many that only move
MARKS: dict[Kind, tuple[str, str]] = {
    "came in": (style.GREEN, "solid"),
    "added": (style.GREEN, "dash"),
    "went out": (style.ORANGE, "solid"),
    "dropped": (style.ORANGE, "dash"),
    "moved": (style.BLUE, "solid"),
    "starts later": (style.PURPLE, "dot"),
    "starts earlier": (style.BLUE, "dot"),
}


@dataclass(frozen=True, kw_only=True)
class View:
    """How to draw the chart. With `marks`, the blocks without one are dimmed."""

    colour_by: ColourBy = "ship"
    turned: bool = False  # time across, length upward
    days: tuple[Day, Day] | None = None
    highlight: Key | None = None
    locked: Collection[Key] = ()
    marks: Mapping[Key, Kind] = field(default_factory=dict)
    height: int | None = None
    narrow: bool = False  # one of several abreast, whose legend holds only the marks


class _Box(NamedTuple):
    """A rectangle in the units of the axes."""

    left: float
    right: float
    start: int
    end: int
    label: str = ""
    hover: str = ""
    number: int = -1  # the block's place in the plan, which a click reports


def length_time_chart(problem: Problem, plan: Plan, view: View | None = None) -> go.Figure:
    return _Drawing(problem, plan, view or View()).figure()


def hover_text(placement: Placement) -> str:
    block = placement.block
    lines = [f"<b>{text(block.label)}</b>"]
    if placement.position is not None:
        ends = f"{plain(placement.position)}–{plain(placement.position + block.length)} m"
        lines.append(f"{text(placement.bay)} {ends} ({plain(block.length)} m)".strip())
        lines.append(
            _("Start {start}, finish {finish}", start=placement.start, finish=block.finish)
        )
    else:
        lines.append(f"{_('Outsourced')} ({plain(block.length)} m)")
        lines.append(
            _("Start {start}, finish {finish}", start=block.earliest_start, finish=block.finish)
        )
    lines.append(_("Priority {value}", value=plain(block.priority)))
    if placement.compression:
        lines.append(f"{_('Compression days')}: {placement.compression}")
    if block.standing:
        lines.append(_("Already in the yard"))
    return "<br>".join(lines)


def _middle(placement: Placement) -> int:
    return (ordinal(placement.block.earliest_start) + ordinal(placement.block.finish)) // 2


class _Drawing:
    def __init__(self, problem: Problem, plan: Plan, view: View) -> None:
        self.problem, self.view = problem, view
        self.blocks = [*problem.blocks, *(each.block for each in plan)]  # an old plan has its own
        first, self.end = period(problem, with_past=True)
        self.first, self.end = map(ordinal, view.days) if view.days else (first, self.end)
        self.offsets = style.bay_offsets(problem.yard)
        self.shown = [
            (number, each)
            for number, each in enumerate(plan)
            if each.bay in self.offsets
            and any(f.start < self.end and self.first < f.finish for f in each.footprints())
        ]
        self.abreast = float(problem.yard.length / median(b.length for b in problem.blocks))
        self.crowded = self.abreast * (1 + view.narrow) > MANY_ABREAST  # labels may turn upright
        self.outside = [
            (number, each)
            for number, each in enumerate(plan)
            if not each.in_house and self.first <= _middle(each) <= self.end
        ]

    def figure(self) -> go.Figure:
        view, problem = self.view, self.problem
        figure = style.new_figure(view.height or self._height())
        traces = [
            *self._ground(),
            *self._blocks(),
            *self._compression(),
            *self._outlines(),
            *self._labels(),
            *self._outsourced(),
        ]
        figure.add_traces([trace for trace in traces if len(trace.x)])
        if view.narrow:  # legends of one height keep two charts level
            figure.update_traces(
                showlegend=False, selector=lambda trace: trace.name not in map(_, KINDS.values())
            )
        axes = style.length_axis(problem.yard), style.time_axis(problem, self.first, self.end)
        if self.outside:
            axes[0]["range"][1] *= 1 + OUTSIDE_SHARE
        figure.update_layout(
            xaxis=axes[view.turned],
            yaxis=axes[not view.turned],
            barmode="overlay",
            showlegend=True,
            hovermode="closest",
            annotations=self._bay_names(),
            margin={"t": 22 if problem.yard.has_named_bays and not view.turned else 4},
        )
        return figure

    def _height(self) -> int:
        if self.view.turned:
            rows = self.abreast
        else:
            stays = [ordinal(b.finish) - ordinal(b.earliest_start) for b in self.problem.blocks]
            rows = (self.end - self.first) / median(stays)
        return int(min(MOST_HEIGHT, max(LEAST_HEIGHT, 90 + PIXELS_A_STAY * rows)))

    def _box(self, bay: str, footprint: Footprint, **details: Any) -> _Box:
        """Cut at the edges of the range, which keeps a label in sight."""
        left, right, start, finish = footprint
        start, finish = max(start, self.first), min(finish, self.end)
        begins, ends = (style.time_value(self.problem, day) for day in (start, max(start, finish)))
        offset = self.offsets[bay]
        return _Box(offset + float(left), offset + float(right), begins, ends, **details)

    def _bars(self, boxes: Iterable[_Box], name: str, **look: Any) -> go.Bar:
        """One trace for many rectangles: shapes would take quadratic time."""
        boxes = [box for box in boxes if box.end > box.start]
        places = [(box.left + box.right) / 2 for box in boxes]
        durations = [box.end - box.start for box in boxes]
        return go.Bar(
            x=durations if self.view.turned else places,
            y=places if self.view.turned else durations,
            base=[box.start for box in boxes],
            width=[box.right - box.left for box in boxes],
            orientation="h" if self.view.turned else "v",
            name=name,
            showlegend=bool(name),
            text=[box.label for box in boxes],
            hovertext=[box.hover for box in boxes],
            customdata=[box.number for box in boxes],
            textposition="inside",
            insidetextanchor="middle",
            textangle=None if self.crowded else 0,
            textfont={"color": style.INK, "size": 11 if len(self.shown) > FEW_BLOCKS else 14},
            **{"hoverinfo": "text", "unselected": UNDIMMED, **look},
        )

    def _lines(self, shapes: Iterable[Sequence[_Box]], name: str | None, **line: Any) -> go.Scatter:
        points: list[tuple[float | None, int | None]] = []
        for boxes in shapes:
            boxes = [box for box in boxes if box.end > box.start]
            up = [(box.left, time) for box in boxes for time in (box.start, box.end)]
            down = [(box.right, time) for box in boxes[::-1] for time in (box.end, box.start)]
            points += [*up, *down, *up[:1], (None, None)]
        places, times = [point[0] for point in points], [point[1] for point in points]
        return go.Scatter(
            x=times if self.view.turned else places,
            y=places if self.view.turned else times,
            mode="lines",
            line=line,
            name=name,
            showlegend=name is not None,
            hoverinfo="skip",
        )

    def _shape(self, each: Placement) -> list[_Box]:
        return [self._box(each.bay, footprint) for footprint in each.footprints()]

    def _ground(self) -> Iterator[Any]:
        yard = self.problem.yard
        whole = (
            self._box(b.name, Footprint(b.length * 0, b.length, self.first, self.end))
            for b in yard.bays
        )
        yield self._lines(([box] for box in whole), None, color=style.GUIDE, width=1)
        closed = (
            self._box(
                bay.name, closure.footprint, hover=f"{_('Closed ground')}: {text(closure.name)}"
            )
            for bay in yard.bays
            for closure in yard.closures_in(bay)
        )
        pattern = {
            "shape": "x",
            "fgcolor": "#D5DAE0",
            "bgcolor": "#5B6672",
            "size": 7,
            "solidity": 0.15,
        }
        yield self._bars(
            closed, _("Closed ground"), marker={"color": "#5B6672", "pattern": pattern}
        )

    def _blocks(self) -> Iterator[go.Bar]:
        groups = style.colour_groups(self.blocks, self.view.colour_by)
        # Once colours repeat, a legend of ships says less than the labels do.
        if len(set(groups.values())) > len(style.SHIP_COLOURS):
            groups = {block: ("", colour) for block, (_name, colour) in groups.items()}
        standing = (_("Already in the yard"), style.STANDING)
        boxes: dict[tuple[str, str], list[_Box]] = {key: [] for key in (standing, *groups.values())}
        marked = set()
        for number, each in self.shown:
            block, hover = each.block, hover_text(each)
            boxes[standing if block.standing else groups[block]] += (
                box._replace(hover=hover, number=number) for box in self._shape(each)
            )
            if block.key in self.view.marks:
                marked.add(number)
        for (name, colour), own in boxes.items():
            own = [box for box in own if box.end > box.start]
            opacity = [1 if box.number in marked else 0.45 for box in own] if self.view.marks else 1
            marker = {"color": colour, "opacity": opacity, "line": {"width": 0}}
            yield self._bars(own, name, marker=marker, selected={"marker": {"color": CLICKED}})

    def _labels(self) -> Iterator[go.Bar]:
        """Each in the largest rectangle that its block holds, and above all hatching."""
        boxes = []
        for _number, each in self.shown:
            shape = self._shape(each)
            uprights = (box._replace(end=shape[-1].end) for box in shape)
            roomiest = max(uprights, key=lambda box: (box.right - box.left) * (box.end - box.start))
            boxes.append(roomiest._replace(label=style.label(each.block)))
        yield self._bars(
            boxes,
            "",
            hoverinfo="skip",
            marker={"color": CLEAR, "line": {"width": 0}},
        )

    def _compression(self) -> Iterator[go.Bar]:
        """The days that a block lost lie just before it, on ground that another still holds."""
        lost = (
            self._box(
                each.bay, footprint._replace(finish=min(footprint.finish, ordinal(each.start)))
            )
            for _number, each in self.shown
            if each.compression and each.position is not None and each.start is not None
            for footprint in each.block.footprints(each.position, each.block.earliest_start)
        )
        pattern = {"shape": "/", "fgcolor": "#B3261E", "bgcolor": CLEAR, "size": 5, "solidity": 0.4}
        marker = {"color": CLEAR, "pattern": pattern, "line": {"width": 0}}
        yield self._bars(lost, _("Compressed days"), marker=marker, hoverinfo="skip")

    def _outlines(self) -> Iterator[go.Scatter]:
        view, shapes = self.view, defaultdict(list)
        for _number, each in self.shown:
            key = each.block.key
            shape = self._shape(each)
            shapes["all"].append(shape)
            for group, member in (("locked", key in view.locked), ("found", key == view.highlight)):
                shapes[group] += [shape] * member
            shapes[view.marks.get(key, "unmarked")].append(shape)
        yield self._lines(shapes["all"], None, color="#46525F", width=0.8)
        yield self._lines(shapes["locked"], _("Locked"), color=style.PURPLE, width=3)
        for kind, (colour, dash) in MARKS.items():
            if kind in view.marks.values():  # in the legend of both charts of a comparison
                yield self._lines(
                    [*shapes[kind], []],
                    _(KINDS[kind]),
                    color=colour,
                    width=4 if kind in CROSSINGS else 1.5,
                    dash=dash,
                )
        yield self._lines(shapes["found"], None, color="#E4002B", width=4)
        if (today := self.problem.as_of) is not None and self.first <= ordinal(today) <= self.end:
            ends = [0, style.length_axis(self.problem.yard)["range"][1]]
            times = [style.time_value(self.problem, ordinal(today))] * 2
            yield go.Scatter(
                x=times if view.turned else ends,
                y=ends if view.turned else times,
                mode="lines",
                name=_("Re-planned as of"),
                line={"color": style.ORANGE, "dash": "dash"},
                hoverinfo="skip",
            )

    def _outsourced(self) -> Iterator[go.Scatter]:
        """A mark beside the yard for each, half-way through its days."""
        edge = style.length_axis(self.problem.yard)["range"][1]
        outside = sorted(self.outside, key=lambda entry: _middle(entry[1]))
        lanes = (1 + n % OUTSIDE_LANES for n in range(len(outside)))
        places = [edge * (1 + OUTSIDE_SHARE * lane / (OUTSIDE_LANES + 1)) for lane in lanes]
        times = [style.time_value(self.problem, _middle(each)) for _number, each in outside]
        singled_out = {self.view.highlight, *self.view.marks}
        yield go.Scatter(
            x=times if self.view.turned else places,
            y=places if self.view.turned else times,
            mode="markers",
            name=_("Outsourced"),
            marker={
                "symbol": "x",
                "color": style.ORANGE,
                "opacity": 1,
                "line": {"width": 0},
                "size": [18 if each.block.key in singled_out else 10 for _number, each in outside],
            },
            selected={"marker": {"size": 20}},
            unselected={"marker": {"opacity": 1}},
            hoverinfo="text",
            hovertext=[hover_text(each) for _number, each in outside],
            customdata=[number for number, _each in outside],
        )

    def _bay_names(self) -> list[dict[str, Any]]:
        along, across = ("y", "x") if self.view.turned else ("x", "y")
        return [
            {
                "text": f"<b>{text(bay.name)}</b>",
                along: self.offsets[bay.name] + float(bay.length) / 2,
                across: 1,
                f"{across}ref": "paper",
                f"{across}anchor": "right" if self.view.turned else "bottom",
                "showarrow": False,
            }
            for bay in self.problem.yard.bays
            if bay.name
        ]
