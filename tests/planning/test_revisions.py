"""An issued revision is never lost or changed, and the last can be withdrawn."""

import io
import json
import pickle
import random
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

import megablock
from megablock import Block, Costs, Fact, InputError, InputNotice, Problem, Scenario, Yard, solve
from megablock.exports.writing import export, look_ahead
from megablock.model.revision import Limits
from megablock.planning.editing import edit
from megablock.planning.revisions import stamps
from megablock.storage import archive, documents
from megablock.storage.differences import difference, patched
from megablock.storage.store import Store

A, B = Block("A", 20, 0, 0, 10, 10, weight=90), Block("B", 20, 10, 13, 30, 20, weight=80)
C, D = Block("C", 20, 40, 45, 60, 30, weight=70), Block("D", 20, 70, 70, 80, 5, weight=60)
ROW = Problem([A, B, C, D], Yard(20), notice_days=14, costs=Costs(outsourcing="1000/t", day=50))


def reopened(scenario):
    return documents.load(documents.dump(scenario))


def handouts(scenario, number, today=date(2027, 1, 4)):
    handout = scenario.handout(scenario.revision(number), today)
    return [
        look_ahead(handout),
        *(export(handout, suffix) for suffix in (".csv", ".xlsx", ".html")),
    ]


@pytest.fixture(scope="module")
def first():
    scenario = Scenario.of(solve(ROW), "Quay").issued("Planning")
    options = replace(scenario.options, limits=Limits(tonnes=Decimal(75)))
    sent_out = edit(scenario.result, ROW.place(D))
    return replace(scenario, result=sent_out, by_hand=frozenset([D.key]), options=options)


@pytest.fixture(scope="module")
def second(first):
    return first.replanned(7, [Fact("A", "standing", leaves_on=15)])[0].issued("Planning", "late")


def test_its_handouts_are_the_same_whenever_they_are_made(second):
    at_issue = handouts(second, 2)
    for words in (
        "You sent it out",
        "goes out at short notice",
        "A now stays until 15",
        "Over a limit",
    ):
        assert words in at_issue[-1].decode()
    later = replace(second.assuming((Decimal(1), Decimal(9))), name="Other", by_hand=frozenset())
    later = (
        replace(later, options=replace(later.options, limits=Limits())).replanned(21)[0].issued()
    )
    after_a_withdrawal = reopened(later).withdrawn().replanned(14)[0].issued()
    for scenario in (later, reopened(later), reopened(after_a_withdrawal)):
        assert handouts(scenario, 2, date(2031, 5, 6)) == at_issue
    megablock.write(reopened(later).revision(2), file := io.BytesIO(), format="xlsx")
    assert file.getvalue() == at_issue[2]


def test_a_flag_from_a_replan_that_was_not_issued_reaches_the_revision(first):
    monday = first.replanned(7, [Fact("A", "standing", leaves_on=15)])[0]
    record = reopened(monday).replanned(8)[0].issued().result.record
    assert [note.blocks for note in record.notes if note.kind == "short notice"] == [("B",)]
    assert {c.block.name: c.why for c in record.changes}["B"] == "A now stays until 15."
    back = monday.replanned(9, [Fact("A", "erected", erected_on=9)])[0].issued().result.record
    assert [note for note in back.notes if note.kind == "short notice"] == []


def test_a_mistyped_year_is_doubted_and_can_be_withdrawn(second):
    assert (second.doubt_about(60), "365 days after 7" in second.doubt_about(372)) == (None, True)
    told = Fact("C", "erected", erected_on=60), Fact("B", "contracted")
    wrong = reopened(second.replanned(372, told)[0].issued())
    with pytest.raises(InputError, match="withdraw the last revision"):
        wrong.replanned(14)
    back = reopened(wrong.withdrawn("Planning", "wrong year"))
    assert (back.result, back.inputs.as_of, back.by_hand) == (second.result, 7, {D.key})
    stamp = back.revision(3).revision
    assert (stamp.withdrawn_by, stamp.withdrawn_because) == ("Planning", "wrong year")
    assert back.revision(3).plan == wrong.revision(3).plan
    assert "wrong year" in handouts(back, 3)[-1].decode()

    later = back.replanned(14)[0].issued()
    a, b, c, _d = later.result.plan
    assert (a.block.finish, b.block.state, c.block.state) == (15, "contracted", None)
    assert (later.result.revision.number, later.result.record.changes) == (4, ())
    assert {row.revision for row in later.lateness()} == {1}


def test_every_revision_can_be_withdrawn_in_turn(second):
    bare = second.withdrawn().withdrawn()
    assert (bare.last_revision, bare.result.revision, bare.out_of_date) == (None, None, False)
    assert reopened(bare).issued().result.revision.number == 3
    with pytest.raises(InputError, match="no revision to withdraw"):
        bare.withdrawn()


def test_a_first_week_that_is_withdrawn_leaves_its_day_behind():
    wrong = (
        Scenario(inputs=Scenario.of(solve(ROW)).inputs).replanned(400, iterations=50)[0].issued()
    )
    assert len(wrong.withdrawn().replanned(0, iterations=50)[0].result.plan.in_house) == 4


def test_saving_over_other_revisions_keeps_them(first, second, tmp_path):
    megablock.save_project(second, path := tmp_path / "yard.json")
    megablock.save_project(second.withdrawn(), path)
    assert list(tmp_path.iterdir()) == [path]
    with pytest.warns(InputNotice, match="is kept as yard-kept-"):
        megablock.save_project(second, path)  # that would undo the withdrawal
    [kept] = tmp_path.glob("yard-kept-*.json")
    assert megablock.open_project(kept).last_revision.revision.number == 1


def test_no_write_to_the_store_takes_the_last_copy_of_a_revision(first, second):
    store, twin = Store(), first.replanned(7)[0].issued("Planning", "late")
    store.save(second)
    store.save(twin, 1)
    store.save_draft("me", first, store.save_draft("me", twin, 0))  # the named one still has it
    kept = [store.draft(each.owner)[0] for each in store.drafts() if each.owner != "me"]
    assert kept == [second]
    store.delete("Quay", 2)
    store.save_draft("me", first, store.save_draft("me", twin, 2))
    assert len(store.drafts()) == 3


def weeks(count, blocks=120):
    listed = [
        Block(f"B{n}", 5, 3 * n, 3 * n + 1, 3 * n + 9, 9, extra={"yard": "x" * 40, "done": ""})
        for n in range(blocks)
    ]
    scenario = Scenario.of(solve(Problem(listed, Yard(30)), iterations=10)).issued()
    for week in range(1, count):
        listed[week] = replace(listed[week], extra={"done": f"{week}", "yard": "x" * 40})
        scenario = scenario.with_list(listed).replanned(7 * week, iterations=10)[0].issued()
    return scenario


def test_a_file_grows_with_what_changed_and_opens_without_unpacking(monkeypatch):
    one, many = documents.dump(weeks(1)), documents.dump(scenario := weeks(12))
    assert len(many) < 1.6 * len(one)
    with monkeypatch.context() as patch:
        patch.delattr(archive, "zlib")
        patch.setattr(archive, "_check", lambda text: __import__("zlib").crc32(text.encode()))
        opened = documents.load(many)
        assert (documents.dump(opened), len(stamps(opened.revisions))) == (many, 12)
    assert opened == scenario == pickle.loads(pickle.dumps(documents.load(many)))
    assert [each.record for each in opened.revisions] == [
        each.record for each in scenario.revisions
    ]
    assert (
        reopened(opened.replanned(99, iterations=10)[0].issued()).revisions[:12]
        == scenario.revisions
    )


def test_a_project_of_any_size_opens(second, tmp_path):
    megablock.save_project(replace(second, source="x" * 51 * 2**20), path := tmp_path / "yard.json")
    assert megablock.open_project(path).revisions == second.revisions


@pytest.mark.parametrize(
    "spoil",
    [
        lambda d: d["options"].update(method="magic"),
        lambda d: d["blocks"][0].update(rule="maybe"),
        lambda d: d["revisions"][0].update(body="A" + d["revisions"][0]["body"][1:]),
        lambda d: d["revisions"][1].update(status=7),
        lambda d: d.update(result=9),
    ],
)
def test_damage_is_refused_in_words(second, spoil):
    spoil(document := json.loads(documents.dump(second)))
    with pytest.raises(InputError, match="damaged"):
        documents.load(json.dumps(document))


def any_json(rng, depth=3):
    kind = rng.randrange(5 if depth else 2)
    if kind < 2:
        return rng.choice([None, 0, 1, "a", "b"])
    if kind == 2:
        return {name: any_json(rng, depth - 1) for name in rng.sample(["x", "y", "z", "in"], 2)}
    blocks = [{"name": rng.choice("ABC"), "x": any_json(rng, 0)} for _ in range(rng.randrange(4))]
    return blocks + [any_json(rng, depth - 1) for _ in range(rng.randrange(6))]


def test_any_value_comes_back_from_its_difference():
    rng = random.Random(0)
    for _ in range(2_000):
        value, base = any_json(rng), any_json(rng)
        assert patched(base, json.loads(json.dumps(difference(value, base)))) == value
