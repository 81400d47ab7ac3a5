import pytest

import megablock
from megablock import InputError, solve
from megablock.exports.writing import export
from tests.support.lists import names
from tests.support.workbooks import read


def everything(text, **options):
    notices = []
    problem = megablock.read(text.encode(), 100, on_notice=notices.append, **options)
    return {b.name: b for b in (*problem.blocks, *problem.set_aside)}, " ".join(notices), problem


@pytest.mark.parametrize(
    "header",
    [
        "block,length,planned start,planned finish,actual start,actual finish,status",
        "Block,Length,Start,Finish,Start (Actual),Finish (Actual),Activity Status",
        "블록,길이,계획착수일,계획완료일,착수일(실적),완료일(실적),진행상태",
        "블록,길이,착수일,탑재일,실제 착수일,실제 탑재일,상태",
        "block,length,earliest_start,finish,started_on,erected_on,state",
    ],
)
def test_actual_days_are_read_beside_the_planned_ones(header):
    rows = "A,5,1,9,2,11,완료\nB,5,3,20,4,,In Progress\nC,5,8,30,,,not started\nD,5,9,30,,,취소"
    blocks = everything(f"{header}\n{rows}\nE,5,9,30,,,Subcontracted")[0]
    assert [
        (b.earliest_start, b.started_on, b.erected_on, b.state) for b in map(blocks.get, "ABCDE")
    ] == [
        (1, 2, 11, "erected"),
        (3, 4, None, "standing"),
        (8, None, None, "not started"),
        (9, None, None, "cancelled"),
        (9, None, None, "contracted"),
    ]


def test_a_first_plan_keeps_to_the_facts_too():
    rows = "A,5,1,9,2,done\nB,5,3,20,4,\nC,5,9,30,,cancelled\nD,5,9,30,,contracted"
    _blocks, notices, problem = everything(f"block,length,start,finish,actual start,status\n{rows}")
    plan = solve(problem).plan
    assert (names(plan), plan.placements[0].start, names(plan.outsourced)) == (["B", "D"], 4, ["D"])
    assert "cancelled or already erected: 2" in notices
    assert "have no position, so the plan chooses one: B" in notices


def test_a_status_that_means_something_else_is_only_carried_along():
    text = "block,length,start,finish,progress,status\nA,5,1,9,40%,Approved\nB,5,1,9,0%,Draft"
    blocks, notices, _problem = everything(text)
    assert (blocks["A"].state, dict(blocks["A"].extra)) == (
        None,
        {"progress": "40%", "status": "Approved"},
    )
    blocks, notices, problem = everything(text.replace("Draft", "Cancelled"))
    assert (blocks["B"].state, "not used, in rows 2." in notices) == ("cancelled", True)
    assert b"progress,status*\r\n" in export(solve(problem), ".csv")


def test_blank_actuals_mean_not_yet_only_in_a_list_that_keeps_them():
    header = "block,length,start,finish,actual start,actual finish\n"
    kept = everything(f"{header}A,5,1,9,1,9\nB,5,2,9,2,\nC,5,3,9,4,\nD,5,3,9,,")[0]
    assert [kept[name].progress for name in "ABCD"] == [
        "erected",
        "standing",
        "standing",
        "not started",
    ]
    exception = everything(f"{header}A,5,1,9,,\nB,5,2,9,,\nC,5,3,9,4,\nD,5,3,9,,")[0]
    assert [exception[name].progress for name in "ABCD"] == [None, None, "started", None]


def test_standing_blocks_may_overlap_on_paper_only_in_a_replan():
    text = "block,length,start,finish,position\nA,20.1,0,30,0\nB,15,0,30,20"
    with pytest.raises(InputError, match="overlaps 'A'"):
        read(text)
    assert solve(everything(text, as_of=12)[2]).objective == 200
