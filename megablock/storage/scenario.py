"""A scenario: everything that a planner has entered, decided and planned."""

from dataclasses import dataclass, field

from megablock.model import Fault, InputError, Key, Problem
from megablock.model.inputs import Inputs
from megablock.reading.typed_tables import TypedList
from megablock.solver.assessing import faults_of
from megablock.solver.ga.evolution import GAParameters
from megablock.solver.result import Method, Result


@dataclass(frozen=True, kw_only=True)
class Options:
    """How to solve."""

    method: Method = "auto"
    time_limit: float = 10.0
    seed: int = 0
    ga: GAParameters = field(default_factory=GAParameters)


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """Inputs, settings and a plan. The plan is out of date if its problem is not the inputs'.

    `typed` holds the table of blocks as it was typed, for as long as a cell of it is wrong.
    """

    name: str = ""
    inputs: Inputs = field(default_factory=Inputs)
    options: Options = field(default_factory=Options)
    result: Result | None = None
    locked: frozenset[Key] = frozenset()
    typed: TypedList | None = None

    def problem(self) -> Problem:
        """What there is to plan. `InputError` says what is wrong with the inputs."""
        if self.typed is not None:
            self.typed.read()
        return self.inputs.problem()

    @property
    def out_of_date(self) -> bool:
        try:
            return self.result is not None and self.result.problem != self.problem()
        except InputError:
            return True

    @property
    def faults(self) -> list[Fault]:
        """What today's rules find wrong with a plan that was stored under earlier ones."""
        return faults_of(self.result) if self.result else []
