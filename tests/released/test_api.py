"""Uses every released name as a script would. A release adds to this file; nothing is taken out."""

import io
import warnings
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

import megablock as mb

PAPER = Path(__file__).parents[2] / "sample_data" / "paper_example.csv"
TEN, TWELVE = ("", "10"), ("", "12")


def values(thing, names):
    return [getattr(thing, name) for name in names.split()]


def changed(problem, key, **fields):
    blocks = [replace(block, **fields) if block.key == key else block for block in problem.blocks]
    return replace(problem, blocks=blocks)


@pytest.fixture(scope="module")
def best():
    problem = mb.read(PAPER, 50)
    return mb.solve(problem, start_from=mb.solve(changed(problem, TWELVE, rule="in-house")).plan)


def test_the_names():
    released = """Bay Block Calendar Change Closure Comparison Compression ConflictError Decoding
    Explanation Fault GAParameters InputError InputNotice Outsourcing Placement Plan Problem
    Progress Result SweepPoint Yard check compare decode explain read read_plan replan solve sweep
    what_if write"""
    assert set(released.split()) <= set(mb.__all__) <= set(vars(mb))
    assert mb.__version__


def test_a_problem_built_by_hand():
    day = [None, *(date(2027, 3, n) for n in range(1, 32))]
    bay = mb.Bay(name="N", length=50, width=30, crane_capacity=900)
    closure = mb.Closure(name="road", left=0, right=2, bay="N", first_day=day[1], last_day=day[9])
    calendar = mb.Calendar(weekdays_off=[6], country="KR", days_off=[day[3]])
    yard = mb.Yard(
        bays=[bay], closures=[closure], clearance=1, changeover_days=2, calendar=calendar
    )
    block = mb.Block(
        name="A",
        length=20.5,
        earliest_start=day[2],
        latest_start=day[5],
        finish=day[20],
        priority=9,
        position=10,
        started_on=day[4],
        ship="H1",
        rule="in-house",
        stages=[(10, day[9])],
        grows_toward="left",
        bays=["N"],
        width=20,
        weight=800,
        extra={"note": "x"},
    )
    problem = mb.Problem(
        blocks=[block], yard=yard, compression_cost=2, least_outsourcing_first=False, as_of=day[8]
    )
    for thing in (bay, closure, calendar, yard, block, problem):
        assert replace(thing) == thing
    assert values(bay, "name length width crane_capacity") == ["N", 50, 30, 900]
    assert values(closure, "name left right bay first_day last_day")[:4] == ["road", 0, 2, "N"]
    assert values(calendar, "weekdays_off country days_off") == [(6,), "KR", {day[3]}]
    assert (calendar.is_working(day[1]), calendar.working_days(day[1], day[5])) == (False, 2)
    assert values(yard, "bays closures clearance changeover_days length")[2:] == [1, 2, 50]
    assert values(block, "key label standing length") == [
        ("H1", "A"),
        "H1 A",
        True,
        Decimal("20.5"),
    ]
    assert values(block, "stages bays extra") == [((10, day[9]),), ("N",), (("note", "x"),)]
    assert values(problem, "dated compression_cost as_of") == [True, 2, day[8]]
    assert problem.until(day[30]) == problem

    placement = mb.Placement(block=block, position=10, start=day[4], bay="N", calendar=calendar)
    plan = mb.Plan(placements=[placement])
    assert (
        placement == problem.place(block, 10, day[4], "N") == mb.solve(problem).plan.placements[0]
    )
    assert values(placement, "status in_house compression") == ["in-house", True, 1]
    assert values(plan, "in_house outsourced compression_days") == [(placement,), (), 1]
    assert (plan.by_key[block.key], list(plan), len(plan)) == (placement, [placement], 1)
    assert mb.check(problem=problem, plan=plan) == []
    assert mb.check(problem, plan.with_placements([mb.Placement(block)]))[0].blocks == ("H1 A",)


def test_reading():
    text = "Teil;length;start;finish\nA;20,5;01.03.2027;20.03.2027".encode("cp1252")
    notices = []
    problem = mb.read(
        source=io.BytesIO(text),
        yard_length=None,
        bays=[mb.Bay("N", 50)],
        closures=[mb.Closure("road", 0, 2, bay="N")],
        clearance=1,
        changeover_days=1,
        weekdays_off=[6],
        country="KR",
        days_off=[date(2027, 3, 3)],
        compression_cost=2,
        least_outsourcing_first=True,
        horizon="2027-04-01",
        sheet=None,
        columns={"block": "Teil"},
        dates="dmy",
        decimal="comma",
        encoding="cp1252",
        max_compression=3,
        on_notice=notices.append,
    )
    assert (problem.blocks[0].latest_start, bool(notices)) == (date(2027, 3, 4), True)
    with pytest.warns(mb.InputNotice):
        mb.read(b"block,length,start,finish\nA,5,1,9", 10)
    with warnings.catch_warnings(), pytest.raises(mb.InputError) as error:
        mb.read(b"block,length,start,finish\nA,x,1,9", 10)
    [fault] = error.value.faults
    assert values(fault, "row column sheet blocks") == [2, "length", None, ()]
    assert fault == mb.Fault(message=fault.message, row=2, column="length", sheet=None, blocks=())
    assert isinstance(error.value, ValueError)


@pytest.mark.parametrize("method", ["auto", "ga", "exact"])
def test_solving(best, method):
    seen = []
    ga = mb.GAParameters(
        population=10, generations=2, crossover=0.3, mutation=0.1, elites=1, repeats=1
    )
    result = mb.solve(
        problem=best.problem,
        method=method,
        time_limit=60,
        seed=1,
        workers=1,
        iterations=100 if method == "auto" else None,
        ga=ga,
        start_from=best.plan,
        on_progress=seen.append,
        stop=lambda: False,
    )
    assert isinstance(result, mb.Result)
    assert values(result, "problem objective method stopped") == [best.problem, 143, method, False]
    assert values(best, "bound gap status") == [143, 0, "optimal"]
    assert all(isinstance(each, mb.Progress) for each in (*seen, *result.history))
    assert values(seen[-1], "seconds fraction bound objective")[-1] == 143
    assert result.seconds > 0


def test_a_conflict():
    blocks = [mb.Block(name, 6, 0, 0, 5, 1, rule="in-house") for name in "AB"]
    with pytest.raises(mb.ConflictError) as conflict:
        mb.solve(mb.Problem(blocks, mb.Yard(10)))
    assert values(conflict.value, "blocks proven") == [("A", "B"), True]


def test_decoding(best):
    keys = [0.35, 0.75, 0.12, 0.17, 0.87, 0.62, 0.99, 0.29, 0.15]
    decoding = mb.decode(problem=best.problem, keys=keys)
    assert isinstance(decoding, mb.Decoding)
    assert (decoding.order[0].name, decoding.plan.compression_days) == ("6", 4)
    assert len(decoding.at_latest_starts.outsourced) == 2


def test_writing_and_reading_back(best, tmp_path):
    for name in ("plan.html", "plan.csv", "plan.xlsx"):
        mb.write(result=best, path=tmp_path / name)
    for name in ("plan.csv", "plan.xlsx"):
        plan = mb.read_plan(source=tmp_path / name, problem=best.problem)
        assert [each.spot for each in plan] == [each.spot for each in best.plan]


def test_comparing(best):
    raised = changed(best.problem, TEN, priority=20)
    answer = mb.what_if(baseline=best, problem=raised, locked={("", "1")}, workers=1, stop=None)
    assert isinstance(answer, mb.Comparison)
    assert (answer.before, answer.scores) == (best, (143, 153))
    assert mb.compare(before=best, after=answer.after).changes == answer.changes
    assert mb.Comparison(before=best, after=best, changes=()).scores == (143, 143)
    change = answer.changes[0]
    assert isinstance(change, mb.Change)
    assert (change.block.key, change.kind, change.why) == (TEN, "came in", "")
    assert (change.before.status, change.after.status) == ("outsourced", "in-house")
    assert (change.describe(), change.describe_spots()[0]) == ("came in", "outsourced")


def test_replanning(best):
    comparison = mb.replan(
        problem=changed(best.problem, TEN, priority=40),
        previous=best.plan,
        as_of=1,
        frozen_days=1,
        change_cost=1,
        locked=[("", "1")],
        method="exact",
        time_limit=60,
        seed=1,
        workers=1,
        iterations=None,
        ga=None,
        on_progress=str,
        stop=lambda: False,
    )
    assert (comparison.after.problem.as_of, comparison.before.plan) == (1, best.plan)
    assert comparison.after.plan.by_key[TEN].in_house
    assert all(change.why for change in comparison.changes)


def test_explaining(best):
    counts = []
    told = mb.explain(
        result=best,
        only=set(best.plan.by_key),
        locked=set(),
        workers=1,
        on_progress=lambda done, count: counts.append((done, count)),
        stop=lambda: False,
    )
    [out], late = told.outsourced, told.compressed[0]
    assert [type(each) for each in (told, out, late)] == [
        mb.Explanation,
        mb.Outsourcing,
        mb.Compression,
    ]
    assert (out.block.key, out.break_even_priority, out.proven) == (TEN, 10, True)
    assert ([block.key for block in out.pushes_out], counts[-1]) == ([TWELVE], (1, 1))
    assert all(values(out, "reason holders") + values(late, "block days waits_for"))
    assert isinstance(out.full_days, tuple)


def test_sweeping(best):
    bad, good = mb.sweep(
        baseline=best,
        setting="yard-length",
        values=[51, 40],
        blocks=(),
        bay="",
        locked=(),
        workers=1,
        scheduler=None,
        on_progress=max,
        stop=lambda: False,
    )
    assert isinstance(good, mb.SweepPoint)
    assert (good.value, good.result.objective, good.message) == (51, 153, "")
    assert (bad.result, bool(bad.message)) == (None, True)
    assert mb.sweep(best, "priority", [20], blocks={TEN})[0].result.objective == 153
    assert mb.sweep(best, "compression-cost", [0])[0].result.plan.compression_days > 0
