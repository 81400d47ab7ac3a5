import json
from pathlib import Path

import pytest

HEADER = "ship,block,length,earliest_start,latest_start,finish,priority\n"
LIST = f"{HEADER}H1,A,10,0,0,10,30\nH1,B,10,10,14,20,30\nH2,C,10,17,23,30,2"
ASK = "what-if", "list.csv", "--yard-length", 10, "--plan", "plan.csv"


@pytest.fixture
def ask(run):
    def what_if(*words):
        code, out, err = run(*ASK, *words)
        assert code == 0, err
        return json.loads(out) if "--json" in words else out

    Path("list.csv").write_text(LIST)
    Path("more.csv").write_text(f"{HEADER}H3,D,10,40,40,50,7")
    run("solve", *ASK[1:4], "--out", "plan.csv")
    return what_if


@pytest.mark.parametrize(
    ("words", "effect"),
    [
        ("--priority C=10", 7),
        ("--keep H2", -1),
        ("--outsource B", -28),
        ("--slip H2=3", 2),
        ("--cancel H1", -58),
        ("--add more.csv", 7),
        ("--close repair=0-2@10..11", -2),
        ("--length 20", 2),
        ("--length 20 --lock C", 0),
        ("--cost 0.5 --effort 2", 0.5),
        ("--slip H2=3 --add more.csv --priority A=31", 10),
    ],
)
def test_the_effect(ask, words, effect):
    answer = ask(*words.split(), "--json")
    assert (answer["effect"], answer["objective"] - answer["before"]["objective"]) == (
        effect,
        effect,
    )
    assert answer["answer"].startswith("If ")


def test_the_answer_in_words_and_files(ask, run):
    first, *rest = ask("--keep", "C", "--out", "new.csv", "--changes", "c.csv").splitlines()
    assert first.startswith(
        "If we keep C in-house, 1 block fewer is outsourced (1 → 0), with 3 days"
    )
    assert "The change itself loses 1 point." in rest
    assert any(line.endswith("Score: 60 → 59.") for line in rest)
    assert run("check", "list.csv", "new.csv", "--yard-length", 10)[0] == 0
    assert "H2 C,came in" in Path("c.csv").read_text(encoding="utf-8")


def test_the_other_questions(ask):
    assert ask("--at-most", 0, "--json")["more"] == 0
    assert [r["compression_days"] for r in ask("--trade-off", "--json")["trade_off"]] == [0, 3]
    first = ask("--close-calls", "--json")["close_calls"][0]
    assert (first["block"], first["in_house"], first["margin"]) == ("C", False, 1)
    assert "Comes in above" in ask("--close-calls")
    assert "Days more for each block" in ask("--trade-off")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "Give some changes"),
        ("--keep C --trade-off", "Give some changes"),
        ("--slip H1", "must look like NAME=VALUE"),
        ("--keep Z", "no block Z"),
        ("--keep C --effort 0", "effort must be above 0"),
        ("--keep C --out plan.csv", "is the plan"),
        ("--add more.csv --changes more.csv", "Write to another file"),
    ],
)
def test_bad_input(ask, run, words, message):
    code, _out, err = run(*ASK, *words.split())
    assert (code, message in err) == (2, True)


CASES = Path(__file__).parent / "cases"
BUT_A = "--outsource", "H1", "--keep", "H1 A"


@pytest.mark.parametrize(
    "command", [("what-if",), ("week", "--project", "yard.json", "--as-of", 0, "--issue")]
)
def test_a_blocks_own_rule_beats_its_ships(run, command):
    words = command[0], CASES / "two.csv", "--yard-length", 50, *command[1:], *BUT_A
    assert run(*words, "--out", "next.csv")[0] == 0
    rows = Path("next.csv").read_text(encoding="utf-8-sig").splitlines()[1:]
    assert [row.split(",")[:3] for row in rows] == [
        ["A", "H1", "in-house"],
        ["B", "H1", "outsourced"],
    ]


@pytest.mark.parametrize("more", [(), ("--gentle",), ("--length", 60), ("--lateness", "typical")])
def test_keeping_a_block_that_cannot_be_built_gives_the_reason_on_a_long_list(run, more):
    yard = "--yard-length", 50, "--weekdays-off", "sat,sun", "--time-limit", 0.2
    code, _out, err = run("what-if", CASES / "keep_unfit.csv", *yard, "--keep", "SAT", *more)
    assert code == 1
    assert "H1 SAT must be built" in err and "is a day off" in err
