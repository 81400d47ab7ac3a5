from datetime import date

import pytest

from megablock import InputError
from megablock.model.language import speaking
from megablock.reading.typed_tables import TypedList
from tests.support.workbooks import read

FIELDS = ("block", "length", "earliest_start", "finish")


@pytest.mark.parametrize("text", ["2027년 1월 3일", "2027-01-03", "2027. 1. 3.", "3-Jan-2027"])
def test_a_typed_date_is_read_like_a_files(text):
    [block], _notices = TypedList(FIELDS, (), (("A", "5", text, "2027-01-26"),), True).read()
    assert (block.earliest_start, block.finish) == (date(2027, 1, 3), date(2027, 1, 26))


def test_a_decimal_comma_does_not_change_what_the_other_rows_mean():
    rows = (("A", "20.125", "1", "9"), ("B", "20,5", "1", "9"))
    with pytest.raises(InputError, match=r"^Row 7, column Length \(m\): '20,5' is not a number.$"):
        TypedList(FIELDS, (), rows, False).read([3, 7])


def test_on_screen_hints_at_options_go_and_users_text_stays():
    with speaking("en", on_screen=True):
        assert not any("--" in notice for notice in read("block,length,start,finish\nA,5,1,9")[1])
        with pytest.raises(InputError, match=r"'A \(--1\)' is already"):
            read("block,length,start,finish\nA (--1),5,1,9\nA (--1),5,1,9")
