import time
from dataclasses import replace

import pytest

from megablock import Block, InputError, Problem, Scenario, Yard, solve
from megablock.dashboard.parts.making import made_for
from megablock.dashboard.state import jobs
from megablock.solver import RunOptions


def until_stopped(job):
    while not job.stopping():
        time.sleep(0.001)
    return "best so far"


def test_the_job_of_a_closed_tab_ends(monkeypatch):
    monkeypatch.setattr(jobs, "ABANDONED_SECONDS", 0)
    job = jobs.Job("", until_stopped, print, is_watched=lambda: False)
    assert (job.finished(wait=60), job.value) == (True, "best so far")


def test_a_crash_becomes_a_message():
    job = jobs.Job("", lambda _job: 1 / 0, print, is_watched=lambda: True)
    assert job.finished(wait=60)
    assert isinstance(job.error, InputError)


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_making_the_plan_never_gives_less_than_a_plan_that_still_holds(rough_year, method):
    scenario = Scenario.of(rough_year)
    scenario = scenario.with_edited(replace(b, extra={"note": "x"}) for b in scenario.blocks)
    made = made_for(scenario, RunOptions(method, time_limit=0.1))
    assert scenario.out_of_date
    assert made.result.objective >= rough_year.objective
    assert made.result.problem == scenario.problem()


def test_making_the_plan_counts_short_notice():
    blocks = [Block("A", 10, 10, 10, 30, 20), Block("B", 10, 25, 25, 45, 15)]
    problem = Problem(blocks, Yard(10), notice_days=14, short_notice_cost=100)
    scenario = Scenario.of(solve(problem)).replanned(7)[0]
    scenario = scenario.with_edited([blocks[0], replace(blocks[1], priority=25)])
    assert made_for(scenario, RunOptions()).result.objective == 20
