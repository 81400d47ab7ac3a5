"""The model's values as JSON and back. It follows the dataclasses' fields, so a new field with a
default needs no code here. A document lists each block once, and refers to it by its place."""

import json
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import fields, is_dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any, get_args, get_type_hints

import cattrs

from megablock.model import (
    Bay,
    Block,
    Calendar,
    Day,
    InputError,
    Placement,
    Plan,
    Problem,
    _,
    plain,
)
from megablock.model.inputs import Inputs
from megablock.model.units import exact
from megablock.model.workdays import Holidays, outdated
from megablock.planning.scenario import Typed
from megablock.reading.typed_tables import TypedList
from megablock.solver import Method, Result, Scores, as_number, faults_of
from megablock.storage.migrations import Json

Made = dict[int, tuple[Json, Block]]  # by the identity of their JSON
_WORKED_OUT = ("problem", "plan", "objective", "history", "record", "course")  # of a result
_BARE_BLOCK = vars(Block("", 0, 0, 0, 0, 0))
_ALWAYS = ("name", "length", "earliest_start", "latest_start", "finish", "priority")


def json_text(document: Json) -> str:
    """With its pool of `blocks` added."""
    pool: dict[tuple[Block, Day | None, bool], int] = {}

    def stored(value: object) -> object:
        if isinstance(value, Block):
            whole = value, value.listed_finish, value.actuals_blank  # equality omits these
            return pool.setdefault(whole, len(pool))
        if isinstance(value, Inputs):
            return fields_of(value) | {"holidays": value.holidays_used()}
        if isinstance(value, Placement):
            return value.block, *value.spot
        if isinstance(value, Result):
            return _result_fields(value)
        return _plain_value(value)

    text = json.dumps(document, ensure_ascii=False, default=stored)
    # The pool is complete only now, so it is added to the finished text.
    blocks = json.dumps(
        [_block_fields(each[0]) for each in pool], ensure_ascii=False, default=_plain_value
    )
    # A file's name may hold bytes that are no text. Their escapes are JSON's own.
    return f'{text[:-1]}, "blocks": {blocks}}}'.encode(errors="backslashreplace").decode()


def fields_of(value: Any, but: Collection[str] = ()) -> Json:
    return {each.name: getattr(value, each.name) for each in fields(value) if each.name not in but}


def _block_fields(block: Block) -> Json:
    return {k: v for k, v in vars(block).items() if k in _ALWAYS or v != _BARE_BLOCK[k]}


def _result_fields(result: Result) -> Json:
    problem, blocks = result.problem, tuple(each.block for each in result.plan)
    own = {} if blocks == problem.blocks else {"planned": len(problem.blocks), "of": blocks}
    spots = [each.spot for each in result.plan]
    return {"inputs": Inputs.of(problem), "spots": spots, **own, **fields_of(result, _WORKED_OUT)}


def _plain_value(value: object) -> object:
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, date):
        return value.isoformat()
    return sorted(value) if isinstance(value, frozenset) else fields_of(value)


class Reader:
    """Makes the values of one document. `known` holds blocks that other documents have made."""

    def __init__(self, pool: list[Json], known: Made | None = None) -> None:
        known, make = {} if known is None else known, _by_fields(Block)
        known.update({id(e): (e, make(e, Block)) for e in pool if id(e) not in known})
        self._pool = [known[id(each)][1] for each in pool]

    def read(self, stored: Any, kind: Any) -> Any:
        token = _reader.set(self)
        try:
            return _converter().structure(stored, kind)
        finally:
            _reader.reset(token)

    def block(self, number: int) -> Block:
        return self._pool[number]

    def placement(self, stored: list[Any]) -> Placement:
        return _placement(self._pool[stored[0]], stored[1:], Calendar())

    def inputs(self, stored: Json) -> Inputs:
        settings: Inputs = _by_fields(Inputs)(stored | {"holidays": []}, Inputs)
        used = self.read(stored["holidays"], Holidays)
        return replace(settings, holidays=outdated(settings.country, used))

    def problem_and_plan(self, stored: Json) -> tuple[Problem, Plan]:
        planned = stored.get("planned", len(stored["spots"]))
        problem = self.read(stored["inputs"], Inputs).unchecked_problem(planned)
        if "of" not in stored and any(
            b.progress not in ("cancelled", "erected") for b in problem.set_aside
        ):
            raise ValueError(problem.set_aside)
        blocks = map(self.block, stored["of"]) if "of" in stored else problem.blocks
        return problem, Plan(
            _placement(block, spot, problem.yard.calendar)
            for block, spot in zip(blocks, stored["spots"], strict=True)
        )

    def result(self, stored: Json) -> Result:
        problem, plan = self.problem_and_plan(stored)
        score = as_number(problem.aim.score(plan))
        found = Result(problem=problem, plan=plan, objective=score, **self.told_of_result(stored))
        bound = found.bound
        proven = bound is None or (score <= bound and (found.status != "optimal" or score == bound))
        if proven and not faults_of(found):
            return found
        return replace(found, bound=None, status="feasible")  # it was proven under other rules

    def told_of_result(self, stored: Json) -> Json:
        kinds = _kinds(Result)
        told = {
            k: self.read(v, kinds[k])
            for k, v in stored.items()
            if k not in ("inputs", "spots", "planned", "of")
        }
        if told["method"] not in (*get_args(Method), "edited"):
            raise ValueError(told["method"])
        return told | {
            name: stored[name] for name in ("bound", "objective") if name in stored
        }  # 143, not 143.0


_reader: ContextVar[Reader] = ContextVar("reader")
_kinds = cache(get_type_hints)


@cache
def _converter() -> cattrs.Converter:
    converter = cattrs.Converter(detailed_validation=False)

    def bays(stored: Any, _type: object) -> object:
        if isinstance(stored, list):
            return converter.structure(stored, tuple[Bay, ...])
        return stored and exact(stored)

    def by_the_reader(kind: type, make: Callable[[Reader, Any], object]) -> None:
        converter.register_structure_hook_func(
            lambda each: each is kind, lambda stored, _type: make(_reader.get(), stored)
        )

    converter.register_structure_hook_factory(is_dataclass, lambda kind: _by_fields(kind))
    # A course is long, and cattrs would turn its whole scores into floats.
    converter.register_structure_hook_func(lambda kind: kind == Scores, _scores)
    converter.register_structure_hook(Decimal, lambda stored, _type: exact(stored))
    for kind in (date, Day, Day | None):
        converter.register_structure_hook(kind, lambda stored, _type: _day(stored))
    converter.register_structure_hook(_kinds(Inputs)["bays"], bays)
    converter.register_structure_hook_func(lambda kind: kind is Typed, _by_fields(TypedList))
    by_the_reader(Block, Reader.block)
    by_the_reader(Placement, Reader.placement)
    by_the_reader(Inputs, Reader.inputs)
    by_the_reader(Result, Reader.result)
    return converter


def _by_fields(cls: Any) -> Callable[[Json, object], Any]:
    """cattrs' own hook passes fields by position, which the model's constructors do not take."""
    kinds = _kinds(cls)
    return lambda stored, _type: cls(
        **{name: _converter().structure(value, kinds[name]) for name, value in stored.items()}
    )


def _placement(block: Block, spot: list[Any], calendar: Calendar) -> Placement:
    bay, position, start, across, rotated = spot if len(spot) > 3 else (*spot, None, False)
    return Placement(
        block,
        position,
        _day(start),
        bay=bay,
        calendar=calendar,
        position_across=across,
        rotated=rotated,
    )


def _scores(stored: list[Any], _type: object) -> Scores:
    return tuple(each if isinstance(each, int | None) else float(each) for each in stored)


def _day(stored: str | int | None) -> Day | None:
    if isinstance(stored, int | None):
        return stored
    return date.fromisoformat(stored)


@contextmanager
def damage_in_words() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # whatever a wrong value makes cattrs, zlib or the model raise
        raise InputError(_("This is not a Megablock project file, or it is damaged.")) from error
