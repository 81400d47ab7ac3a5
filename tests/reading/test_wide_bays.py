import pytest

from megablock import Bay, InputError, check, read, read_plan, solve
from megablock.exports.writing import export
from tests.support.workbooks import as_xlsx

HEADER = "block,length,width,earliest_start,finish,priority,position,position_across,rotated"
WIDE = [Bay("W", 40, width=20, wide=True)]


def listed(*rows, header=HEADER, **yard):
    notices = []
    text = "\n".join((header, *rows)).encode()
    return read(text, **yard or {"bays": WIDE}, on_notice=notices.append), notices


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("A,10,,0,9,1,,,", "Row 2, column width: The block has no width"),
        ("A,10,5,0,9,1,3,,", "column position_across: In a wide bay it needs a position across"),
        ("A,10,5,0,9,1,,3,", "column position: It has a position across the bay"),
        ("A,10,5,0,9,1,0,11,yes", "It covers 0–5 × 11–21 m, and sticks out of W 40 × 20 m"),
        ("A,10,5,0,9,1,,,sideways", "column rotated: 'sideways' is none of: no, yes, either"),
    ],
)
def test_a_fault_names_its_cell(row, fault):
    with pytest.raises(InputError, match=fault):
        listed(row)


def test_standing_blocks_may_be_abreast_but_not_on_top_of_each_other():
    assert listed("A,10,5,0,9,1,0,0,", "B,10,5,0,9,1,0,5,")[0].blocks[1].position_across == 5
    with pytest.raises(InputError, match="overlaps 'A'"):
        listed("A,10,5,0,9,1,0,0,yes", "B,10,5,0,9,1,0,5,")


def test_a_row_takes_a_block_with_no_width():
    problem, notices = listed("A,10,,0,9,1,,,", bays=[*WIDE, Bay("Row", 10)])
    assert "These have no width, so they can only stand in a row: A." in notices
    assert solve(problem).plan.placements[0].spot == ("Row", 0, 0)


@pytest.mark.parametrize("cells", ["4,yes", "north,45", "-3,either"])
def test_a_yard_of_rows_plans_a_list_with_these_columns_as_it_did_without(cells):
    problem, _notices = listed(
        f"A,10,50,0,9,1,0,{cells}", f"B,10,50,0,9,1,,{cells}", yard_length=20
    )
    result = solve(problem)
    assert [each.spot for each in result.plan] == [("", 0, 0), ("", 10, 0)]
    assert check(problem, read_plan(export(result, ".csv"), problem)) == []
    assert all(cell in export(result, ".csv").decode() for cell in cells.split(","))


def test_korean_headers_and_sheets():
    header = "블록명,길이,폭,착수일,탑재일,위치,폭방향 위치,회전,반출 방법"
    sheets = {
        "블록": [
            header.split(","),
            ["A", 10, 5, 0, 9, 2, 3, "예", "크레인"],
            ["B", 8, 30, 0, 9, "", "", "가능", "트랜스포터"],
        ],
        "베이": [["베이", "길이", "폭", "나란히 배치", "도로"], ["북", 40, 24, "예", "뒤, 왼쪽"]],
        "사용불가구역": [
            ["이름", "베이", "시작위치", "끝위치", "폭방향 시작", "폭방향 끝"],
            ["기초", "북", 30, 40, 0, 4],
        ],
        "작업장": [["회전 허용", "예"]],
    }
    problem = read(as_xlsx(sheets.pop("블록"), **sheets), on_notice=str)
    assert problem.yard.bays == (Bay("북", 40, width=24, wide=True, roads=["back", "left"]),)
    assert (problem.yard.closures[0].back, problem.yard.allow_rotation) == (4, True)
    standing, driven = solve(problem).plan
    assert standing.spot == ("북", 2, 0, 3, True)
    assert (driven.position_across, driven.rotated) == (16, True)


@pytest.mark.parametrize(
    "sheets",
    [
        {"Bays": [["bay", "length", "road"], ["N", 40, "paved"]]},
        {"Bays": [["bay", "length", "road", "도로"], ["N", 40, "left", "좌측"]]},
        {"Bays": [["bay", "length", "도로"], ["N", 40, "좌측"]]},
        {"Bays": [["bay", "length", "Side by side"], ["N", 40, 2]]},
        {"Bays": [["bay", "length", "Side by side"], ["N", 40, "yes"]]},
        {"Closed": [["name", "from", "to", "Across from"], ["c", 30, 40, "Gate 3"]]},
        {"Closed": [["name", "from", "to", "Across from"], ["c", 30, 40, 7]]},
        {"Yard": [["Rotation", "2 shifts"], ["clearance", 1]]},
    ],
)
def test_a_column_of_the_planners_own_neither_bars_nor_hampers_a_yard_of_rows(sheets):
    blocks = [["block", "length", "start", "finish", "반출방법", "Rotation"]]
    blocks += ([name, 5, 0, 9, "TP", 90] for name in "ABC")
    book = as_xlsx(blocks, **{"Bays": [["bay", "length"], ["N", 40]]} | sheets)
    plan = solve(read(book, on_notice=str)).plan
    assert plan.outsourced == ()
    assert dict(plan.placements[0].block.extra) == {"반출방법": "TP", "Rotation": "90"}


def test_a_wrong_cell_about_wide_bays_is_a_fault_where_a_bay_is_wide():
    bays = [["bay", "length", "width", "side_by_side"], ["N", 40, 9, "yes"], ["S", 40, 9, "maybe"]]
    with pytest.raises(InputError, match="Sheet Bays, row 3, column side_by_side"):
        read(as_xlsx([HEADER.split(","), ["A", 5, 5, 0, 9, 1]], Bays=bays))


@pytest.mark.parametrize(
    ("header", "cells"), [("회전 가능 여부", "가능 불가"), ("can rotate", "Y N")]
)
def test_a_column_that_allows_turning_does_not_force_it(header, cells):
    rows = (f"B{n},10,5,0,9,{cell}" for n, cell in enumerate(cells.split()))
    problem, _notices = listed(*rows, header=f"block,length,width,start,finish,{header}")
    assert [block.rotated for block in problem.blocks] == ["either", "no"]


def test_blocks_that_stand_abreast_in_a_yard_of_rows_ask_for_the_bays():
    with pytest.raises(InputError, match="Give its bays first"):
        listed("A,10,5,0,9,1,0,0,", "B,10,5,0,9,1,0,5,", yard_length=400)
