"""`what-if`, with each of its flags."""

from pathlib import Path

import pytest

from tests.released.support import LIST, Has, Saying, rows

WHAT_IF = "what-if list.csv --yard-length 10 --plan plan.csv --workers 1"


@pytest.mark.parametrize(
    ("flags", "objective"),
    [
        ("--priority C=40", 60),
        ("--priority C=40 --lock A", 48),
        ("--keep H2", 25),
        ("--outsource B", 30),
        ("--slip A=1", 47),
        ("--cancel H1", 5),
        ("--add more.csv", 55),
        ("--close repair=0-5@15..16", 30),
        ("--length 20", 55),
        ("--cost 3", 44),
        ("--cost 3 --slip A=1 --add more.csv", 48),
    ],
)
def test_each_change(ask, flags, objective):
    Path("more.csv").write_text("ship,block,length,start,finish,priority\nH3,D,10,20,30,7\n")
    assert ask(f"{WHAT_IF} {flags}") == Has(objective=objective, before=Has(objective=48))


def test_a_lifted_rule(ask):
    Path("list.csv").write_text(
        LIST.replace("priority", "priority,rule").replace(",5", ",5,in-house")
    )
    line = "what-if list.csv --yard-length 10 --time-limit 60 --seed 1 --effort 2 --lift-rule C"
    assert ask(line) == Has(objective=48, effect=23, before=Has(objective=25))


def test_the_answer(shell, ask):
    answer = ask(f"{WHAT_IF} --outsource B --out out.csv --changes changes.csv")
    assert answer == Has(answer=Saying("B"), effect=-18, gain_without_change=0, objective=30)
    assert answer == Has(in_house=1, outsourced=2, compression_days=0, stopped=False)
    assert answer["before"] == Has(in_house=2, outsourced=1, compression_days=2)
    before = Has(status="in-house", bay="", position=0, start=10)
    after = Has(status="outsourced", bay="", position=None, start=None)
    assert answer["changes"] == [
        Has(block="B", ship="H1", change="went out", before=before, after=after)
    ]
    assert [row["status"] for row in rows("out.csv")] == ["in-house", "outsourced", "outsourced"]
    assert rows("changes.csv") == [Has(Block="H1 B", Before=Saying("10"), After="outsourced")]
    assert shell(f"{WHAT_IF} --outsource B")[:2] == (0, Saying("H1 B", "18"))


def test_at_most(ask):
    answer = ask("what-if list.csv --bay N=10 --bay S=4 --at-most 0 --of-bay S --workers 1")
    assert answer == Has(
        outsourced=0, length=10, more=6, too_short=9, answer=Saying(), before=Has(outsourced=1)
    )


def test_the_trade_off(ask):
    line = "what-if list.csv --yard-length 10 --workers 1 --compression-cost 11 --trade-off"
    Path("list.csv").write_text(LIST.replace("H2,C,10,0,0,8,5\n", ""))
    assert ask(line)["trade_off"] == [
        Has(outsourced=1, compression_days=0, objective=30),
        Has(outsourced=0, compression_days=2, objective=28),
    ]


def test_close_calls(ask):
    calls = {each["block"]: each for each in ask(f"{WHAT_IF} --close-calls")["close_calls"]}
    assert calls == {
        "A": Has(in_house=True, priority=30, break_even_priority=7, margin=23, swaps=["H2 C"]),
        "B": Has(ship="H1", break_even_priority=2, margin=18, swaps=[], proven=True, worth=None),
        "C": Has(in_house=False, priority=5, break_even_priority=28, margin=23, swaps=["H1 A"]),
    }
