"""The JSON document in which a scenario is stored, and travels as a project file.

It follows the dataclasses' fields, so a new field with a default needs no code here.
"""

import json
import os
from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any, get_args, get_type_hints

import cattrs

from megablock.exports.writing import write_bytes
from megablock.model import Bay, Block, Day, InputError, Plan, _, plain
from megablock.model.inputs import Inputs
from megablock.model.spread import as_spread
from megablock.model.units import exact
from megablock.model.workdays import Holidays, outdated
from megablock.planning.scenario import Scenario, Typed
from megablock.reading.tables.opening import File, read_bytes
from megablock.reading.typed_tables import TypedList
from megablock.solver import Method, Result, as_number, faults_of
from megablock.storage.migrations import VERSION, Json, migrated

FORMAT = "megablock-project"
MAX_PROJECT_BYTES = 50 * 2**20

_WORKED_OUT = ("problem", "plan", "objective", "history")  # a result's fields that are not stored
_DAMAGE = (
    ArithmeticError,
    AttributeError,
    LookupError,
    RecursionError,
    TypeError,
    ValueError,
    cattrs.StructureHandlerNotFoundError,
)


def open_project(source: File) -> Scenario:
    """Opens a project file of this or any earlier version."""
    return load(read_bytes(source, MAX_PROJECT_BYTES))


def save_project(scenario: Scenario, path: str | os.PathLike[str]) -> None:
    """Writes a project file. If that fails, an existing file is untouched."""
    write_bytes(path, dump(scenario).encode())


def dump(scenario: Scenario) -> str:
    pool: dict[Block, int] = {}

    def stored(value: object) -> object:
        if isinstance(value, Block):
            return pool.setdefault(value, len(pool))
        if isinstance(value, Inputs):
            return _fields_of(value) | {"holidays": value.holidays_used()}
        if isinstance(value, Result):
            told = {k: v for k, v in _fields_of(value).items() if k not in _WORKED_OUT}
            spots = [placement.spot for placement in value.plan]
            return {"inputs": Inputs.of(value.problem), "spots": spots, **told}
        return _plain_value(value)

    head = {"format": FORMAT, "version": VERSION, **_fields_of(scenario)}
    text = json.dumps(head, ensure_ascii=False, default=stored)
    # The pool is complete only now, so it is added to the finished text.
    blocks = json.dumps(list(pool), ensure_ascii=False, default=_plain_value)
    return f'{text[:-1]}, "blocks": {blocks}}}'


def load(text: str | bytes) -> Scenario:
    """Refuses, with `InputError`, a file that is damaged or from a newer release.

    Nothing is refused for breaking today's rules: `Scenario.faults` tells of that.
    """
    try:
        document = json.loads(text)
        if document["format"] != FORMAT or document["version"] < 1:
            raise ValueError(document["format"])
        if document["version"] <= VERSION:
            return _scenario(migrated(document))
    except _DAMAGE as error:
        raise InputError(_("This is not a Megablock project file, or it is damaged.")) from error
    raise InputError(_("This was saved by a newer Megablock. Upgrade to open it."))


def _fields_of(value: Any) -> Json:
    return {each.name: getattr(value, each.name) for each in fields(value)}


def _plain_value(value: object) -> object:
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, date):
        return value.isoformat()
    return sorted(value) if isinstance(value, frozenset) else _fields_of(value)


def _scenario(document: Json) -> Scenario:
    converter = _converter()
    pool = converter.structure(document.pop("blocks"), list[Block])

    def inputs(stored: Json, _type: object) -> Inputs:
        used = converter.structure(stored["holidays"], Holidays)
        settings: Inputs = settings_of(stored | {"blocks": [], "holidays": []}, Inputs)
        blocks = tuple(pool[number] for number in stored["blocks"])
        return replace(settings, blocks=blocks, holidays=outdated(settings.country, used))

    def result(stored: Json, _type: object) -> Result:
        problem = inputs(stored.pop("inputs"), Inputs).unchecked_problem(len(stored["spots"]))
        if any(block.progress not in ("cancelled", "erected") for block in problem.set_aside):
            raise ValueError(problem.set_aside)
        plan = Plan(
            problem.place(block, position, _day(start), bay)
            for block, (bay, position, start) in zip(
                problem.blocks, stored.pop("spots"), strict=True
            )
        )
        kinds = get_type_hints(Result)
        told = {name: converter.structure(value, kinds[name]) for name, value in stored.items()}
        if told["method"] not in (*get_args(Method), "edited"):
            raise ValueError(told["method"])
        score, bound = as_number(problem.aim.score(plan)), stored["bound"]
        found = Result(problem=problem, plan=plan, objective=score, **told | {"bound": bound})
        proven = bound is None or (score <= bound and (found.status != "optimal" or score == bound))
        if proven and not faults_of(found):
            return found
        return replace(found, bound=None, status="feasible")  # it was proven under other rules

    settings_of = _by_fields(Inputs, converter)
    converter.register_structure_hook_func(lambda kind: kind is Inputs, inputs)
    converter.register_structure_hook_func(lambda kind: kind is Result, result)
    del document["format"], document["version"]
    scenario = converter.structure(document, Scenario)
    as_spread(scenario.options.spread or [0])
    if "inputs" not in document or not scenario.options.time_limit > 0 <= scenario.options.seed:
        raise ValueError(document.keys())
    return scenario


def _converter() -> cattrs.Converter:
    converter = cattrs.Converter(detailed_validation=False)

    def bays(stored: Any, _type: object) -> object:
        if isinstance(stored, list):
            return converter.structure(stored, tuple[Bay, ...])
        return stored and exact(stored)

    converter.register_structure_hook_factory(is_dataclass, lambda c: _by_fields(c, converter))
    converter.register_structure_hook(Decimal, lambda stored, _type: exact(stored))
    for kind in (date, Day, Day | None):
        converter.register_structure_hook(kind, lambda stored, _type: _day(stored))
    converter.register_structure_hook(get_type_hints(Inputs)["bays"], bays)
    converter.register_structure_hook_func(
        lambda kind: kind is Typed, _by_fields(TypedList, converter)
    )
    return converter


def _by_fields(cls: Any, converter: cattrs.Converter) -> Callable[[Json, object], Any]:
    """cattrs' own hook passes fields by position, which the model's constructors do not take."""
    kinds = get_type_hints(cls)
    return lambda stored, _type: cls(
        **{name: converter.structure(value, kinds[name]) for name, value in stored.items()}
    )


def _day(stored: str | int | None) -> Day | None:
    if isinstance(stored, int | None):
        return stored
    return date.fromisoformat(stored)
