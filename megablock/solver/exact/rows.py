"""The paper's optimisation model, on CP-SAT.

`no_overlap_2d` stands in for its big-M constraints, one of which cuts off valid plans whenever
two days differ by more than the yard is long.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from ortools.sat.python import cp_model
from ortools.util.python.sorted_interval_list import Domain

from megablock.solver.encoding.arrays import OUT, Record
from megablock.solver.encoding.encoder import Encoding
from megablock.solver.exact.model import Choice, ExactModel


class RowModel(ExactModel):
    def __init__(self, encoding: Encoding, give_up: Callable[[], bool]) -> None:
        self._across: list[cp_model.IntervalVar] = []
        self._along: list[cp_model.IntervalVar] = []
        self._widths: list[int] = []
        super().__init__(encoding, give_up)

    def _values(self, position: int) -> Sequence[int]:
        return [position]

    def _position(self, *values: int) -> int:
        return values[0]

    def _place(self, block: Record, built: cp_model.IntVar) -> Sequence[cp_model.IntVar]:
        model, length = self.model, int(block["length"])
        free = Domain(0, self.arrays.yard - length)
        for left, right, _delay in self.arrays.barriers[block["walls"] : block["gates"]].tolist():
            free = free.intersection_with(Domain(left - length + 1, right - 1).complement())
        if block["fixed"] != OUT:
            free = Domain(int(block["fixed"]), int(block["fixed"]))
        elif free.is_empty():
            free = Domain(0, 0)
            model.add(built == 0)
        return [model.new_int_var_from_domain(free, "")]

    def _share_the_ground(self) -> None:
        self.model.add_no_overlap_2d(self._across, self._along)
        # Implied by the above, but it is what gives the solver a bound.
        self.model.add_cumulative(self._along, self._widths, self.arrays.yard)

    def _keep_apart(self, block: Record, choice: Choice) -> None:
        model, length, finish = self.model, int(block["length"]), int(block["finish"])
        built, [position], _start, delay = choice
        gates = self.arrays.barriers[block["gates"] : block["gates_end"]].tolist()
        for left, right, wait in gates:
            waiting = model.new_bool_var("")
            clear = Domain(left - length + 1, right - 1).complement()
            model.add(delay >= wait).only_enforce_if(waiting)
            model.add_linear_expression_in_domain(position, clear).only_enforce_if(built, ~waiting)
        for left, right, begins in self._strips(block):
            start = choice.start
            if begins > block["earliest"]:
                start = model.new_int_var(begins, max(begins, int(block["latest"])), "")
                model.add_max_equality(start, [choice.start, begins])
            self._across.append(
                model.new_optional_fixed_size_interval_var(
                    position + left, right - left, choice.built, ""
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
