import json
from dataclasses import replace
from pathlib import Path

import pytest

from megablock import Block, Costs, InputError, Problem, Yard, read_priorities

NAMES = [("H1", "A"), ("H2", "A"), ("H2", "007")]
PROBLEM = Problem([Block(n, 10, 0, 0, 9, 10, ship=s) for s, n in NAMES], Yard(10))


def test_only_what_differs_is_read_and_strangers_are_named():
    text, notices = "호선,블록,비고,우선순위\nH1,A,x,10\nH2,A,,35\nH2,007,,\nH9,Z,,5", []
    found = read_priorities(text.encode("cp949"), PROBLEM, on_notice=notices.append)
    assert found == {("H2", "A"): 35}
    assert notices == ["Not in the plan, and so not used: H9 Z."]


def test_a_name_of_one_block_or_a_label_needs_no_ship():
    found = read_priorities(b"block,priority\n007,20\nH1 A,30", PROBLEM)
    assert found == {("H2", "007"): 20, ("H1", "A"): 30}


def test_a_plan_in_money_takes_costs():
    problem = replace(PROBLEM, costs=Costs(outsourcing=5000))
    text = "block,priority,외주추가비용(천원)\n007,1,8"
    assert read_priorities(text.encode(), problem) == {("H2", "007"): 8000}


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("block,priority\nA,20", "Row 2, column block: Several ships"),
        ("block,priority\n007,20\n007,30", "Row 3, column block: .* already in row 2"),
        ("block,priority\n007,high\nH1 A,4", "Row 2, column priority: 'high' is not a number"),
        ("block,priority\n007,-4", "Row 2, column priority: .* 0 or more"),
        ("block,length\n007,4", "one column for each of: Block, Priority"),
    ],
)
def test_faults_name_the_place(text, fault):
    with pytest.raises(InputError, match=fault):
        read_priorities(text.encode(), PROBLEM)


def test_the_command_line_compares_a_file_of_priorities(run):
    rows = "block,length,start,finish,priority\nA,10,0,9,30\nB,10,0,9,{}"
    Path("old.csv").write_text(rows.format(10))
    Path("new.csv").write_text(rows.format(90))
    words = "what-if", "old.csv", "--yard-length", 10, "--priorities-from", "new.csv"
    gentle = json.loads(run(*words, "--json")[1])["gentle"]
    assert (gentle["objective"], len(gentle["changes"])) == (90, 2)
    run(*words, "--gentle", "--out", "plan.csv")
    assert "B,in-house" in Path("plan.csv").read_text(encoding="utf-8")


def test_a_ship_that_is_written_once_counts_for_the_rows_below():
    problem = Problem([*PROBLEM.blocks, Block("007", 10, 0, 0, 9, 10, ship="H1")], Yard(10))
    text = b"ship,block,priority\nH1,A,10\n,007,10\nH2,007,10\n,A,30"
    assert read_priorities(text, problem, on_notice=str) == {("H2", "A"): 30}


def test_ranks_have_to_cover_the_list():
    with pytest.raises(InputError, match="one for every block"):
        read_priorities(b"block,priority\n007,1", PROBLEM, priorities="rank")
