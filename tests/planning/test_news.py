"""What was said is believed until there is newer news, and whatever is news is answered."""

import io
from dataclasses import replace
from pathlib import Path

import pytest

import megablock
from megablock import Bay, Block, Costs, Fact, Problem, Scenario, Yard, check, replan, solve
from megablock.model import shifted
from megablock.planning import replanning
from megablock.planning.editing import plan_around
from megablock.solver import RunOptions
from megablock.storage import documents
from tests.support.lists import key, names

A, B = Block("A", 20, 0, 0, 30, 50), Block("B", 20, 22, 24, 40, 20)
PAIR = Problem([A, B], Yard(20))
CASES = Path(__file__).parent / "cases"


def reopened(scenario):
    return documents.load(documents.dump(scenario))


def through_a_file(result, problem):
    megablock.write(result, file := io.BytesIO())
    return megablock.read_plan(file.getvalue(), problem)


def finish_and_start(result):
    a, b = result.plan.placements
    return a.block.finish, b.start


@pytest.fixture(scope="module")
def early():
    return Scenario.of(solve(PAIR)).replanned(7, [Fact("A", "standing", leaves_on=20)])[0]


@pytest.mark.parametrize("day", [14, 21])
def test_an_early_departure_lasts(early, day):
    assert finish_and_start(early.result) == (20, 22)
    for scenario in (early, reopened(early.issued()), early.with_list(PAIR)):
        later, week = scenario.replanned(day)
        assert (finish_and_start(later.result), week.changes) == ((20, 22), ())
    for previous in (early.result, early.result.plan, through_a_file(early.result, PAIR)):
        assert finish_and_start(replan(PAIR, previous, day).after) == (20, 22)


def test_an_early_departure_in_an_older_project_lasts():
    old = megablock.open_project(Path(__file__).parents[1] / "storage/examples/weeks_v3.json")
    said = next(fact for fact in old.facts if fact.block == "EARLY")
    later = old.replanned(shifted(old.inputs.as_of, 1), iterations=100)[0]
    assert later.result.plan.by_key[said.key].block.finish == said.leaves_on


@pytest.mark.parametrize(
    ("listed", "facts", "day", "expected"),
    [
        (replace(A, finish=23), [], 14, (23, 23)),
        (A, [Fact("A", "standing", leaves_on=30)], 14, (30, None)),
        (replace(A, state="standing"), [], 14, (20, 22)),
        (replace(A, state="standing"), [], 21, (30, None)),
    ],
)
def test_only_newer_news_ends_it(early, listed, facts, day, expected):
    later = early.with_list([listed, B]).replanned(day, facts)[0]
    assert finish_and_start(later.result) == expected


@pytest.mark.parametrize(
    ("finish", "facts", "expected"),
    [(30, [], 36), (33, [], 33), (30, [Fact("A", "standing", leaves_on=21)], 21)],
)
def test_so_it_is_with_a_late_one(finish, facts, expected):
    late = Scenario.of(solve(PAIR)).replanned(7, [Fact("A", "standing", leaves_on=36)])[0]
    later = late.with_list([replace(A, finish=finish), B]).replanned(14, facts)[0]
    assert finish_and_start(later.result)[0] == expected


def test_the_lists_rule_beats_an_assumed_start():
    listed = megablock.read(CASES / "sent_out.csv", 20, as_of=12)
    week = replan(listed, megablock.read_plan(CASES / "sent_out.plan.csv", listed), 12)
    assert {each.block.name: each.start for each in week.after.plan} == {"A": 0, "B": None, "C": 14}
    assert {c.block.name: c.why for c in week.changes}["B"] == "Its rule is to outsource it."


def test_the_lists_bay_beats_an_assumed_place():
    yard = Yard([Bay("N", 20), Bay("S", 20)])
    first = solve(Problem([replace(A, bays=["N"])], yard))
    week = replan(Problem([replace(A, bays=["S"])], yard), first, 7)
    assert [each.spot for each in week.after.plan] == [("S", 0, 0)]
    assert ("warning", ("A",)) in [(note.kind, note.blocks) for note in week.notes]


def list_with_blanks(others, status):
    rows = [f"S{n},5,1,9,30,2," for n in range(3)] + ["X,5,2,9,30,,"]
    rows += [f"O{n},500,1,1,9,,{status}" for n in range(others)]
    text = "\n".join(["block,length,earliest_start,latest_start,finish,actual start,status", *rows])
    return megablock.read(text.encode(), 50, as_of=5, on_notice=str)


@pytest.mark.parametrize("status", ["subcontracted", "cancelled", "planned"])
@pytest.mark.parametrize("others", [2, 3, 30])
def test_rows_that_went_elsewhere_do_not_hide_that_starts_are_recorded(others, status):
    assert {b.name: b.state for b in list_with_blanks(others, status).blocks}["X"] == "not started"


def test_nor_do_rows_that_only_the_plan_knows_to_be_out():
    new = list_with_blanks(30, "")
    old = [replace(b, started_on=None, state="not started") for b in new.blocks]
    later = (
        Scenario.of(solve(Problem(old, new.yard), iterations=100)).with_list(new).replanned(5)[0]
    )
    x = later.result.plan.by_key[key("X")]
    assert (x.start, x.block.started_on) == (5, None)


@pytest.mark.parametrize(
    ("news", "score"), [({"yard": Yard(60)}, 159), ({"compression_cost": 30}, 120)]
)
def test_a_changed_yard_or_cost_is_answered_from_any_previous_plan(
    paper, paper_optimum, news, score
):
    problem = replace(paper, **news)
    for previous in (paper_optimum, paper_optimum.plan, through_a_file(paper_optimum, problem)):
        assert replan(problem, previous, 1).after.objective == score


def test_a_plan_from_a_file_does_not_pass_for_one_whose_yard_is_known(paper, paper_optimum):
    longer = replace(paper, yard=Yard(60))
    given = megablock.Result.of(longer, through_a_file(paper_optimum, longer), "edited")
    assert Scenario.of(given).replanned(1)[0].result.objective == 159


@pytest.mark.parametrize(
    ("costs", "news"),
    [
        ("350000/t", {"weight": 2000}),
        ("9000/metre-day", {"stages": ()}),
        (5000, {"outsourcing_cost": 9000}),
    ],
)
def test_whatever_changes_a_blocks_worth_is_news(costs, news):
    rival = Block("R", 20, 10, 10, 30, 1, weight=500, stages=[(12, 29)])
    light = Block(
        "L",
        20,
        10,
        10,
        30,
        1,
        weight=100,
        stages=[(2, 29)],
        outsourcing_cost=4000 if costs == 5000 else None,
    )
    first = Scenario.of(solve(Problem([rival, light], Yard(20), costs=Costs(outsourcing=costs))))
    later = first.with_list([rival, replace(light, **news)]).replanned(1)[0]
    assert [names(each.result.plan.outsourced) for each in (first, later)] == [["L"], ["R"]]


@pytest.mark.parametrize("how", ["with_list", "with_edited"])
def test_a_lock_follows_a_rename_into_a_new_plan(how):
    wide = Problem([B], Yard(50))
    placed = megablock.Result.of(wide, megablock.Plan([wide.place(B, 17, 24)]), "edited")
    scenario = replace(Scenario.of(placed), locked=frozenset([B.key]))
    scenario = getattr(scenario, how)([replace(B, name="B2", was_called="B")])
    result, kept, notes = plan_around(scenario.problem(), placed.plan, scenario.held, RunOptions())
    assert ([each.spot for each in result.plan], kept, notes) == (
        [("", 17, 24)],
        scenario.locked,
        (),
    )
    assert kept == {key("B2")}


def test_a_decision_follows_a_rename_that_is_told_as_a_fact():
    first = Scenario.of(solve(PAIR)).with_edited([A, replace(B, priority=77)])
    later = first.with_list([A, replace(B, name="B2")]).replanned(
        1, [Fact("B2", "renamed", was_called="B")]
    )[0]
    assert later.issued().result.plan.by_key[key("B2")].block.priority == 77


@pytest.mark.parametrize(
    ("horizon", "said"), [(None, []), (10, ["Blocks left out as past the horizon: 1."])]
)
def test_rows_that_have_left_the_list_are_not_counted_as_past_the_horizon(horizon, said):
    done = [Block(f"D{n}", 5, -9, -9, -1, 1) for n in range(4)]
    first = Scenario.of(solve(replace(PAIR, blocks=[*done, A])))
    first = replace(first, inputs=replace(first.inputs, horizon=horizon))
    later = first.with_list([A, B]).replanned(3)[0]
    assert list(later.inputs.notices(later.problem())) == said


@pytest.mark.parametrize(
    "blocks", [[A, B, Block("N", 5, 50, 50, 60, 1)], [A], [replace(A, finish=35, length=19), B]]
)
def test_the_plan_before_is_valid_and_can_be_saved(early, blocks):
    listed = replace(PAIR, blocks=blocks)
    for previous in (
        early.result,
        early.result.plan,
        through_a_file(early.result, listed),
        megablock.Plan([]),
    ):
        before = replan(listed, previous, 14, iterations=100).before
        assert check(before.problem, before.plan) == []
        assert reopened(Scenario.of(before)).result.plan == before.plan


def test_a_limit_on_moves_does_not_switch_on_a_proof(rough_year, monkeypatch):
    asked, usual = [], replanning.solve_anchored

    def watched(problem, anchors, options, *more):
        asked.append(options.proof_effort)
        return usual(problem, anchors, options, *more)

    monkeypatch.setattr(replanning, "solve_anchored", watched)
    replan(rough_year.problem, rough_year.plan, 30, iterations=300)
    assert asked == [0]


def test_erection_on_day_0_counts():
    listed = Problem([Block("A", 5, 3, 3, 9, 1, position=0, erected_on=0)], Yard(20), as_of=5)
    [placed] = replan(
        listed,
        solve(Problem([Block("A", 5, 3, 3, 9, 1)], Yard(20), as_of=0)).plan.with_placements(
            [megablock.Placement(A)]
        ),
        5,
    ).after.plan
    assert (placed.start, placed.block.finish) == (-1, 0)
