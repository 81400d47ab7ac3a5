"""What was said is believed until there is newer news, and whatever is news is answered."""

import io
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

import megablock
from megablock import (
    Bay,
    Block,
    Costs,
    Fact,
    Problem,
    Scenario,
    Yard,
    as_result,
    check,
    read,
    read_plan,
    replan,
    solve,
    write,
)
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
    assert {c.block.name: c.why for c in week.changes}["B"] == (
        "It did not start on 10. Its rule is to outsource it."
    )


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


@pytest.mark.parametrize(("actual", "is_replanned"), [("", True), ("about then", False)])
@pytest.mark.parametrize("in_a_project", [False, True])
def test_a_blank_actual_start_is_believed_however_many_rows_went_out(
    actual, is_replanned, in_a_project
):
    def listed(actuals, **more):
        rows = [f"{name},10,1,9,30,50,{day}" for name, day in zip("PQRX", actuals, strict=True)]
        rows += [f"O{n},10,1,1,30,1," for n in range(4)]
        header = "block,length,earliest_start,latest_start,finish,priority,actual start"
        return read("\n".join([header, *rows]).encode(), 40, on_notice=str, **more)

    first, now = solve(listed([""] * 4), method="exact"), listed([1, 1, 1, actual], as_of=7)
    if in_a_project:
        after = Scenario.of(first).with_list(now).replanned(7)[1].after
    else:
        after = replan(now, first, 7).after
    assert after.plan.by_key["", "X"].start == (7 if is_replanned else 1)


def test_a_lower_cost_of_a_change_is_news():
    blocks = [Block("A", 20, 10, 10, 30, 50), Block("B", 20, 10, 10, 30, 10)]
    scenario = Scenario.of(solve(Problem(blocks, Yard(20)), method="exact"))
    scenario = scenario.with_list([blocks[0], replace(blocks[1], priority=90)])
    for cost, score in ((100, 50), (0, 90)):
        scenario = replace(scenario, options=replace(scenario.options, change_cost=Decimal(cost)))
        scenario = scenario.replanned(1)[0]
        assert scenario.result.objective == score


def test_a_plan_from_a_file_is_searched_even_as_a_result(paper, tmp_path):
    write(solve(paper), tmp_path / "plan.csv")
    longer = replace(paper, yard=Yard(60))
    previous = as_result(read_plan(tmp_path / "plan.csv", longer))
    assert replan(longer, previous, 1).after.objective == 159


def flags(week):
    return " ".join(note.message for note in week.notes if note.kind == "warning")


@pytest.mark.parametrize("days", [{"started_on": 365}, {"started_on": 0, "erected_on": 385}])
def test_an_actual_day_a_year_ahead_is_flagged_and_not_used(days):
    first = solve(Problem([A], Yard(20)))
    week = replan(Problem([replace(A, **days)], Yard(20), as_of=7), first, 7)
    assert [(each.start, each.block.finish) for each in week.after.plan] == [(0, 30)]
    assert "long after today" in flags(week)


def test_a_block_erected_before_it_started_is_flagged():
    first = solve(Problem([A], Yard(20)))
    week = replan(first.problem, first, 7, facts=[Fact("A", "erected", erected_on=-340)])
    assert "before it started" in flags(week)


def test_a_start_that_was_said_is_not_called_assumed():
    first = solve(Problem([A], Yard(20)))
    [change] = replan(first.problem, first, 35, facts=[Fact("A", "started", started_on=2)]).changes
    assert change.why.startswith("It has started")


def test_renames_that_reuse_a_name_are_flagged():
    first = solve(Problem([A, B], Yard(40)))
    swapped = [replace(A, name="B", was_called="A"), replace(B, name="A", was_called="B")]
    assert flags(replan(Problem(swapped, Yard(40)), first, 7)).count("used twice") == 2


def test_a_cancellation_travels_in_a_plan_with_every_row(run):
    Path("list.csv").write_text("block,length,start,finish\nA,20,9,30\nB,20,9,30")
    words = "solve", "list.csv", "--yard-length", 40, "--out", "plan.csv", "--every-row", "--json"
    run(*words)
    run(*words, "--previous", "plan.csv", "--as-of", 1, "--fact", "B=cancelled")
    assert '"in_house": 1' in run(*words, "--previous", "plan.csv", "--as-of", 2)[1]
