"""`solve`, `check`, `explain` and `sweep`, and the options that all commands on a list share."""

from pathlib import Path

import pandas as pd
import pytest

from tests.released.support import LIST, Has, Saying, rows

THREE = "list.csv --yard-length 10"
FIGURES = {"objective": 48, "in_house": 2, "outsourced": 1, "compression_days": 2, "stopped": False}
PROVEN = {"bound": 48, "gap": 0, "status": "optimal"}
LATE = "--as-of 9 --fact 'H1 A=standing,until=12'"


def test_solve(shell, ask):
    answer = ask(f"solve {THREE} --until-settled --workers 1 --notice-days 3 --out out.csv")
    assert answer == Has(**FIGURES, **PROVEN, method="auto")
    assert (answer["seconds"] >= 0, type(answer["settled"])) == (True, bool)
    assert rows("out.csv") == [
        Has(block="A", ship="H1", status="in-house", position="0", start="0", finish="10"),
        Has(length="10", compression="2", priority="20", earliest_start="8", latest_start="12"),
        Has(status="outsourced", position="", start="", reason=Saying(), decide_by="-3"),
    ]
    assert Path("out.csv").read_bytes().startswith(b"\xef\xbb\xbfblock,")
    assert shell(f"solve {THREE} --workers 1")[:2] == (0, Saying("48", "outsourced"))


@pytest.mark.parametrize(
    ("options", "objective"),
    [
        ("--yard-length 20", 55),
        ("--yard-length 20 --clearance 1", 48),
        ("--yard-length 20 --closed road=0-1", 48),
        ("--yard-length 10 --closed road=0-1@15..16", 30),
        ("--bay N=10 --bay S=10", 55),
        ("--yard-length 10 --changeover 1", 47),
        ("--yard-length 10 --day-off 8 --day-off 9", 50),
        ("--yard-length 10 --compression-cost 3", 44),
        ("--yard-length 10 --least-outsourcing-first", 50),
        ("--yard-length 10 --horizon 11", 30),
        ("--yard-length 10 --column latest_start= --max-compression 1", 30),
        ("--yard-length 10 --column latest_start= --max-compression 50%", 48),
        ("--yard-length 10 --outsourcing-cost 100 --use-priorities", 48),
    ],
)
def test_an_option_changes_the_best_plan(ask, options, objective):
    assert ask(f"solve list.csv {options} --workers 1") == Has(
        objective=objective, status="optimal"
    )


def test_ranks(ask):
    Path("list.csv").write_text("block,length,start,finish,priority\nA,9,0,9,1\nB,9,0,9,2\n")
    scores = [ask(f"solve {THREE} --priorities {way}")["objective"] for way in ("rank", "worth")]
    assert scores == [20, 2]


def test_money_and_lateness(ask):
    money = "--outsourcing-cost 2/metre-day --day-cost 4 --currency USD"
    late = "--lateness 2,1,0,1 --short-notice-cost 8"
    spent = {"currency": "USD", "cost": 168, "outsourcing_cost": 160, "compression_cost": 8}
    assert ask(f"solve {THREE} {money} --workers 1 --out out.csv") == Has(**spent, objective=432)
    assert [row["plan_cost"] for row in rows("out.csv")] == ["0", "8", "160"]
    # B saves 232. A quarter of the time it loses another day, and a quarter it is stranded.
    loss = 4 / 4 + (232 + 8) / 4
    assert ask(f"check {THREE} plan.csv {money} {late}") == Has(
        **spent,
        lateness=[2, 1, 0, 1],
        expected_stranded=0.25,
        expected_objective=432 - loss,
        expected_cost=168 + loss,
    )
    typical = ask(f"check {THREE} plan.csv --lateness typical --outsourcing-cost 9")
    assert typical == Has(lateness=[58, 14, 9, 6, 4, 3, 2, 1, 1, 1, 1], currency="KRW")


@pytest.mark.parametrize(
    ("command", "pick"),
    [
        ("solve --iterations 99 --previous dated.csv", ()),
        ("check dated.csv", ()),
        ("explain --plan dated.csv", ()),
        ("what-if --plan dated.csv --length N=41", ("before",)),
        ("week --project yard.json", ()),
        ("sweep --plan dated.csv --vary yard-length --of-bay N --values 41 --out sweep.csv", ()),
    ],
)
def test_every_command_takes_the_options_of_a_list(shell, ask, command, pick):
    """The block could start on Friday 26 February, but the next working day is 3 March."""
    block = {"Teil": "A", "length": "30,5", "start": "26.02.2027", "finish": "19.03.2027"}
    pd.DataFrame([block | {"weight": 10}]).to_excel("list.xlsx", sheet_name="Week", index=False)
    Path("dated.csv").write_text("block,status,bay,position,start\nA,in-house,N,2,2027-03-03\n")
    name, own = command.split(" ", 1)
    line = f"""{name} list.xlsx {own} --bay N=32.5,width=30,crane=900 --closed road=N:0-2
    --clearance 1 --changeover 1 --weekdays-off sat,sun --holidays KR --day-off 2027-03-02
    --compression-cost 1 --horizon 2027-04-01 --sheet Week --column block=Teil --dates dmy
    --decimal comma --encoding utf-8 --max-compression 5 --priorities worth --notice-days 3
    --short-notice-cost 7 --lateness 1 --outsourcing-cost 5/t --day-cost 2 --currency USD
    --use-priorities --least-outsourcing-first --as-of 2027-02-27"""
    if name == "sweep":
        assert shell(line)[0] == 0
        assert rows("sweep.csv") == [Has(objective="100", in_house="1", compression_days="1")]
    else:
        answer = ask(line)
        figures = answer[pick[0]] if pick else answer
        assert figures == Has(objective=100, in_house=1, compression_days=1)


def test_a_replan_from_a_file(shell, ask):
    answer = ask(f"solve {THREE} --previous plan.csv {LATE} --out next.csv --changes changes.csv")
    before, after = (Has(status="in-house", bay="", position=0, start=day) for day in (10, 12))
    change = Has(block="B", ship="H1", change="starts later", before=before, after=after)
    assert answer == Has(objective=46, compression_days=4, changes=[change])
    assert answer["changes"][0]["why"] == Saying("H1 A")
    assert rows("changes.csv") == [
        Has(Block="H1 A", Change=Saying("erection")),  # the floor was wrongly not told of this
        Has(Block="H1 B", Change=Saying(), Before=Saying("10"), After=Saying("12"), Why=Saying()),
    ]
    assert rows("next.csv") == [Has(finish="12", state="late"), Has(start="12"), Has(start="")]
    assert ask(f"check {THREE} next.csv {LATE}") == Has(valid=True, objective=46)
    assert ask(f"explain {THREE} --plan next.csv {LATE}")["compressed"] == [Has(block="B", days=4)]
    assert ask(f"what-if {THREE} --plan next.csv {LATE} --cost 2") == Has(objective=42, effect=-4)
    sweep = f"sweep {THREE} --plan next.csv {LATE} --vary compression-cost --values 2 --out s.csv"
    assert (shell(sweep)[0], rows("s.csv")) == (0, [Has(objective="42")])


def test_the_notes_of_a_replan(ask):
    note = Has(kind="assumed", message=Saying(), blocks=["H1 A"], routine=True)
    answer = ask(f"solve {THREE} --previous plan.csv --as-of 5")
    assert (answer["changes"], [n for n in answer["notes"] if n["blocks"]]) == ([], [note])


def test_check(ask):
    assert ask(f"check {THREE} plan.csv") == Has(
        **FIGURES, valid=True, faults=[], bound=None, gap=None, status="feasible", method="edited"
    )
    broken = ask(f"check {THREE} plan.csv --changeover 1", code=1)
    assert broken == Has(valid=False, faults=[Saying("H1 A", "H1 B")])


def test_explain(shell, ask):
    out = {"block": "C", "ship": "H2", "priority": 5, "break_even_priority": 28, "proven": True}
    out |= {
        "reason": Saying(),
        "full_days": list(range(8)),
        "holders": ["H1 A"],
        "pushes_out": ["H1 A"],
    }
    late = Has(block="B", ship="H1", days=2, waits_for="H1 A")
    answer = ask(f"explain {THREE} --effort 2 --workers 1")
    assert answer == Has(**FIGURES | {"outsourced": [Has(**out)]}, **PROVEN, compressed=[late])
    assert shell(f"explain {THREE} --plan plan.csv")[:2] == (0, Saying("H2 C", "28"))


def test_sweep(shell):
    line = f"sweep {THREE} --plan plan.csv --effort 2 --workers 1 --vary yard-length"
    code, out, _err = shell(f"{line} --values 10:20:10")
    assert (code, shell(f"{line} --values 10,20 --out sweep.csv")[0]) == (0, 0)
    assert out.splitlines() == Path("sweep.csv").read_text("utf-8-sig").splitlines()
    assert rows("sweep.csv") == [
        Has(value="10", in_house="2", outsourced="1", effect="0"),
        Has(
            value="20", compression_days="0", objective="55", status="optimal", note="", effect="7"
        ),
    ]
    assert [float(row["outsourced_metre_days"]) for row in rows("sweep.csv")] == [80, 0]
    assert shell(f"{line} --values 10 --outsourcing-cost 100 --day-cost 1 --out sweep.csv")[0] == 0
    assert rows("sweep.csv") == [Has(cost="100", currency="KRW", objective="200")]


def test_a_sweep_on_a_cluster(shell):
    distributed = pytest.importorskip("distributed", reason="needs the extra 'cluster'")
    line = f"sweep {THREE} --plan plan.csv --vary priority --ship H2 --values 27,29 --out sweep.csv"
    with distributed.LocalCluster(
        n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
    ) as cluster:
        assert shell(f"{line} --scheduler {cluster.scheduler_address}")[0] == 0
    assert [row["objective"] for row in rows("sweep.csv")] == ["48", "49"]


def test_rules_that_cannot_hold_exit_with_1(shell):
    text = "block,length,start,finish,rule\nP1,9,0,9,in-house\nP2,9,0,9,in-house\n"
    Path("list.csv").write_text(text)
    assert shell(f"solve {THREE} --json") == (1, "", Saying("P1", "P2"))


@pytest.mark.parametrize(
    "line",
    [
        "solve list.csv",
        f"solve {THREE} --no-such-flag",
        f"solve {THREE} --previous plan.csv",
        f"solve {THREE} --out list.csv",
        f"solve {THREE} --out nowhere/plan.csv",
        f"check {THREE} missing.csv",
        f"explain {THREE} --plan plan.csv --changeover 1",
        f"sweep {THREE} --vary priority --block X --values 1",
        f"what-if {THREE}",
        f"what-if {THREE} --keep C --trade-off",
        f"week {THREE} --project yard.json",
        f"week {THREE} --project yard.json --as-of 0 --fact A=painted",
        "revisions --project missing.json",
        "export --scenario Missing --out out.csv",
        "app --port 0",
    ],
)
def test_bad_input_exits_with_2(shell, line):
    assert shell(line) == (2, "", Saying())
    assert Path("list.csv").read_text() == LIST
