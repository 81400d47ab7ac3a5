from dataclasses import replace

import pytest

from megablock import Block, Costs, InputError, Problem, Yard
from megablock.reading.pasted_priorities import read_pasted
from megablock.reading.understanding import Understanding
from tests.support.lists import key

LISTED = [
    Block("A", 5, 0, 0, 9, 10, ship="H1", position=0),
    Block("B", 5, 0, 0, 9, 20, ship="H1"),
    Block("Gone", 5, 0, 0, 9, 30, ship="H1", state="cancelled"),
    Block("B", 5, 0, 0, 9, 40, ship="H2"),
]
POINTS = Problem(LISTED, Yard(50))
MONEY = Problem(
    [replace(b, outsourcing_cost=b.priority * 10**6) for b in LISTED], Yard(50), costs=Costs()
)


def pasted(text, problem=POINTS, **understanding):
    found, _notices = read_pasted(text, problem, LISTED, Understanding(**understanding))
    return {" ".join(name): value for name, value in found.items()}


def test_the_lists_own_column_changes_nothing_and_lands_on_its_own_rows(paper):
    own = [str(block.priority) for block in paper.blocks]
    assert read_pasted("\r\n".join(own), paper, paper.blocks, Understanding()) == ({}, [])
    own[9] = "11"
    assert read_pasted("\n".join(own), paper, paper.blocks, Understanding())[0] == {key(10): 11}


@pytest.mark.parametrize(
    "text",
    [
        "10\n20\n30\n45",
        "10\r\n20\r\n30\r\n45\r\n\r\n\r\n",
        "priority\n10\n20\n99\n45\n",
        "우선순위\n10\n20\n30\n45",
        "\n\n\n45\n",
        "H2 B\t45",
        "H2\tB\t45\nH1\tA\t10",
        "Name\tWorth to us\nH2 B\t45\nA\t\n",
        "ship\tblock\tlength\tpriority\nH2\tB\t5\t45",
        "Block\tPriority\tNew priority\nH2 B\t40\t45\nH1 A\t10\t",
        "H2 B 45\nA 10",
        "H2 B, 45",
        "H2 B=45\nGone: 3",
    ],
)
def test_a_whole_column_or_names_with_values(text):
    assert pasted(text) == {"H2 B": 45}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (" \n", "Nothing was pasted"),
        ("20\n30\n45", "list: 4. Values in the pasted column: 3"),
        ("priority\n20\n30\n45", "list: 4. Values in the pasted column: 3"),
        ("10\n20\n30\n45\n50", "list: 4. Values in the pasted column: 5"),
        ("length\n5\n5\n5\n5", "The pasted column is 'length'"),
        ("10\n20\nmuch\n45", "^Line 3: 'much' is not a number"),
        ("priority\n10\n-20\n30\n45", "^Line 3: "),
        ("A\t5\nZ\t5", "no block Z"),
        ("B\t5", "Several ships have a block B"),
        ("A\t5\nA\t6", "Named more than once: A"),
        ("A 5\nH2 B 45\n9,5", "Not a name with a value: 9,5"),
        ("H1 A", "Values in the pasted column: 1"),
        ("h2-b 45", "no block h2-b"),
        ("H1\tA\t5\t7", "a name and a value on each line"),
    ],
)
def test_what_does_not_fit_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        pasted(text)


def test_ranks_and_grades_are_read_as_the_list_was():
    assert pasted("4\n3\n1\n2", priorities="rank") == {"H2 B": 30}
    assert pasted("Low\nMedium\nLow\nHigh") == {"H2 B": 30}
    with pytest.raises(InputError, match="one for every block"):
        pasted("H2 B\tHigh")


def test_costs_keep_the_unit_of_their_header_and_are_refused_without_it():
    assert pasted("10,000,000\n₩20,000,000\n\n4500만원", MONEY) == {"H2 B": 45 * 10**6}
    assert pasted("외주비(백만원)\n10\n20\n30\n45", MONEY) == {"H2 B": 45 * 10**6}
    assert pasted("H2 B 1억 5천만원\nH1 A 10,000,000", MONEY) == {"H2 B": 150 * 10**6}
    grid = "Block\tCost of outsourcing (KRW)\tNew cost (KRW)\nH2 B\t40000000\t45000000"
    assert pasted(grid, MONEY) == {"H2 B": 45 * 10**6}
    with pytest.raises(InputError, match="1,000,000 times smaller"):
        pasted("10\n20\n30\n45", MONEY)


def test_the_lists_values_in_another_order_are_taken_with_a_doubt():
    found, [doubt] = read_pasted("40\n10\n30\n20", POINTS, LISTED, Understanding())
    assert len(found) == 3 and "sorted" in doubt


def test_a_decimal_comma_is_never_taken_for_the_one_after_a_name(paper):
    def read(lines):
        return read_pasted("\n".join(lines), paper, paper.blocks, Understanding())[0]

    own = [f"{block.priority},0" for block in paper.blocks]
    assert read([*own[:9], "10,5", *own[10:]]) == {key(10): 10.5}
    assert read(["10, 5", "12 6"]) == {key(10): 5, key(12): 6}
    assert read(["block,priority", "10,25"]) == {key(10): 25}
    for lines in (["10,5", "12,5"], [f"{n},{n + 95}" for n in range(1, 13)]):
        with pytest.raises(InputError, match="could be one number, or a block and its value"):
            read(lines)


def test_a_first_line_that_is_passed_over_is_told():
    found, [doubt] = read_pasted("Z\tl5\nH2 B\t45", POINTS, LISTED, Understanding())
    assert len(found) == 1 and doubt == "The first line was taken for a header: Z l5"


def test_a_block_with_no_ship_keeps_its_own_row():
    listed = [LISTED[1], replace(LISTED[1], ship=""), LISTED[3]]
    found = read_pasted("20\n25\n40", Problem(listed, Yard(50)), listed, Understanding())
    assert found == ({("", "B"): 25}, [])
