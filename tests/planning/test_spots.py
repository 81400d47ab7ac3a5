"""Named spots, saved yards and the floor plan, from the list to the handouts."""

import random
from dataclasses import replace
from datetime import date
from itertools import combinations
from operator import attrgetter

import pytest

import megablock as mb
from megablock import Bay, Block, Fact, InputError, Problem, Scenario, Spot, Yard
from megablock.charts.floor_map import FloorMap
from megablock.cli import run
from megablock.exports.workbooks import list_workbook
from megablock.exports.writing import export, look_ahead
from megablock.model.inputs import Inputs
from megablock.model.spots import even_spots, spot_words, spots_named, spots_under
from megablock.planning.editing import edit
from megablock.planning.ticking import Tick
from megablock.solver import assess
from megablock.storage import documents
from megablock.storage.store import Store
from tests.support.lists import random_floor, sample
from tests.support.searching import searched

BAYS = Bay("North", 120), Bay("Hall", 60, width=40, wide=True)
YARD = Yard(BAYS, clearance=1, spots=[*even_spots(BAYS[0], 4), *even_spots(BAYS[1], 2, 2)])


def read(rows, header="spot", **settings):
    text = f"block,length,width,start,finish,{header}\n{rows}"
    return mb.read(text.encode(), on_notice=bool, **settings or {"yard": YARD})


@pytest.mark.parametrize(
    ("place", "words"),
    [
        (("North", 62, None), "North 3"),
        (("North", 50, None), "North 2/3"),
        (("North", 58, None), "North 3"),
        (("Hall", 35, 22), "Hall B2"),
        (("Hall", 20, 15), "Hall A1–B2"),
    ],
)
def test_a_place_is_named_after_the_spots_that_it_takes_a_good_part_of(place, words):
    block = Block("A", 20, 0, 0, 9, 1, width=10)
    stay = mb.Placement(block, place[1], 0, bay=place[0], position_across=place[2])
    assert spot_words(YARD, stay) == words
    assert {*spots_named(YARD, words)} <= {*spots_under(YARD, stay)} > set()


@pytest.mark.parametrize("header", ["spot", "지번", "position", "위치", "정반"])
@pytest.mark.parametrize("name", ["North 3", "north-3", "NORTH3"])
def test_a_standing_block_is_placed_by_its_spot(header, name):
    problem = read(f"A,20,10,0,9,{name}\nB,20,10,0,9,", header)
    assert [(b.bays, b.position) for b in problem.blocks] == [(("North",), 60), ((), None)]


def test_neighbours_by_spot_keep_their_clearance():
    problem = read("A,33,10,0,9,North 1\nB,25,10,0,9,North 2\nC,12,8,0,9,B2\nD,12,8,0,9,B2")
    assert [b.position for b in problem.blocks] == [0, 34, 30, 30]
    assert mb.check(problem, mb.Plan(problem.positioned())) == []


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("A,20,10,0,9,North 9", "Row 2, column spot: There is no spot 'North 9'"),
        ("A,100,10,0,9,North 1\nB,90,10,0,9,North 2", "column spot: .* too close to"),
    ],
)
def test_a_spot_that_cannot_be_is_a_fault_of_its_row(rows, words):
    with pytest.raises(InputError, match=words):
        read(rows)


def test_in_a_yard_with_no_spots_the_column_is_only_carried_along():
    [block] = read("A,20,10,0,9,12-3", "지번", yard_length=50).blocks
    assert (block.standing, block.spot, block.extra) == (False, "", (("지번", "12-3"),))


def planned_week():
    blocks = [Block(n, 20, 1, 2, 30, 10, width=10, outsourcing_cost=900) for n in "AB"]
    problem = Problem(
        [*blocks, replace(blocks[0], name="C", earliest_start=9, latest_start=9)],
        YARD,
        lateness="typical",
    )
    places = zip(problem.blocks, (64, 5, 95), strict=True)
    plan = mb.Plan(problem.place(b, x, b.earliest_start, "North") for b, x in places)
    return Scenario.of(assess(problem, plan, "edited")).issued()


def test_a_list_that_names_the_planned_spot_moves_nothing():
    scenario = planned_week()
    first, *others = scenario.inputs.blocks
    listed = scenario.with_list([replace(first, spot="North 3", state="started"), *others])
    after, week = listed.replanned(4, iterations=200)
    assert [change for change in week.changes if change.block.name != "C"] == []
    assert documents.load(documents.dump(after)) == after


def test_a_block_set_down_on_another_spot_is_told_of_in_the_floors_words():
    scenario = planned_week()
    block = scenario.on(4).settled().problem.blocks[0]
    fact = replace(Tick.of(block, YARD), spot="North 4").as_fact(block, 4, YARD)
    after, week = scenario.replanned(4, [fact], iterations=200)
    assert week.changes[0].describe_spots(YARD) == (
        "North 3 (64 m), from 1",
        "North 4 (90 m), from 1",
    )
    after = documents.load(documents.dump(after.issued()))
    page = look_ahead(after.handout(after.result, date.today())).decode()
    assert "C moved: North 4 (95 m), from 9 → " in page and "▼ C✱" in page
    assert b"A,in-house,North,North 4,90," in export(after.result, ".csv")
    assert after.replanned(5, iterations=200)[1].changes == ()
    with pytest.raises(InputError, match="A: There is no spot 'South'"):
        scenario.replanned(4, [Fact("A", "started", spot="South")])


def test_a_spot_that_was_given_once_outlives_the_spots():
    told = [Fact("A", "started", spot="4", bay="North")]
    after, week = planned_week().replanned(4, told, iterations=200)
    assert "A is on the spot 4. Its place there in metres is a guess." in map(
        attrgetter("message"), week.notes
    )
    for spots in (even_spots(BAYS[0], 8), ()):
        redrawn = after.with_yard(replace(YARD, spots=spots))
        assert redrawn.replanned(5, iterations=200)[1].changes == ()


def test_blocks_that_are_set_down_on_one_spot_in_a_week_keep_clear_of_each_other():
    blocks = [Block(name, 12, 1, 1, 30, 10) for name in "AB"]
    out = Block("C", 12, 1, 1, 30, 10, spot="North 1", rule="outsourced")
    problem = Problem([*blocks, out], YARD)
    plan = mb.Plan(problem.place(b, x, 1, "North") for b, x in zip(blocks, (0, 13), strict=True))
    told = [Fact(name, "started", spot="North 4") for name in "AB"]
    after = mb.replan(problem, plan, 4, facts=told, iterations=50).after
    assert [each.position for each in after.plan] == [90, 103, None]


def test_a_spot_that_its_bay_or_its_row_contradicts_is_a_fault():
    with pytest.raises(InputError, match="is in bay North, but another bay is given"):
        read("A,20,10,0,9,North 2,Hall", "spot,bay")
    narrow = replace(YARD, bays=[BAYS[0], replace(BAYS[1], width=15)])
    with pytest.raises(InputError, match="There is no spot 'Hall B1'"):
        read("A,20,10,0,9,Hall B1", yard=narrow)
    assert read("A,20,10,0,9,", yard=YARD, bays=[Bay("X", 60)]).yard.spots == ()


def test_naming_and_placing_bays_leaves_the_plan_and_its_proof():
    scenario = planned_week()
    bays = replace(BAYS[0], map_x=-5, map_y=9, map_angle=90), BAYS[1]
    drawn = scenario.with_yard(replace(YARD, bays=bays, spots=())).redrawn()
    assert (drawn.out_of_date, drawn.result.bound) == (False, scenario.result.bound)
    assert drawn.result is drawn.revision(1) and drawn.result.problem.yard == YARD
    edited = replace(drawn, result=edit(drawn.result, drawn.result.plan.placements[0])).redrawn()
    assert edited.result.problem.yard.bays == bays
    assert scenario.with_yard(replace(YARD, clearance=2)).redrawn().out_of_date


def test_a_bay_may_be_cut_short_under_its_spots():
    question = mb.Question(lengths={"North": 80})
    answer = mb.what_if(planned_week().result, question)
    assert mb.floor_plan(answer, 10).layout.yaxis.scaleanchor == "x"


def test_a_saved_yard_and_its_workbook_serve_any_list(tmp_path, capsys):
    yard = replace(YARD, bays=[replace(BAYS[0], map_x=-5, map_y=0, map_angle=270), BAYS[1]])
    inputs = replace(Inputs.of(Problem([Block("A", 5, 0, 0, 1, 1)], yard)), blocks=())
    (book := tmp_path / "yard.xlsx").write_bytes(list_workbook(inputs))
    assert read("A,20,10,0,9,", yard=book).yard == yard
    Store().save_yard("ours", inputs)
    (path := tmp_path / "list.csv").write_text("block,length,start,finish,spot\nA,20,0,9,North 2")
    for given in (
        ["--yard", "ours"],
        ["--yard", str(book)],
        ["--bay", "North=99", "--spot", "2=North:30-60"],
    ):
        assert run(["solve", str(path), "--iterations", "9", *given]) == 0
        assert "North 2  30" in capsys.readouterr().out
    assert run(["solve", str(path), "--yard", "theirs"]) == 2
    assert "Saved: ours." in capsys.readouterr().err


def test_two_spots_of_a_bay_cannot_share_a_name():
    with pytest.raises(InputError, match="row 2, column name: Each spot"):
        Yard(50, spots=[Spot("a-1", 0, 9), Spot("A1", 9, 20)])


@pytest.mark.parametrize("seed", range(20))
def test_bays_that_are_laid_out_never_overlap_and_fit_the_drawing(seed):
    rng = random.Random(seed)
    bays = [
        Bay(
            f"B{n}",
            rng.randint(40, 400),
            width=rng.choice([None, 30, 90]),
            map_angle=rng.choice([None, 90]),
        )
        for n in range(rng.randint(1, 9))
    ]
    bays[0] = replace(bays[0], map_x=rng.choice([None, -70]))
    floor = FloorMap(bays, (), (), (900, 500))
    for one, other in combinations((frame.whole for frame in floor.frames.values()), 2):
        assert (
            one.right < other.left
            or other.right < one.left
            or one.top < other.bottom
            or other.top < one.bottom
        )
    assert floor.metre * floor.bounds.size[0] < 900 and floor.metre * floor.bounds.size[1] < 500


def test_the_floor_plan_shows_what_stands_comes_goes_and_moved():
    result = planned_week().result
    moved = edit(result, replace(result.plan.placements[2], position=30))
    figure = mb.floor_plan(mb.compare(result, moved), 3, days_ahead=7)
    words = [text for trace in figure.data if trace.type == "bar" for text in trace.text or ()]
    assert sorted(words) == ["A<br>27 d", "B<br>27 d", "✱C ▼9"]
    [arrow] = [each for each in figure.layout.annotations if each.ax is not None]
    assert arrow.ax - arrow.x == pytest.approx(65)
    assert "▲" in str(mb.floor_plan(result, 25).data)


@pytest.mark.parametrize("seed", range(10))
def test_any_floor_can_be_handed_out(seed):
    result = mb.solve(random_floor(seed, rules=False), iterations=50)
    assert b"floor-" in export(result, ".html")
    assert mb.floor_plan(result).data


def test_the_report_draws_wide_bays_month_by_month():
    page = export(searched(sample("dockside"), 200), ".html").decode()
    assert all(f"2027-0{month}: its fullest day" in page for month in range(1, 8))
