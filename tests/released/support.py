"""Lists whose best plans can be worked out on paper, and a comparison that allows for growth."""

import csv
import json
from collections.abc import Mapping
from datetime import date
from pathlib import Path

import megablock as mb

# Each block fills the 10 m yard, so no position is left to chance. A is built, and B waits two
# days for it: 30 + 20 - 2 = 48. With C in place of A, B need not wait: 5 + 20 = 25.
A, B, C = (
    mb.Block("A", 10, 0, 0, 10, 30, ship="H1"),
    mb.Block("B", 10, 8, 12, 20, 20, ship="H1"),
    mb.Block("C", 10, 0, 0, 8, 5, ship="H2"),
)
THREE = mb.Problem([A, B, C], mb.Yard(10))
LIST = """ship,block,length,earliest_start,latest_start,finish,priority
H1,A,10,0,0,10,30
H1,B,10,8,12,20,20
H2,C,10,0,0,8,5
"""
OUT = ("", None, None)
BEST = {"A": ("", 0, 0), "B": ("", 0, 10), "C": OUT}

# S stands at the front of a bay of 30 by 20 m, and N lies behind it. That leaves 10 m at the right
# end, where T fits only if it is turned: 30 + 20 + 5 = 55, and else 50.
S, N, T = (
    mb.Block("S", 20, 0, 0, 30, 30, ship="H3", width=10, position=0, position_across=0),
    mb.Block("N", 20, 2, 4, 30, 20, ship="H3", width=10, rotated="no"),
    mb.Block("T", 20, 5, 6, 25, 5, ship="H4", width=10),
)
WIDE = mb.Bay("W", 30, width=20, wide=True)
FLOOR = mb.Problem([S, N, T], mb.Yard([WIDE], allow_rotation=True))
FLOOR_LIST = """\
ship,block,length,width,earliest_start,latest_start,finish,priority,position,position_across,rotated
H3,S,20,10,0,0,30,30,0,0,
H3,N,20,10,2,4,30,20,,,no
H4,T,20,10,5,6,25,5,,,
"""
FULL = {"S": ("W", 0, 0, 0, False), "N": ("W", 0, 2, 10, False), "T": ("W", 20, 5, 0, True)}


class Has:
    """Equals whatever has these attributes or keys, with these values. It may have others."""

    def __init__(self, **expected):
        self.expected = expected

    def __eq__(self, thing):
        __tracebackhide__ = True
        for name, expected in self.expected.items():
            found = thing[name] if isinstance(thing, Mapping) else getattr(thing, name)
            # Raised, since pytest could not otherwise say which of many fields differs.
            if found != expected or isinstance(found, bool) != isinstance(expected, bool):
                raise AssertionError(f"{name} is {found!r}, not {expected!r}")
        return True

    def __repr__(self):
        return f"Has({self.expected})"


class Saying:
    """Equals any sentence that holds these words, so that its wording is free."""

    def __init__(self, *words):
        self.words = words

    def __eq__(self, text):
        return isinstance(text, str) and text != "" and all(word in text for word in self.words)

    def __repr__(self):
        return f"Saying{self.words}"


def march(day):
    """The first is a Monday, and a public holiday in Korea."""
    return date(2027, 3, day)


def spots(plan):
    return {each.block.name: each.spot for each in plan}


def kinds(changes):
    return {each.block.name: each.kind for each in changes}


def rows(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def printed(outcome, code=0):
    """The JSON document of a command that ended with that exit code."""
    assert outcome[0] == code, outcome[2]
    return json.loads(outcome[1])
