"""A released call stays valid. A release adds to signatures.txt; nothing is taken out."""

import ast
import inspect
from operator import attrgetter
from pathlib import Path

import pytest

import megablock as mb

LINES = (Path(__file__).parent / "signatures.txt").read_text(encoding="utf-8").splitlines()
RELEASED = dict(line.split("(", 1) for line in LINES if not line.startswith("#"))
Parameter = inspect.Parameter


def parameters_in(text):
    """Each with its place, if it can be given by place."""
    given = ast.parse(f"def released({text}: pass").body[0].args
    defaults = [None] * (len(given.args) - len(given.defaults)) + given.defaults
    groups = (
        (Parameter.POSITIONAL_OR_KEYWORD, given.args, defaults),
        (Parameter.KEYWORD_ONLY, given.kwonlyargs, given.kw_defaults),
        (Parameter.VAR_KEYWORD, [given.kwarg] if given.kwarg else [], [None]),
    )
    for kind, names, nodes in groups:
        for place, (name, node) in enumerate(zip(names, nodes, strict=False)):
            default = Parameter.empty if node is None else ast.literal_eval(node)
            by_place = kind is Parameter.POSITIONAL_OR_KEYWORD
            yield Parameter(name.arg, kind, default=default), place if by_place else None


def test_every_released_name_is_exported():
    assert {name.partition(".")[0] for name in RELEASED} | {"InputNotice"} <= set(mb.__all__)


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_signature(name):
    now = inspect.signature(attrgetter(name)(mb)).parameters
    released = list(parameters_in(RELEASED[name]))
    for old, place in released:
        assert old.name in now
        new = now[old.name]
        assert new.kind == old.kind, old.name
        assert place in (None, list(now).index(old.name)), old.name
        if old.default is ...:
            assert new.default is not Parameter.empty, old.name
        elif old.default is not Parameter.empty:
            assert new.default == old.default, old.name
    required = {
        each.name
        for each in now.values()
        if each.default is each.empty and each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)
    }
    assert required <= {old.name for old, _place in released if old.default is old.empty}
