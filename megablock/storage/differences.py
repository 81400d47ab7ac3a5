"""One JSON value as its difference from another, so that a week stores only what it changed."""

import json
from typing import Any

# A difference is {"is": value}, {"in": {key: difference}} with the "keys" if they are others, or
# {"runs": [...]} for a list. A run is [first, count] of the base's items, or [place, difference].


def difference(value: Any, base: Any) -> Any:
    if isinstance(value, dict) and isinstance(base, dict):
        changed = {k: difference(v, base.get(k)) for k, v in value.items() if base.get(k, ...) != v}
        return {"in": changed} | ({} if list(value) == list(base) else {"keys": list(value)})
    if isinstance(value, list) and isinstance(base, list) and len(base) > 3:
        return {"runs": _runs(value, base)}
    return {"is": value}


def patched(base: Any, change: Any) -> Any:
    """Parts that are unchanged are shared with the base, not copied."""
    if "is" in change:
        return change["is"]
    if "in" in change:
        inner = change["in"]
        keys = change.get("keys", base)
        return {k: patched(base.get(k), inner[k]) if k in inner else base[k] for k in keys}
    items: list[Any] = []
    for first, rest in change["runs"]:
        items += (
            base[first : first + rest] if isinstance(rest, int) else [patched(base[first], rest)]
        )
    return items


def _runs(items: list[Any], base: list[Any]) -> list[list[Any]]:
    places = {_identity(item): place for place, item in reversed(list(enumerate(base)))}
    runs: list[list[Any]] = []
    for item in items:
        following = sum(runs[-1]) if runs and isinstance(runs[-1][1], int) else len(base)
        if base[following : following + 1] == [item]:
            runs[-1][1] += 1
        elif (place := places.get(_identity(item))) is None:
            runs.append([0, {"is": item}])
        else:
            runs.append([place, 1 if base[place] == item else difference(item, base[place])])
    return runs


def _identity(item: Any) -> object:
    """A block is the same one under its ship and name, whatever else has changed."""
    is_block = isinstance(item, dict) and "name" in item
    return (item.get("ship"), item["name"]) if is_block else json.dumps(item)
