"""A scenario, and the JSON project file in which it travels."""

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, fields, is_dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any, get_args

from megablock.model import Bay, Block, Closure, Day, InputError, Key, Plan, _, plain
from megablock.model.inputs import Inputs
from megablock.model.validation import list_faults
from megablock.solver.assessing import assess
from megablock.solver.ga.evolution import GAParameters
from megablock.solver.result import Method, Result

FORMAT, VERSION = "megablock-project", 1
MAX_PROJECT_BYTES = 50 * 2**20

Json = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Options:
    """How to solve."""

    method: Method = "auto"
    time_limit: float = 10.0
    seed: int = 0
    ga: GAParameters = field(default_factory=GAParameters)


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """Inputs, settings and a plan. The plan is out of date if its problem is not the inputs'."""

    name: str = ""
    inputs: Inputs = field(default_factory=Inputs)
    options: Options = field(default_factory=Options)
    result: Result | None = None
    locked: frozenset[Key] = frozenset()


def dump(scenario: Scenario) -> str:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "name": scenario.name,
        "inputs": scenario.inputs,
        "options": asdict(scenario.options),
        "locked": sorted(scenario.locked),
        "plan": scenario.result and _dump_result(scenario.result, scenario.inputs),
    }
    return json.dumps(document, ensure_ascii=False, default=_plain_value)


def load(text: str | bytes) -> Scenario:
    """Refuses, with `InputError`, a file that is damaged or from a newer release."""
    try:
        document = json.loads(text)
        if document["format"] != FORMAT or document["version"] < 1:
            raise ValueError(document["format"])
        if document["version"] <= VERSION:
            return _load_scenario(document)
    except (
        ArithmeticError,
        AttributeError,
        LookupError,
        RecursionError,
        TypeError,
        ValueError,
    ) as error:
        raise InputError(_("This is not a Megablock project file, or it is damaged.")) from error
    raise InputError(_("This was saved by a newer Megablock. Upgrade to open it."))


def _dump_result(result: Result, inputs: Inputs) -> Json:
    own = Inputs.of(result.problem)
    return {
        # Blocks are stored twice only when the plan is out of date.
        "inputs": own if own.blocks != inputs.blocks else vars(own) | {"blocks": None},
        "spots": [placement.spot for placement in result.plan],
        **{
            name: getattr(result, name)
            for name in ("bound", "status", "method", "seconds", "stopped")
        },
    }


def _plain_value(value: object) -> object:
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, date):
        return value.isoformat()
    assert is_dataclass(value)
    return {each.name: getattr(value, each.name) for each in fields(value)}


def _load_scenario(document: Json) -> Scenario:
    inputs, options = _load_inputs(document["inputs"]), document["options"]
    if (
        options["method"] not in get_args(Method)
        or not options["time_limit"] > 0 <= options["seed"]
    ):
        raise ValueError(options)
    return Scenario(
        name=str(document["name"]),
        inputs=inputs,
        options=Options(**options | {"ga": GAParameters(**options["ga"])}),
        result=document["plan"] and _load_result(document["plan"], inputs),
        locked=frozenset((str(ship), str(name)) for ship, name in document["locked"]),
    )


def _load_result(stored: Json, inputs: Inputs) -> Result:
    problem = _load_inputs(stored["inputs"], inputs.blocks).problem()
    plan = Plan(
        problem.place(block, position, _day(start), bay)
        for block, (bay, position, start) in zip(problem.blocks, stored["spots"], strict=True)
    )
    if stored["status"] not in ("optimal", "feasible") or stored["method"] not in (
        *get_args(Method),
        "edited",
    ):
        raise ValueError(stored["status"])
    if not isinstance(stored["bound"], int | float | None):
        raise TypeError(stored["bound"])
    facts = {name: stored[name] for name in ("bound", "status", "method", "stopped")}
    told = Result(
        problem=problem, plan=plan, objective=0, seconds=float(stored["seconds"]), **facts
    )
    return replace(told, objective=assess(problem, plan, told.method, told).objective)


def _load_inputs(stored: Json, blocks: tuple[Block, ...] = ()) -> Inputs:
    bays = stored["bays"]
    if stored["blocks"] is not None:
        blocks = tuple(map(_load_block, stored["blocks"]))
        if faults := list_faults(dict(enumerate(map(vars, blocks), start=1)), None):
            raise InputError(faults)
    return Inputs(
        **_converted(stored, _day, "horizon", "as_of")
        | {
            "blocks": blocks,
            "bays": [Bay(**bay) for bay in bays] if isinstance(bays, list) else bays,
            "closures": [
                Closure(**_converted(c, _day, "first_day", "last_day")) for c in stored["closures"]
            ],
            "days_off": map(_day, stored["days_off"]),
        }
    )


def _load_block(stored: Json) -> Block:
    stages = [(length, _day(until)) for length, until in stored["stages"]]
    days = _converted(stored, _day, "earliest_start", "latest_start", "finish", "started_on")
    return Block(
        **days | {"stages": stages, "extra": [(str(k), str(v)) for k, v in stored["extra"]]}
    )


def _converted(stored: Json, convert: Callable[[Any], object], *names: str) -> Json:
    return stored | {name: convert(stored[name]) for name in names}


def _day(stored: str | int | None) -> Day | None:
    return date.fromisoformat(stored) if isinstance(stored, str) else stored
