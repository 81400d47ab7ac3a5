"""The optimisation model on CP-SAT: all of it that does not depend on the shape of the ground."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model
from ortools.util.python.sorted_interval_list import Domain

from megablock.solver.encoding.arrays import OUT, Longs, Record
from megablock.solver.encoding.encoder import Encoding
from megablock.solver.kernels.layout import load, new_layout


class Choice(NamedTuple):
    """The decisions about one block."""

    built: cp_model.IntVar
    place: Sequence[cp_model.IntVar]
    start: cp_model.IntVar
    delay: cp_model.IntVar


class ExactModel(ABC):
    """`complete` is false if `give_up` ended the building early."""

    def __init__(self, encoding: Encoding, give_up: Callable[[], bool]) -> None:
        self.encoding = encoding
        self.arrays = encoding.arrays
        self.model = cp_model.CpModel()
        self.choices: list[Choice] = []
        self.complete = False
        for block in self.arrays.blocks:
            if give_up():
                return
            built = self.model.new_bool_var("")
            if block["fixed"] != OUT:
                self.model.add(built == 1)
            self.choices.append(
                Choice(built, self._place(block, built), *self._start(block, built))
            )
            self._keep_apart(block, self.choices[-1])
        self._share_the_ground()
        self.complete = True

    @abstractmethod
    def _place(self, block: Record, built: cp_model.IntVar) -> Sequence[cp_model.IntVar]: ...

    @abstractmethod
    def _values(self, position: int) -> Sequence[int]:
        """Of the variables of a place."""

    @abstractmethod
    def _position(self, *values: int) -> int: ...

    @abstractmethod
    def _keep_apart(self, block: Record, choice: Choice) -> None: ...

    @abstractmethod
    def _share_the_ground(self) -> None: ...

    def maximise_worth(self) -> None:
        terms: list[cp_model.LinearExprT] = []
        for block, choice in zip(self.arrays.blocks, self.choices, strict=True):
            if block["required"]:
                self.model.add(choice.built == 1)
            terms += [int(block["worth"]) * choice.built, -int(block["day_cost"]) * choice.delay]
            if block["bonus"]:
                at_home = self.model.new_bool_var("")
                for variable, value in zip(
                    choice.place, self._values(int(block["home"])), strict=True
                ):
                    self.model.add(variable == value).only_enforce_if(at_home)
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

    def hint(self, positions: Longs) -> None:
        layout = new_layout(self.arrays)
        load(self.arrays, layout, positions)
        for choice, position, delay in zip(self.choices, positions, layout.delay, strict=True):
            self.model.add_hint(choice.built, bool(position != OUT))
            self.model.add_hint(choice.delay, int(delay))
            if position != OUT:
                for variable, value in zip(choice.place, self._values(int(position)), strict=True):
                    self.model.add_hint(variable, value)

    def positions(self, value: Callable[[cp_model.IntVar], int]) -> Longs:
        chosen = [
            self._position(*map(value, each.place)) if value(each.built) else OUT
            for each in self.choices
        ]
        return np.array(chosen, np.int64)

    def _start(
        self, block: Record, built: cp_model.IntVar
    ) -> tuple[cp_model.IntVar, cp_model.IntVar]:
        """And its delay."""
        model, gates = (
            self.model,
            self.arrays.barriers["delay"][block["gates"] : block["gates_end"]],
        )
        waits = self.arrays.blocks["gone"][block["delayers"] : block["blockers"]] - block["ready"]
        delays = sorted({0, *waits.tolist(), *gates.tolist()})
        days = self.encoding.ground.working_days
        starts = [int(days[block["ready"] + n] if n else block["earliest"]) for n in delays]
        start = model.new_int_var_from_domain(Domain.from_values(starts), "")
        delay = model.new_int_var_from_domain(Domain.from_values(delays), "")
        if starts[-1] - starts[0] == delays[-1]:
            model.add(start == starts[0] + delay)
        else:
            model.add_allowed_assignments([start, delay], list(zip(starts, delays, strict=True)))
        model.add(delay <= delays[-1] * built)
        return start, delay
