"""What scripts hand over: pandas' blanks, numpy's numbers, and names in place of keys."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

import megablock
from megablock import Bay, Block, Calendar, Closure, InputError, InputNotice, Problem, Yard
from megablock.analysis.what_if.asking import with_blocks
from megablock.model.naming import keys_of
from tests.support.lists import key, names
from tests.support.workbooks import read

BLANKS = [None, float("nan"), np.nan, pd.NaT, pd.NA, np.datetime64("NaT")]
PLAIN = Block("A", 5, 1, 2, 9, 3)


@pytest.mark.parametrize("blank", BLANKS, ids=repr)
def test_a_blank_is_a_missing_value(blank):
    optional = [name for name in vars(PLAIN) if name not in list(vars(PLAIN))[:6]]
    assert replace(PLAIN, **dict.fromkeys(optional, blank)) == PLAIN
    assert Bay("N", 9, width=blank, crane_capacity=blank) == Bay("N", 9)
    assert Closure("x", 1, 2, bay=blank, first_day=blank, last_day=blank) == Closure("x", 1, 2)
    assert Calendar(country=blank) == Calendar()
    for needed in list(vars(PLAIN))[:6]:
        with pytest.raises(InputError):
            Problem([replace(PLAIN, **{needed: blank})], Yard(10))


def test_numpys_and_pandas_own_types_count_as_plain_ones():
    assert Yard(np.int64(400), changeover_days=np.int64(1)) == Yard(400, changeover_days=1)
    assert Block("A", np.float32(5), np.int64(1), 2.0, np.float64(9), np.int8(3)) == PLAIN
    days = pd.Timestamp("2027-03-02"), np.datetime64("2027-03-03T08:00"), date(2027, 3, 9)
    assert Block("A", 5, *days, 3).latest_start == date(2027, 3, 3)
    assert read("block,length,start,finish\nA,5,1,9", np.int64(400))[0][0].name == "A"


def test_a_name_that_fits_one_block_stands_for_its_key():
    blocks = [replace(PLAIN, ship="H1"), replace(PLAIN, ship="H2"), replace(PLAIN, name="B7")]
    assert keys_of(["H2 A", "B7"], blocks) == {("H2", "A"), ("", "B7")}
    assert keys_of("B7", blocks) == keys_of(("", "B7"), blocks) == keys_of(blocks[2:], blocks)
    for name, words in (("A", "Several ships"), ("C", "no block C")):
        with pytest.raises(InputError, match=words):
            keys_of([name], blocks)
    with pytest.warns(InputNotice, match="no block H3 A"):
        keys_of([("H3", "A")], blocks)


def test_every_function_that_takes_keys_takes_names(paper, paper_optimum):
    raised = with_blocks(paper, {key(10)}, priority=40)
    for comparison in (
        megablock.what_if(paper_optimum, raised, locked=["10"]),
        megablock.replan(raised, paper_optimum.plan, 1, locked=["10"]),
    ):
        assert names(comparison.after.plan.outsourced) == ["10"]
    assert names(megablock.explain(paper_optimum, only=["10"]).outsourced) == ["10"]
    [point] = megablock.sweep(paper_optimum, "priority", [40], blocks=["10"])
    assert point.result.problem == raised
