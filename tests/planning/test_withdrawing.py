"""What a withdrawal takes back, and what it leaves."""

from dataclasses import replace

from megablock import Block, Fact, Problem, Scenario, Yard, solve
from megablock.storage.documents import dump, load
from megablock.wording.weekly_tables import revision_table

A, B = Block("A", 20, 3, 4, 30, 50), Block("B", 20, 22, 24, 40, 20)


def first(*blocks):
    return Scenario.of(solve(Problem(blocks, Yard(20)), method="exact"))


def issued_on(scenario, day, *facts):
    return load(dump(scenario.replanned(day, facts)[0].issued()))


def built(scenario):
    return [each.block.name for each in scenario.result.plan.in_house]


def test_an_old_list_stays_old():
    scenario = first(*(replace(block, state="not started") for block in (A, B)))
    for day in (0, 7, 372):
        scenario = issued_on(scenario, day)
    assert not scenario.withdrawn().out_of_date
    assert built(scenario.withdrawn().replanned(14)[0]) == ["A"]


def test_a_fact_of_the_same_day_is_taken_back_and_an_earlier_one_is_not():
    scenario = issued_on(first(A, B), 7, Fact("A", "started", started_on=4))
    wrong = issued_on(scenario, 7, Fact("A", "erected", erected_on=6))
    assert built(wrong) == ["A", "B"]
    [stay] = wrong.withdrawn().replanned(7)[0].result.plan.in_house
    assert (stay.block.name, stay.start, stay.block.finish) == ("A", 4, 30)


def test_a_new_name_outlasts_it():
    scenario = first(A).issued().with_list([replace(A, name="A2", finish=31)])
    wrong = issued_on(scenario, 7, Fact("A2", "renamed", was_called="A"), Fact("A2", "started"))
    plan = wrong.withdrawn().replanned(7)[0].result.plan
    assert [(each.block.name, each.in_house) for each in plan] == [("A2", True)]


def test_listing_revisions_unpacks_no_old_one():
    scenario = issued_on(issued_on(first(A, B), 0), 7)
    assert [row[-3:] for row in revision_table(scenario.revisions)[1]] == [[1, 1, 0]] * 2
    assert "plan" not in vars(scenario.revision(1))


def test_a_revision_keeps_its_record_in_other_work():
    revision = issued_on(first(A, B), 7, Fact("A", "not started")).result
    assert load(dump(Scenario.of(revision))).result.record.changes == revision.record.changes != ()
