"""The paper's optimisation model, on CP-SAT.

`no_overlap_2d` stands in for its big-M constraints, one of which cuts off valid plans whenever
two days differ by more than the yard is long.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model
from ortools.util.python.sorted_interval_list import Domain

from megablock.solver.encoding.arrays import OUT, Ints, Record
from megablock.solver.encoding.encoder import Encoding
from megablock.solver.kernels.layout import load, new_layout


class Choice(NamedTuple):
    """The decisions about one block."""

    built: cp_model.IntVar
    position: cp_model.IntVar
    start: cp_model.IntVar
    delay: cp_model.IntVar


class ExactModel:
    """`complete` is false if `give_up` ended the building early."""

    def __init__(self, encoding: Encoding, give_up: Callable[[], bool]) -> None:
        self.encoding = encoding
        self.arrays = encoding.arrays
        self.model = cp_model.CpModel()
        self.choices: list[Choice] = []
        self.complete = False
        self._across: list[cp_model.IntervalVar] = []
        self._along: list[cp_model.IntervalVar] = []
        self._widths: list[int] = []
        for block in self.arrays.blocks:
            if give_up():
                return
            choice = self._add_choice(block)
            self._add_shape(block, choice)
            self.choices.append(choice)
        self.model.add_no_overlap_2d(self._across, self._along)
        # Implied by the above, but it is what gives the solver a bound.
        self.model.add_cumulative(self._along, self._widths, self.arrays.yard)
        self.complete = True

    def maximise_worth(self) -> None:
        terms: list[cp_model.LinearExprT] = []
        for block, choice in zip(self.arrays.blocks, self.choices, strict=True):
            if block["required"]:
                self.model.add(choice.built == 1)
            terms += [int(block["worth"]) * choice.built, -int(block["day_cost"]) * choice.delay]
            if block["bonus"]:
                at_home = self.model.new_bool_var("")
                self.model.add(choice.position == int(block["home"])).only_enforce_if(at_home)
                self.model.add(choice.delay <= int(block["home_delay"])).only_enforce_if(at_home)
                self.model.add_implication(at_home, choice.built)
                terms.append(int(block["bonus"]) * at_home)
        self.model.maximize(cp_model.LinearExpr.sum(terms))

    @property
    def magnitude(self) -> int:
        """The most that the objective's terms can add up to, once delays are put as starts."""
        blocks = self.arrays.blocks
        worths = int(np.abs(blocks["worth"]).sum() + blocks["bonus"].sum())
        return worths + int(blocks["day_cost"].astype(object) @ blocks["latest"].astype(object))

    def hint(self, positions: Ints) -> None:
        layout = new_layout(self.arrays)
        load(self.arrays, layout, positions)
        for choice, position, delay in zip(self.choices, positions, layout.delay, strict=True):
            self.model.add_hint(choice.built, bool(position != OUT))
            self.model.add_hint(choice.delay, int(delay))
            if position != OUT:
                self.model.add_hint(choice.position, int(position))

    def positions(self, value: Callable[[cp_model.IntVar], int]) -> Ints:
        chosen = [value(each.position) if value(each.built) else OUT for each in self.choices]
        return np.array(chosen, np.int32)

    def _add_choice(self, block: Record) -> Choice:
        model, length = self.model, int(block["length"])
        built = model.new_bool_var("")
        free = Domain(0, self.arrays.yard - length)
        for left, right, _delay in self.arrays.barriers[block["walls"] : block["gates"]].tolist():
            free = free.intersection_with(Domain(left - length + 1, right - 1).complement())
        if block["fixed"] != OUT:
            free = Domain(int(block["fixed"]), int(block["fixed"]))
            model.add(built == 1)
        elif free.is_empty():
            free = Domain(0, 0)
            model.add(built == 0)
        position = model.new_int_var_from_domain(free, "")

        gates = self.arrays.barriers[block["gates"] : block["gates_end"]].tolist()
        waits = self.arrays.blocks["gone"][block["delayers"] : block["blockers"]] - block["ready"]
        delays = sorted({0, *waits.tolist(), *(gate[2] for gate in gates)})
        days = self.encoding.ground.working_days
        starts = [int(days[block["ready"] + n] if n else block["earliest"]) for n in delays]
        start = model.new_int_var_from_domain(Domain.from_values(starts), "")
        delay = model.new_int_var_from_domain(Domain.from_values(delays), "")
        if starts[-1] - starts[0] == delays[-1]:
            model.add(start == starts[0] + delay)
        else:
            model.add_allowed_assignments([start, delay], list(zip(starts, delays, strict=True)))
        model.add(delay <= delays[-1] * built)

        for left, right, wait in gates:
            waiting = model.new_bool_var("")
            clear = Domain(left - length + 1, right - 1).complement()
            model.add(delay >= wait).only_enforce_if(waiting)
            model.add_linear_expression_in_domain(position, clear).only_enforce_if(built, ~waiting)
        return Choice(built, position, start, delay)

    def _add_shape(self, block: Record, choice: Choice) -> None:
        model, finish = self.model, int(block["finish"])
        for left, right, begins in self._strips(block):
            start = choice.start
            if begins > block["earliest"]:
                start = model.new_int_var(begins, max(begins, int(block["latest"])), "")
                model.add_max_equality(start, [choice.start, begins])
            self._across.append(
                model.new_optional_fixed_size_interval_var(
                    choice.position + left, right - left, choice.built, ""
                )
            )
            # Time runs backwards. CP-SAT 9.15 takes a stay with a fixed end and an open start for a
            # makespan, and then delays it for blocks that are not built: a false optimum.
            self._along.append(
                model.new_optional_interval_var(-finish, finish - start, -start, choice.built, "")
            )
            self._widths.append(right - left)

    def _strips(self, block: Record) -> Iterator[tuple[int, int, int]]:
        """The shape as upright strips: left, right, and the day from which each is needed."""
        length = int(block["length"])
        stages = self.arrays.stages[block["stages"] : block["stages_end"]].tolist()
        spans = [(left, length - right, until) for until, left, right in stages] + [(0, length, 0)]
        yield spans[0][0], spans[0][1], int(block["earliest"])
        for (left, right, until), (next_left, next_right, _until) in pairwise(spans):
            if next_left < left:
                yield next_left, left, until
            if right < next_right:
                yield right, next_right, until
