"""Work grows with the list, and not with its square, and all of it hears Stop and time limits.

Nothing here reads the clock: the tests count calls, or move a clock of their own.
"""

import threading
from concurrent.futures import wait
from dataclasses import replace
from itertools import islice, pairwise
from types import SimpleNamespace

import numpy as np
import pytest

from benchmarks.large_yards import halls
from megablock import (
    Bay,
    Block,
    Fact,
    InputError,
    Placement,
    Plan,
    Problem,
    Question,
    Scenario,
    Yard,
    check,
    close_calls,
    explain,
    length_needed,
    replan,
    solve,
    sweep,
    what_if,
)
from megablock.analysis import reasons, room
from megablock.analysis.what_if import causes
from megablock.analysis.what_if import trade_off as trade_offs
from megablock.cli.choices import week_with_choices
from megablock.planning import holds, replanning
from megablock.solver import FIRST_FIT, Effort, Side, TimeLimit, assess, solve_anchored, solving
from megablock.solver.bound import relaxation
from megablock.solver.encoding import encoder
from megablock.solver.encoding.arrays import OUT
from megablock.solver.encoding.grid import Grid
from megablock.solver.run import Run
from megablock.solver.search import local, threads
from tests.support.lists import random_floor

SHORTER = Question(lengths={"W1": 170})


@pytest.fixture(scope="module")
def year():
    return solve_anchored(halls(2), None, FIRST_FIT)


@pytest.fixture
def calls_of(monkeypatch):
    """Gives the list to which the arguments of each call of that function are added."""

    def watch(owner, name):
        calls, function = [], getattr(owner, name)

        def watched(*given, **named):
            calls.append(given)
            return function(*given, **named)

        monkeypatch.setattr(owner, name, watched)
        return calls

    return watch


@pytest.fixture
def pricing_rounds(calls_of):
    relaxation._known_prices.cache_clear()
    return calls_of(relaxation.Relaxation, "gains")


@pytest.fixture
def clock(monkeypatch):
    """Time limits are shared out by this clock, which stands still until a test moves `now`."""
    clock = SimpleNamespace(now=0.0, sleep=solving.time.sleep)
    clock.monotonic = lambda: clock.now
    monkeypatch.setattr(solving, "time", clock)
    return clock


def full_bays(count):
    """Gives a problem and a plan in which one block fills each bay, and the last finds no room."""
    yard = Yard([Bay(f"W{n}", 20, width=10, wide=True) for n in range(count)], allow_rotation=True)
    blocks = [Block(f"B{n}", 20, 0, 2, 9, 50 - n, width=10) for n in range(count + 1)]
    problem = Problem(blocks, yard)
    built = (problem.place(b, 0, 0, bay.name, 0) for b, bay in zip(blocks, yard.bays, strict=False))
    return problem, Plan([*built, problem.place(blocks[-1])])


def test_the_reason_for_a_block_takes_as_many_searches_in_twenty_bays_as_in_two(calls_of):
    searches = []
    for count in (2, 20):
        problem, plan = full_bays(count)
        grids, told = calls_of(room, "_runs"), reasons.Reasons(problem, plan)
        assert told.why_out(problem.blocks[-1]).holders == (problem.blocks[-2],)
        searches.append(len(grids))
        told.why_out(problem.blocks[-1])
        assert len(grids) == searches[-1]
    assert searches[0] == searches[1]


def test_explaining_many_blocks_lays_out_the_ground_once(calls_of):
    problem = Problem([Block(f"B{n}", 30, 0, 0, 9, 1) for n in range(5)], Yard(20))
    rooms = calls_of(reasons, "Room")
    assert len(explain(solve(problem, iterations=1)).outsourced) == 5
    assert len(rooms) == 1


def test_the_checker_looks_up_a_blocks_bay_as_often_in_twenty_bays_as_in_two(calls_of):
    (few, small), (many, large) = full_bays(2), full_bays(20)
    lookups = calls_of(Yard, "bay")
    check(few, small)
    in_two = len(lookups)
    check(many, large)
    assert len(lookups) - in_two == 10 * in_two


def test_a_compressed_block_is_held_only_against_those_of_its_own_bay(calls_of):
    problem, plan = full_bays(20)
    next_ones = [Block(f"N{n}", 20, 8, 9, 19, 1, width=10) for n in range(20)]
    problem = replace(problem, blocks=(*problem.blocks, *next_ones))
    plan = Plan([*plan, *(problem.place(b, 0, 9, f"W{n}", 0) for n, b in enumerate(next_ones))])
    clashes = calls_of(Placement, "clashes_with")
    assert list(reasons.waits(problem, plan).values()) == [f"B{n}" for n in range(20)]
    assert len(clashes) == 20


def test_a_change_is_judged_among_the_blocks_of_its_own_bay(calls_of):
    problem, plan = full_bays(20)
    spare = problem.blocks[-1]
    found = plan.with_placements(
        [problem.place(problem.blocks[0]), problem.place(spare, 0, 0, "W0", 0)]
    )
    keen, checks = problem.with_block(replace(spare, priority=99)), calls_of(causes, "check")
    assert causes.Causes(problem, keen, plan, 1).only_caused(found) == found
    assert {len(part.blocks) for part, _plan in checks} == {2}


def test_encoding_asks_each_bay_about_each_block_once(calls_of):
    problem, _plan = full_bays(20)
    refusals, corners = calls_of(Bay, "refusal"), calls_of(Yard, "corners")
    encoder.encode(problem)
    assert (len(refusals), corners) == (21 * 20 + 21, [])  # and once more, for any bay at all


@pytest.mark.parametrize("seed", range(60))
def test_the_solvers_berths_are_the_yards_corners(seed):
    problems = (random_floor(other, count=8) for other in range(seed, 10**6, 60))
    problem = next(each for each in problems if each.yard.has_wide_bays)
    encoding, yard = encoder.encode(problem), problem.yard
    grid, berths = encoding.grid, encoding.arrays.floor.berths
    for number, record in enumerate(encoding.arrays.blocks):
        if not (block := encoding.block(number)).standing:
            assert berths[record["berths"] : record["berths_end"]].tolist() == [
                (edge + left, edge + right, front, back, corners.rotated, yard.bays.index(bay))
                for bay in yard.bays_for(block)
                for edge in [grid.edges[yard.bays.index(bay)]]
                for corners in yard.corners(bay, block)
                for left, right, front, back in [map(grid.units, corners[1:])]
            ]


def test_rules_that_cannot_hold_are_lifted_together(calls_of):
    blocks = [Block(f"B{n}", 30, 5, 5, 9, 1, rule="in-house") for n in range(10)]
    problem = Problem(blocks, Yard(20))
    plan, validations = Plan(map(problem.place, blocks)), calls_of(Problem, "faults")
    lifted = holds.Holds(problem, plan).keeping_rules()
    assert [note.blocks for note in lifted.notes] == [(block.label,) for block in blocks]
    assert len(validations) == 1


def asked_of(year):
    out = [each.block.key for each in year.plan.outsourced]
    alone = {"workers": 1}
    return {
        "what_if": lambda stop: what_if(year, SHORTER, stop=stop, **alone),
        "keep": lambda stop: what_if(year, Question(keep=out[:1]), stop=stop, **alone),
        "priority": lambda stop: sweep(year, "priority", [1, 99], blocks=out[:1], stop=stop),
        "explain": lambda stop: explain(year, stop=stop, **alone),
        "close_calls": lambda stop: close_calls(year, stop=stop, **alone),
        "length_needed": lambda stop: length_needed(year, 1, bay="W1", stop=stop, **alone),
    }


@pytest.mark.parametrize(
    "question", ["what_if", "keep", "priority", "explain", "close_calls", "length_needed"]
)
def test_stop_is_heard_while_ground_is_priced(year, pricing_rounds, calls_of, question):
    encodings, before_the_stop = calls_of(Grid, "floor"), []

    def stop():
        if len(pricing_rounds) < 5:
            before_the_stop[:] = encodings
        return len(pricing_rounds) >= 5

    asked_of(year)[question](stop)
    assert 5 <= len(pricing_rounds) <= 10
    assert len(encodings) - len(before_the_stop) <= 1  # for a first plan that keeps a new rule


def test_after_stop_a_what_if_keeps_its_rule_and_goes_without_a_bound(year):
    block = year.plan.outsourced[0].block
    after = asked_of(year)["keep"](lambda: True).after
    assert (after.plan.by_key[block.key].in_house, after.stopped, after.bound) == (True, True, None)


def test_a_sweep_that_is_stopped_makes_no_more_problems(year, calls_of):
    made = calls_of(Question, "applied_to")
    assert sweep(year, "yard-length", range(170, 270), bay="W1", stop=lambda: len(made) > 2) == []
    assert len(made) == 3


@pytest.mark.parametrize("lateness", [None, "typical"])
def test_thinning_a_plan_loads_it_only_a_few_times_for_each_block_taken_out(
    year, calls_of, lateness
):
    problem = replace(year.problem, lateness=lateness)
    side = Side(problem, Plan(map(problem.place, problem.blocks)), frozenset())
    improver, loads = side.improver, calls_of(local, "load")
    plans = list(islice(side.thinned(year.plan), 4))
    assert len(loads) == 2 * 3
    for fuller, thinner in pairwise(map(improver.fitted, plans)):
        built = np.flatnonzero(fuller.positions != OUT)
        assert thinner.worth == max(improver.solution(fuller.without(n)).worth for n in built)


def test_a_trade_off_stops_between_two_counts(year, calls_of, monkeypatch):
    empty = assess(year.problem, Plan(map(year.problem.place, year.problem.blocks)), "edited")
    monkeypatch.setattr(trade_offs, "_rung", lambda *_given: [year.plan])
    lifts = calls_of(local, "cheapest_to_lift")
    *_others, last = trade_offs.trade_off(empty, stop=lambda: len(lifts) >= 3)
    assert (len(last.plan.outsourced), last.stopped) == (len(year.plan.outsourced), True)
    assert len(lifts) <= 3 + len(trade_offs.RUNGS)


def test_prices_that_stop_cut_short_are_not_remembered(year, pricing_rounds):
    rough = assess(year.problem, year.plan, "auto", None, lambda: len(pricing_rounds) >= 2).bound
    assert rough > assess(year.problem, year.plan, "auto").bound >= year.objective


def test_a_first_fit_is_not_halted_as_soon_as_the_run_ends(year, monkeypatch):
    def wait_for(_run, tasks, halt):
        halt()
        may_begin.set()
        wait(tasks)

    def held_back(*given):
        may_begin.wait()
        return anneal(*given)

    may_begin, anneal = threading.Event(), threads.anneal
    monkeypatch.setattr(Run, "seconds", 0.0)
    monkeypatch.setattr(Run, "wait_for", wait_for)
    monkeypatch.setattr(threads, "anneal", held_back)
    assert solve(year.problem, stop=lambda: True).plan.in_house


def test_stop_is_heard_while_waiting_for_the_other_search():
    heard = threading.Event()
    assert Effort(stop=heard.set).both(lambda: True, lambda: heard.wait(60)) == (True, True)


def test_a_search_gets_what_is_left_of_the_limit_but_never_next_to_nothing(clock):
    limit = TimeLimit(30)
    clock.now = 4
    assert (limit.for_the_search(), limit.for_the_search(0.5)) == (22, 10)
    assert (limit.stop_at(0.1)(), limit.stop_at(1)()) == (True, False)
    assert (TimeLimit(None).for_the_search(), TimeLimit(None).stop_at(0)()) == (None, False)


def test_a_replan_counts_its_preparation_and_its_bound_against_the_limit(
    year, clock, monkeypatch, pricing_rounds
):
    settle, limits = replanning.settle, []

    def slow_settle(*given):
        clock.now += 4
        return settle(*given)

    def slow_search(problem, anchors, options, start):
        limits.append(options.time_limit)
        found = solve_anchored(problem, anchors, replace(FIRST_FIT, stop=lambda: True), start)
        clock.now += 60
        pricing_rounds.clear()
        return replace(found, stopped=False)

    monkeypatch.setattr(replanning, "settle", slow_settle)
    monkeypatch.setattr(replanning, "solve_anchored", slow_search)
    replan(year.problem, year.plan, 28, frozen_days=7, time_limit=30)
    assert (limits, pricing_rounds) == ([30 - 3 - 2 * 4], [])


def test_stop_makes_no_lock_give_way(year, monkeypatch):
    searches = []

    def search(problem, anchors, options, start):
        searches.append(found := solve_anchored(problem, anchors, options, start))
        return found

    monkeypatch.setattr(holds, "solve_anchored", search)
    locked = [each.block.key for each in year.plan.in_house]
    replan(SHORTER.applied_to(year.problem), year.plan, 0, locked=locked, stop=lambda: True)
    assert not searches[0].stopped


def week_that_misses(count, clock, monkeypatch, overhead, limit=60):
    """Gives the limit of each re-plan and the choices. A re-plan takes its whole limit."""
    blocks = [Block(f"B{n}", 10, 2, 4, 30, 50) for n in range(3)]
    last_week = Scenario.of(solve(Problem(blocks, Yard(30)), iterations=1)).issued()
    replanned, limits = Scenario.replanned, []

    def slow(scenario, *given, time_limit, workers):
        limits.append(time_limit)
        done, week = replanned(scenario, *given, iterations=1, workers=workers)
        searched = max(0, time_limit - overhead)
        clock.now += overhead + searched
        return done, replace(week, after=replace(week.after, seconds=searched))

    monkeypatch.setattr(Scenario, "replanned", slow)
    facts = [Fact(block.name, "not started") for block in blocks[:count]]
    return limits, week_with_choices(last_week, 7, facts, Question(), TimeLimit(limit), 1)[2]


@pytest.mark.parametrize(("missed", "shares"), [(0, [60]), (3, [30, *[5] * 6])])
def test_a_week_and_its_choices_share_one_limit(clock, monkeypatch, missed, shares):
    limits, choices = week_that_misses(missed, clock, monkeypatch, overhead=1)
    assert limits == shares
    assert all(tried.outcome for each in choices.values() for tried in each)


def test_choices_for_which_no_time_is_left_are_offered_untried(clock, monkeypatch):
    limits, choices = week_that_misses(3, clock, monkeypatch, overhead=10)
    assert limits == [30, 20]
    assert [len(each) for each in choices.values()] == [3, 3, 3]


def test_on_a_short_list_every_choice_is_tried_under_any_limit(clock, monkeypatch):
    choices = week_that_misses(3, clock, monkeypatch, overhead=0.4, limit=1)[1]
    assert all(tried.outcome for each in choices.values() for tried in each)


def test_a_replan_still_refuses_a_limit_of_no_time(year):
    with pytest.raises(InputError, match="above 0"):
        replan(year.problem, year.plan, 28, time_limit=0)
