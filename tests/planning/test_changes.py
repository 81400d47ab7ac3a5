"""The changes hold all that the floor must do differently, and each has a reason that is true."""

import csv
import io
import json
import random
import re
from dataclasses import replace
from datetime import date
from pathlib import Path

import openpyxl
import pytest

import megablock
from megablock import Block, Closure, Fact, InputError, Problem, Question, Scenario, Yard, solve
from megablock.exports.look_ahead import moves_by_day
from megablock.exports.writing import export, look_ahead
from megablock.model import shifted
from megablock.planning.business import late_blocks
from megablock.storage.documents import dump, load
from megablock.wording.sections import changes_file
from tests.planning.test_any_week import a_wild_fact, a_wild_week
from tests.support.lists import random_list, sample, with_lateness
from tests.support.searching import searched

TODAY = date(2027, 1, 1)
A, B = Block("A", 20, 0, 0, 10, 50), Block("B", 20, 14, 16, 40, 20)
C = Block("C", 20, 0, 0, 12, 20)


def issued(*blocks):
    return replace(Scenario.of(solve(Problem(blocks, Yard(40)))), source="week1.csv").issued()


def handout(scenario):
    return scenario.handout(scenario.result, TODAY)


def as_the_floor_has_it(result):
    stays = {each.block.key: (each.spot, each.block.finish) for each in result.plan}
    return stays, set(result.problem.yard.closures)


def rebuilt(earlier, changes, ground):
    stays, closed = as_the_floor_has_it(earlier)
    for each in changes:
        if each.before:
            del stays[each.before.block.key]
    stays |= {e.after.block.key: (e.after.spot, e.after.block.finish) for e in changes if e.after}
    return stays, (closed - {each.before for each in ground}) | {e.after for e in ground if e.after}


def assert_no_circle(changes):
    pointer = re.compile(r"It makes room for (.+)\.|It takes ground that (.+) left\.")
    pointing = {}
    for each in changes:
        assert each.why
        if found := pointer.fullmatch(each.why):
            pointing[each.block.label] = set((found[1] or found[2]).split(", "))
    assert set().union(*pointing.values()) <= {each.block.label for each in changes}
    while pointing:
        ends = [label for label, others in pointing.items() if others.isdisjoint(pointing)]
        assert ends, pointing
        pointing = {label: others for label, others in pointing.items() if label not in ends}


@pytest.mark.parametrize("seed", [*range(30), 66, 92, 209])
def test_a_revision_is_rebuilt_from_an_earlier_one_and_its_changes_alone(seed):
    first, rng = random_list(seed, 9, 12, rules=False), random.Random(seed)
    first = with_lateness(first, seed) if seed % 2 else first
    scenario = Scenario.of(solve(first, iterations=100)).issued()
    today = first.blocks[0].earliest_start
    for _week in range(4):
        today = shifted(today, rng.randint(0, 3))
        week = a_wild_week(first, today, rng)
        # A new name is the list's news, and nothing that the floor does.
        blocks = [b for b in (*week.blocks, *week.set_aside) if not b.name.endswith("x")]
        scenario = scenario.with_list(blocks).with_yard(week.yard)
        facts = [a_wild_fact(b, first.yard, today, rng) for b in blocks if rng.random() < 0.2]
        earlier = scenario.last_revision
        scenario, comparison = scenario.replanned(today, facts, iterations=50)
        assert_no_circle(comparison.all_changes)
        scenario = load(dump(scenario.issued()))
        told, later = handout(scenario), as_the_floor_has_it(scenario.result)
        assert rebuilt(earlier, told.all_changes, told.ground) == later
        if rng.random() < 0.3:
            scenario = scenario.withdrawn()
            told, later = handout(scenario), as_the_floor_has_it(scenario.result)
            assert told.withdrawn[0].number == len(scenario.revisions)
        for each in told.withdrawn:
            assert rebuilt(scenario.revision(each.number), each.changes, each.ground) == later


@pytest.mark.parametrize("name", ["quarter", "dockside"])
def test_no_reason_is_a_circle_in_a_quiet_week_with_late_blocks_newly_on(name):
    problem = sample(name)
    problem = problem.until(shifted(problem.blocks[0].finish, 90))
    late, day = replace(problem, lateness="typical"), problem.blocks[-1].earliest_start
    first = searched(problem, 500)
    changes = megablock.replan(
        late, first, shifted(day, -80), change_cost=0, iterations=5000
    ).changes
    assert len(changes) > 5
    assert_no_circle(changes)


def test_two_blocks_that_swap_are_explained_by_the_one_that_gains():
    low, high = Block("LOW", 20, 5, 5, 15, 10), Block("HIGH", 20, 5, 5, 15, 30)
    problem = Problem([low, high], Yard(20))
    poor = megablock.Plan([problem.place(low, 0, 5), problem.place(high)])
    assert {c.block.name: c.why for c in megablock.replan(problem, poor, 1).changes} == {
        "HIGH": "Building it here is worth 30 points.",
        "LOW": "It makes room for HIGH.",
    }


@pytest.fixture(scope="module")
def bad_week():
    """A stays longer, B is postponed, C has left early, and some ground is closed."""
    yard = Yard(40, closures=[Closure("Repair", 39, 40, first_day=10, last_day=11)])
    facts = [Fact("A", "standing", leaves_on=13), Fact("C", "erected", erected_on=6)]
    scenario = issued(A, B, C).with_yard(yard)
    return scenario.replanned(7, facts, Question(slips={"B": 3}))[0].issued()


def test_moved_erection_days_come_first_then_closed_ground_and_last_what_is_over(bad_week):
    assert [row[:2] for row in changes_file(handout(bad_week))[1]] == [
        ["A", "erection 3 days later"],
        ["B", "erection 3 days later; starts later"],
        ["Ground", "newly closed"],
        ["C", "erection 6 days earlier"],
    ]


def test_the_look_ahead_and_the_first_page_tell_of_them(bad_week):
    told = handout(bad_week)
    [lift] = moves_by_day(told)[13]
    assert (lift.block, lift.changed) == ("A", True)
    page = look_ahead(told).decode().partition("<body>")[2]
    for words in ("A erection 3 days later: 10 → 13.", "newly closed: Repair: 39-40 m, 10 .. 11"):
        assert words in page
    report = export(told, ".html").decode().partition("<body>")[2].partition('class="chart')[0]
    assert report.index("erection 3 days later") < report.index("newly closed")


def test_a_first_revision_tells_of_the_ground_that_its_replan_closed():
    yard = Yard(40, closures=[Closure("Repair", 39, 40, first_day=50)])
    unissued = Scenario.of(solve(Problem([A, B], Yard(40)))).with_yard(yard)
    told = handout(unissued.replanned(7)[0].issued())
    assert [row[1] for row in changes_file(told)[1]] == ["newly closed"]
    assert handout(unissued.replanned(7)[0].with_yard(Yard(40)).replanned(8)[0]).ground == ()


def test_the_late_blocks_above_the_board_are_those_of_the_csv():
    missed = Block("M", 20, 3, 4, 30, 20)
    facts = [Fact("A", "standing", leaves_on=13), Fact("M", "not started")]
    told = handout(issued(A, missed).replanned(7, facts)[0])
    rows = csv.DictReader(io.StringIO(export(told, ".csv").decode("utf-8-sig")))
    in_the_file = [row["block"] for row in rows if row["state"] == "late"]
    assert [block.name for block in late_blocks(told)] == in_the_file == ["A"]


def test_a_lock_outlasts_a_moved_erection_day():
    scenario = replace(issued(A, B), locked=frozenset([B.key])).with_list(
        [A, replace(B, finish=44)]
    )
    after, comparison = scenario.replanned(7)
    assert ([c.kind for c in comparison.erections], after.locked) == (["erection later"], {B.key})


@pytest.fixture(scope="module")
def wrong_list():
    """Revision 2 has postponed B. Revision 3 came of a list that lifts that, and lacks C."""
    second = issued(A, B, C).replanned(3, decided=Question(slips={"B": 2}))[0].issued()
    wrong = second.with_list([A, replace(B, finish=50)]).from_file("wrong.csv", "", None)
    return load(dump(wrong.replanned(7)[0].issued()))


def test_a_withdrawal_can_bring_back_the_earlier_list_with_what_the_later_lifted(wrong_list):
    kept, back = (wrong_list.withdrawn(earlier_list=wish) for wish in (False, True))
    assert (kept.source, kept.out_of_date) == ("wrong.csv", True)
    assert (back.source, back.out_of_date, back.inputs.blocks) == ("week1.csv", False, (A, B, C))
    assert back.replanned(7)[1].all_changes == ()
    with pytest.raises(InputError, match="No other list"):
        back.withdrawn(earlier_list=True)


def test_every_handout_after_a_withdrawal_says_what_differs_from_it(wrong_list):
    back = wrong_list.withdrawn(earlier_list=True)
    fourth = back.replanned(7)[0].issued()
    for told in (handout(back), handout(load(dump(fourth)))):
        for page in (export(told, ".html"), look_ahead(told)):
            assert "Revision 3 has been withdrawn." in page.decode()
        sheet = openpyxl.load_workbook(io.BytesIO(export(told, ".xlsx")))[
            "Against withdrawn rev. 3"
        ]
        assert ("B", "erection 8 days earlier") in [row[:2] for row in sheet.values]
        assert ["B", "withdrawn revision 3"] in [[r[0], r[-1]] for r in changes_file(told)[1]]
    assert handout(fourth.replanned(14)[0].issued()).withdrawn == ()


def test_the_command_line_withdraws_to_the_earlier_list_and_tells_of_it(wrong_list, run):
    megablock.save_project(wrong_list, "yard.json")
    code, _out, errors = run(
        "revisions", "--project", "yard.json", "--withdraw", 3, "--earlier-list"
    )
    assert (code, "The list is that of week1.csv." in errors) == (0, True)
    megablock.to_frame(Problem([A, B, C], Yard(40))).to_csv("list.csv", index=False)
    answer = json.loads(
        run("week", "list.csv", "--project", "yard.json", "--as-of", 7, "--json")[1]
    )
    [since] = answer["withdrawn"]
    [b] = (each for each in since["erections"] if each["block"] == "B")
    assert (since["revision"], b["erection_days_later"], b["after"]["finish"]) == (3, -8, 42)


def test_the_example_of_version_7_opens_whole():
    scenario = megablock.open_project(Path(__file__).parents[1] / "storage/examples/weeks_v7.json")
    told = handout(scenario)
    assert [each.kind for each in told.ground] == ["newly closed"]
    assert ([each.number for each in told.withdrawn], told.baseline.figure) == ([3], 90)
    assert scenario.list_before_last_revision.source == "week1.csv"


def test_a_choice_for_a_missed_window_names_the_start_that_was_missed():
    scenario, idle = issued(Block("M", 20, 3, 4, 30, 20)), [Fact("M", "not started")]
    [missed] = megablock.missed_windows(scenario.replanned(7, idle)[1])
    for question in missed.choices.values():
        [change] = scenario.replanned(7, idle, question)[1].all_changes
        assert change.why.startswith("It did not start on 3.")


def test_the_files_of_a_withdrawn_revision_say_so_in_their_names(wrong_list):
    withdrawn = wrong_list.withdrawn()
    name = withdrawn.handout(withdrawn.revision(3), TODAY).file_name(".csv")
    assert name == "wrong_rev3_withdrawn.csv"


def test_the_warning_of_overdue_decisions_names_all_that_the_table_has():
    blocks = [Block("IN", 40, 3, 4, 30, 50), Block("OUT", 40, 3, 4, 30, 1)]
    scenario = Scenario.of(solve(Problem(blocks, Yard(40), notice_days=2)))
    notes = scenario.replanned(7)[1].notes
    assert [each.blocks for each in notes if "decide-by" in each.message] == [("OUT",)]


def test_a_lock_that_a_postponement_lifts_is_told_of():
    scenario = replace(issued(A, B), locked=frozenset([B.key]))
    notes = scenario.replanned(7, decided=Question(slips={"B": 6}))[1].notes
    assert [each.blocks for each in notes if each.kind == "gave way"] == [("B",)]
