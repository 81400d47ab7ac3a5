"""The map of the yard, as the browser takes it."""

from typing import Any

from megablock.charts.floor_map import FloorMap
from megablock.model import _


def map_data(floor: FloorMap) -> dict[str, Any]:
    return {
        "bounds": floor.bounds,
        "metre": floor.metre,
        "frames": [
            {
                "name": frame.bay.name,
                "title": frame.bay.describe(),
                "length": float(frame.bay.length),
                "wide": frame.bay.wide,
                "hasWidth": frame.bay.width is not None,
                "above": frame.pixels_above,
                **{name: getattr(frame, name) for name in ("depth", "x", "y", "angle")},
            }
            for frame in floor.frames.values()
        ],
        "roads": [*floor.roads()],
        "rulers": [*floor.rulers()],
        "spots": [{"name": spot.name, "rect": rect} for spot, rect in floor.spots],
        "closed": [
            {
                "name": closure.name,
                "title": f"{_('Closed ground')} · {closure.describe()}",
                "rect": rect,
                "first": closure.patch.start,
                "end": closure.patch.finish,
                "lasting": closure.first_day is None and closure.last_day is None,
            }
            for closure, rect in floor.closed
        ],
    }
