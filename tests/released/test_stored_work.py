"""Work that a release saved opens with all that was in it, and goes on.

The examples are never written again: they stand for the files that planners have. They hold the
same synthetic yard on 15 March 2027, after three issued weeks. weeks_list.csv is its last list.
"""

import shutil
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

import megablock as mb
from megablock.storage.store import Store
from tests.released.support import OUT, Has, Saying, kinds, march, rows, spots

STORED = Path(__file__).parents[1] / "storage" / "examples"
LIST = Path(__file__).parent / "weeks_list.csv"
SAVED_AT = "2026-12-20T07:18:34+00:00"
BROWSER = "0123456789abcdef0123456789abcdef"
ASIDE = "aside-0762037d-7e5a-5c6a-8b59-298d79533717"
HEADERS = "A Teil\tB length\tC start\tD finish\tE priority"


def february(day):
    return date(2027, 2, day)


def april(day):
    return date(2027, 4, day)


def without(plan, *names):
    return {name: spot for name, spot in plan.items() if name not in names}


FIRST = {
    "GONE": ("North", 0, february(22)),
    "LATE": ("North", 21, february(23)),
    "EARLY": ("North", 42, february(23)),
    "BEGUN": ("South", 20, february(26)),
    "WAITS": ("North", 63, march(11)),
    "GROWS": ("North", 80, march(23)),
    "HAND": ("North", 0, march(24)),
    "OLD": ("North", 112, march(29)),
    "SENT": ("North", 123, april(12)),
    "SOLD": ("North", 134, march(30)),
    "VOID": ("South", 22, april(6)),
}
SECOND = FIRST | {"BEGUN": ("South", 22, march(2)), "SENT": OUT, "SOLD": OUT}
THIRD = without(SECOND, "OLD", "VOID") | {"NEW": FIRST["OLD"]}
CURRENT = THIRD | {"WAITS": ("North", 63, march(15)), "HAND": ("North", 2.5, march(26))}
BOTH_HAVE_LEFT = [
    mb.Fact("LATE", "erected", erected_on=march(18)),
    mb.Fact("EARLY", "erected", erected_on=march(19)),
]


@pytest.fixture
def project(tmp_path):
    return Path(shutil.copyfile(STORED / "weeks_v3.json", tmp_path / "yard.json"))


@pytest.fixture
def store(tmp_path):
    """Where the command line looks for it."""
    (tmp_path / "data").mkdir(exist_ok=True)
    shutil.copyfile(STORED / "weeks_v2.sqlite", tmp_path / "data" / "scenarios.sqlite")
    return Store()


def assert_the_yard(problem):
    assert problem.yard == Has(
        bays=(
            Has(name="North", length=150, width=30, crane_capacity=900),
            Has(name="South", length=40, width=20, crane_capacity=500),
        ),
        closures=(
            Has(
                name="paving", bay="South", left=0, right=10, first_day=april(5), last_day=april(9)
            ),
            Has(name="road", bay="North", left=145, right=150, first_day=None, last_day=None),
        ),
        clearance=1,
        changeover_days=1,
        calendar=Has(weekdays_off=(5, 6), country="KR", days_off={march(25)}),
    )
    assert not problem.yard.calendar.is_working(march(1))
    assert problem == Has(compression_cost=2, least_outsourcing_first=False, lateness=(70, 20, 10))
    assert problem == Has(notice_days=14, short_notice_cost=5000, in_money=True, dated=True)
    rates = {"outsourcing": Has(amount=100, per="tonne"), "day": Has(amount=10, per="metre-day")}
    assert problem.costs == Has(currency="USD", used=True, **rates)


def assert_the_list_and_the_decisions(work):
    problem = work.result.problem
    listed = mb.read(LIST, bays=problem.yard.bays, costs=problem.costs, on_notice=str)
    assert work.list_changes(listed) == ()
    blocks = {block.name: block for block in work.blocks}
    assert len(blocks) == 11
    assert blocks["GROWS"] == Has(
        ship="H2",
        length=30.5,
        priority=60,
        rule="in-house",
        bays=("North",),
        earliest_start=march(23),
        latest_start=march(25),
        finish=april(23),
        stages=((10, april(5)),),
        grows_toward="left",
        late_risk="safer",
        width=25,
        weight=800,
        man_hours=1600,
        extra=(("구역", "중앙"),),
    )
    assert blocks["WAITS"] == Has(day_cost=50, late_risk="riskier")
    assert blocks["SENT"] == Has(outsourcing_cost=7000, rule="outsourced")
    assert blocks["HAND"].outsourcing_cost == 12000
    assert {(*each.key, each.about, each.value, each.listed) for each in work.decisions} == {
        ("H1", "WAITS", "late_risk", "riskier", ""),
        ("H2", "GROWS", "priority", "60", "40"),
        ("H2", "GROWS", "rule", "in-house", ""),
        ("H2", "HAND", "outsourcing_cost", "12000", ""),
        ("H2", "SENT", "rule", "outsourced", ""),
    }
    assert work == Has(locked={("H2", "GROWS")}, by_hand={("H2", "HAND")}, spread=(70, 20, 10))
    assert work.inputs.horizon == date(2027, 6, 30)
    assert work.options == Has(
        method="auto",
        time_limit=5,
        until_settled=True,
        seed=7,
        frozen_days=2,
        change_cost=300,
        spread=(70, 20, 10),
        ga=Has(population=40, generations=30),
        limits=Has(lifts=2, tonnes=700, work=900),
    )


def assert_the_revisions(revisions):
    stamps = (
        (february(22), "Planning", "First plan", "week08.csv"),
        (march(2), "Planning", "SOLD is contracted out", "week09.csv"),
        (march(8), "Production control", "블록 이름 변경", "week10.csv"),
    )
    assert [each.revision for each in revisions] == [
        Has(number=number, day=day, author=author, note=note, source=source, issued_at=SAVED_AT)
        for number, (day, author, note, source) in enumerate(stamps, start=1)
    ]
    assert [spots(each.plan) for each in revisions] == [FIRST, SECOND, THIRD]
    assert list(revisions) == [
        Has(objective=322_000, bound=322_000, status="optimal", method="edited"),
        Has(objective=291_850, bound=291_850, status="optimal", method="auto"),
        Has(objective=281_850, bound=281_850, status="optimal", method="auto"),
    ]
    # Each keeps the list as it was then.
    assert [each.plan.by_key["H2", "GROWS"].block.priority for each in revisions] == [40, 60, 60]
    assert [each.plan.by_key["H1", "GONE"].block for each in revisions] == [
        Has(state=None, finish=march(5)),
        Has(state="assumed started", finish=march(5)),
        Has(state="erected", finish=march(8)),
    ]
    for each in revisions:
        assert_the_yard(each.problem)
        assert mb.check(each.problem, each.plan) == []


def assert_the_facts(work):
    assert {fact.key: fact for fact in work.facts} == {
        ("H1", "GONE"): Has(state="erected", erected_on=march(8)),
        ("H1", "LATE"): Has(state="standing", leaves_on=march(18)),
        ("H1", "EARLY"): Has(state="standing", leaves_on=march(19)),
        ("H1", "BEGUN"): Has(state="started", started_on=march(2), position=22, bay="South"),
        ("H1", "WAITS"): Has(state="not started"),
        ("H2", "NEW"): Has(state="renamed", was_called="OLD"),
        ("H2", "SOLD"): Has(state="contracted"),
        ("H2", "VOID"): Has(state="cancelled"),
    }
    late = {e.block.name: (e.revision, e.start_days_late, e.days_late) for e in work.lateness()}
    assert late == {
        "GONE": (1, 0, 3),
        "LATE": (1, 0, 3),
        "BEGUN": (1, 4, None),
        "EARLY": (1, 0, None),
    }


def assert_the_current_plan(result):
    assert result == Has(objective=281_630, bound=281_750, status="feasible", method="edited")
    assert (spots(result.plan), result.plan.compression_days, result.revision) == (CURRENT, 4, None)
    assert result.problem == Has(as_of=march(15), set_aside=(Has(name="VOID", state="cancelled"),))
    leaving = [result.plan.by_key["H1", name].block.finish for name in ("GONE", "LATE", "EARLY")]
    assert leaving == [march(8), march(18), march(19)]
    assert_the_yard(result.problem)


def assert_the_work(work, name="Spring"):
    assert work == Has(name=name, source="week11.csv", list_day=march(8), faults=[])
    assert_the_list_and_the_decisions(work)
    assert_the_revisions(work.revisions)
    assert_the_facts(work)
    assert_the_current_plan(work.result)


def assert_it_is_sound(work):
    assert work == Has(out_of_date=False, typed=None)
    assert work.problem() == work.result.problem


def assert_the_typed_table(draft):
    fields = "ship block length earliest_start latest_start finish priority bay weight"
    assert draft.typed == Has(fields=tuple(fields.split()), extras=("구역",), dated=True)
    assert len(draft.typed.rows) == 11
    assert draft.typed.rows[0][-1] == "선수"
    assert draft.typed.rows[6][:4] == ("H2", "HAND", "12 or so", "2027-03-24")
    assert draft.out_of_date
    with pytest.raises(mb.InputError) as error:
        draft.problem()
    assert error.value.faults == (Has(row=7, message=Saying("12 or so")),)


def assert_the_fourth_week(work):
    """All went to plan, so no block has a reason to change."""
    assert_the_revisions(work.revisions[:3])
    assert work.revision(4).revision == Has(number=4, day=march(22), author="Planning", note="Next")
    assert (spots(work.revision(4).plan), work.revision(4).objective) == (CURRENT, 281_630)
    assert kinds(mb.compare(work.revision(3), work.revision(4)).changes) == {
        "WAITS": "starts later",
        "HAND": "moved",
    }
    assert sorted(work.days_late()) == [-7, 3, 6]
    assert_the_list_and_the_decisions(work)
    assert_it_is_sound(work)


def next_week(work):
    replanned, week = work.replanned(march(22), BOTH_HAVE_LEFT, workers=1)
    assert week.changes == ()
    return replanned.issued("Planning", "Next")


def test_the_project_opens_and_is_saved_again(project):
    opened = mb.open_project(project)
    assert project.read_bytes() == (STORED / "weeks_v3.json").read_bytes()
    mb.save_project(opened, project)
    for work in (opened, mb.open_project(project)):
        assert_the_work(work)
        assert_it_is_sound(work)


def test_the_project_goes_on(project):
    mb.save_project(next_week(mb.open_project(project)), project)
    assert_the_fourth_week(mb.open_project(project))


def test_the_project_goes_on_by_the_command_line(project, ask):
    shutil.copyfile(LIST, "week12.csv")
    facts = "--fact LATE=erected,on=2027-03-18 --fact EARLY=erected,on=2027-03-19"
    issue = "--issue --author Planning --note Next"
    answer = ask(f"week week12.csv --project yard.json --as-of 2027-03-22 {facts} {issue}")
    assert answer == Has(revision=4, list_changes=[], currency="USD", cost=22_370)
    assert {each["block"] for each in answer["changes"]} == {"WAITS", "HAND"}
    assert_the_fourth_week(mb.open_project(project))


def test_the_revisions_on_the_command_line(project, ask):
    answer = ask("revisions --project yard.json --compare 1 3 --actual")
    assert answer["revisions"] == [
        Has(number=1, day="2027-02-22", note="First plan", in_house=11, cost=0, currency="USD"),
        Has(number=2, source="week09.csv", outsourcing_cost=22_000, compression_cost=150),
        Has(number=3, author="Production control", issued_at=SAVED_AT, lateness=[70, 20, 10]),
    ]
    assert {each["block"]: each["change"] for each in answer["changes"]} == {
        "BEGUN": "moved",
        "SENT": "went out",
        "SOLD": "went out",
        "VOID": "dropped",
    }
    assert {each["block"]: each for each in answer["lateness"]}["GONE"] == Has(
        planned_start="2027-02-22", planned_finish="2027-03-05", days_late=3, state="erected"
    )


@pytest.mark.parametrize("saved", ["--project yard.json", "--scenario Spring"])
def test_the_exports(project, store, shell, saved):
    assert shell(f"export {saved} --out now.csv")[0] == 0
    now = {row["block"]: row for row in rows("now.csv")}
    assert now["HAND"] == Has(bay="North", position="2.5", start="2027-03-26", plan_cost="120")
    assert now["GROWS"] == Has(stage1_length="10", stage1_until="2027-04-05", 구역="중앙")
    assert now["SENT"] == Has(status="outsourced", decide_by="2027-03-29", plan_cost="7000")
    assert now["SOLD"] == Has(status="outsourced", state="contracted", plan_cost="15000")
    assert (now["NEW"]["was_called"], now["EARLY"]["finish"]) == ("OLD", "2027-03-19")
    assert shell(f"export {saved} --revision 1 --out first.csv")[0] == 0
    assert {(row["block"], row["position"], row["revision"]) for row in rows("first.csv")} == {
        (name, str(position), "1") for name, (_bay, position, _start) in FIRST.items()
    }


def assert_the_store(store, saves):
    figures = {"built": 8, "outsourced": 2, "compression_days": 4}
    assert store.entries() == [Has(name="Spring", revision=1 + saves, **figures)]
    assert {each.owner: each for each in store.drafts()} == {
        BROWSER: Has(name="Spring", revision=2 + saves, blocks=11),
        ASIDE: Has(name="Spring, first try", revision=1, blocks=11, saved_at=SAVED_AT),
    }
    for work, name in (
        (store.open("Spring"), "Spring"),
        (store.draft(ASIDE)[0], "Spring, first try"),
    ):
        assert_the_work(work, name)
        assert_it_is_sound(work)
    draft, revision = store.draft(BROWSER)
    assert revision == 2 + saves
    assert_the_work(draft)
    assert_the_typed_table(draft)
    columns = {
        "block": "$A",
        "length": "$B",
        "earliest_start": "$C",
        "finish": "$D",
        "priority": "$E",
    }
    assert store.mapping(HEADERS) == Has(
        dates="dmy", decimal="comma", max_compression="3", priorities="rank", columns=columns
    )


def test_the_store_opens_and_is_saved_again(store):
    assert_the_store(store, saves=0)
    assert store.entries()[0].saved_at == SAVED_AT
    store.save(store.open("Spring"), replacing=1)
    store.save_draft(BROWSER, *store.draft(BROWSER))
    assert_the_store(Store(), saves=1)


def test_the_stored_scenario_goes_on(store):
    store.save(next_week(store.open("Spring")), replacing=1)
    assert_the_fourth_week(Store().open("Spring"))


def test_the_draft_goes_on_without_its_typed_table(store):
    draft, revision = store.draft(BROWSER)
    with pytest.raises(mb.InputError):
        next_week(draft)
    store.save_draft(BROWSER, next_week(replace(draft, typed=None)), revision)
    assert_the_fourth_week(Store().draft(BROWSER)[0])
