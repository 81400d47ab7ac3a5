"""The model on a floor: of two blocks, one is clear of the other on some side, or waits for it."""

from collections.abc import Callable, Sequence

import numpy as np
from ortools.sat.python import cp_model

from megablock.solver.encoding.arrays import Record, packed, unpacked
from megablock.solver.encoding.encoder import Encoding
from megablock.solver.encoding.measures import days_to_measure, measures_of
from megablock.solver.encoding.neighbours import free_sides
from megablock.solver.exact.model import Choice, ExactModel

Outline = Sequence[cp_model.LinearExprT]  # left, right, front and back


class FloorModel(ExactModel):
    def __init__(self, encoding: Encoding, give_up: Callable[[], bool]) -> None:
        self._bays: list[dict[int, list[cp_model.IntVar]]] = []  # by block: its berths in each
        self._outlines: dict[tuple[int, int, int], Outline] = {}
        super().__init__(encoding, give_up)

    def _values(self, position: int) -> Sequence[int]:
        return unpacked(position)[:3]

    def _position(self, *values: int) -> int:
        along, across, turned = values
        bay = np.searchsorted(self.arrays.floor.edges, along, "right") - 1
        return packed(along, across, turned, int(bay))

    def _place(self, block: Record, built: cp_model.IntVar) -> Sequence[cp_model.IntVar]:
        model, berths = self.model, self.arrays.floor.berths[block["berths"] : block["berths_end"]]
        x = model.new_int_var(int(berths["left"].min()), int(berths["right"].max()), "")
        y, turned = model.new_int_var(0, int(berths["back"].max()), ""), model.new_bool_var("")
        self._bays.append({})
        for left, right, front, back, is_turned, bay in berths.tolist():
            self._bays[-1].setdefault(bay, []).append(here := model.new_bool_var(""))
            model.add_linear_constraint(x, left, right).only_enforce_if(here)
            model.add_linear_constraint(y, front, back).only_enforce_if(here)
            model.add_implication(here, turned if is_turned else ~turned)
        model.add_exactly_one(~built, *(here for own in self._bays[-1].values() for here in own))
        return x, y, turned

    def _keep_apart(self, block: Record, choice: Choice) -> None:
        number, arrays = len(self.choices) - 1, self.arrays
        barriers = arrays.barriers[block["walls"] : block["gates_end"]].tolist()
        for place, (*ground, low, high, wait) in enumerate(barriers, int(block["walls"])):
            own = self._outline(number, low, high)
            self._clear_or_after(choice, own, ground, wait if place >= block["gates"] else None)
        for other in range(block["delayers"], number):
            theirs, stages = (
                arrays.blocks[other],
                arrays.stages[block["stages"] : block["stages_end"]],
            )
            wait = int(theirs["gone"] - block["ready"]) if other < block["blockers"] else None
            if self._bays[number].keys() & self._bays[other].keys() and (wait is None or wait > 0):
                own = self._outline(number, *free_sides(stages.tolist(), theirs["finish"]))
                is_out = ~self.choices[other].built
                self._clear_or_after(choice, own, self._outline(other, 0, 0), wait, is_out)

    def _clear_or_after(
        self,
        choice: Choice,
        own: Outline,
        other: Outline,
        wait: int | None,
        *unless: cp_model.LiteralT,
    ) -> None:
        ways = [own[1] <= other[0], own[0] >= other[1], own[3] <= other[2], own[2] >= other[3]]
        ways += [] if wait is None else [choice.delay >= wait]
        taken = [self.model.new_bool_var("") for _way in ways]
        for way, is_taken in zip(ways, taken, strict=True):
            self.model.add(way).only_enforce_if(is_taken)
        self.model.add_bool_or(~choice.built, *unless, *taken)

    def _outline(self, number: int, low: int, high: int) -> Outline:
        if (number, low, high) not in self._outlines:
            block, (x, y, turned) = self.arrays.blocks[number], self.choices[number].place
            reach, width = int(block["length"]) - high, int(block["width"])
            self._outlines[number, low, high] = (
                x + low - low * turned,
                x + reach + (width - reach) * turned,
                y + low * turned,
                y + width + (reach - width) * turned,
            )
        return self._outlines[number, low, high]

    def _share_the_ground(self) -> None:
        """Implied by the rest, but it is what gives the solver a bound."""
        arrays, blocks = self.arrays, self.arrays.blocks
        days = days_to_measure(arrays, self.encoding.ground)
        for bay, full, staged, capacity in measures_of(arrays, self.encoding.ground, days):
            for day, room in zip(days.tolist(), capacity.tolist(), strict=True):
                berths, sizes = [], []
                for n in np.flatnonzero((blocks["latest"] < day) & (day <= blocks["finish"])):
                    own = slice(blocks["stages"][n], blocks["stages_end"][n])
                    size = [*staged[own][arrays.stages["until"][own] >= day], full[n]][0]
                    berths += (here := self._bays[n].get(bay, []))
                    sizes += [int(size)] * len(here)
                if sum(sizes) > room:
                    self.model.add(cp_model.LinearExpr.weighted_sum(berths, sizes) <= int(room))
