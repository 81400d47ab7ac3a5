"""What-ifs, break-evens and sweeps, on lists so short that each answer is proven."""

from dataclasses import replace

import pytest

import megablock as mb
from tests.released.support import BEST, THREE, A, B, C, Has, Saying, kinds, spots

HOW = {"locked": (), "workers": 1, "stop": lambda: False, "effort": 0.5}
D = mb.Block("D", 10, 20, 20, 30, 7, ship="H3")
SWAP = {"A": "went out", "B": "starts earlier", "C": "came in"}


@pytest.mark.parametrize(
    ("asked", "objective", "changes"),
    [
        ({"priorities": {"C": 40}}, 60, SWAP),
        ({"keep": ["H2"]}, 25, SWAP),
        ({"outsource": [("H1", "B")]}, 30, {"B": "went out"}),
        ({"slips": {"A": 1}}, 47, {"A": "starts later", "B": "starts later"}),
        ({"cancel": ["B"]}, 30, {"B": "dropped"}),
        ({"add": [D]}, 55, {"D": "added"}),
        ({"close": [mb.Closure("repair", 0, 5, first_day=15)]}, 30, {"B": "went out"}),
        ({"compression_cost": 3}, 44, {}),
    ],
)
def test_each_question(solved, asked, objective, changes):
    answer = mb.what_if(baseline=solved, problem=mb.Question(**asked), **HOW)
    assert (answer.after.objective, kinds(answer.changes)) == (objective, changes)
    assert answer == Has(before=solved, control=Has(objective=48), gain_without_change=0)
    if "priorities" not in asked:  # how much of a raised priority is a gain is left open
        assert answer.effect == objective - 48


def test_a_longer_yard_and_a_lifted_rule(solved):
    longer = mb.what_if(solved, mb.Question(lengths={"": 20}), **HOW)
    assert longer == Has(effect=7, after=Has(objective=55, plan=Has(outsourced=())))
    ruled = mb.solve(THREE.with_block(replace(C, rule="in-house")), workers=1)
    lifted = mb.what_if(ruled, mb.Question(lift_rule=["C"]), **HOW)
    assert (lifted.effect, spots(lifted.after.plan)) == (23, BEST)


def test_a_lock_holds_in_a_what_if(solved):
    answer = mb.what_if(solved, mb.Question(priorities={"C": 40}), locked=["A"], workers=1)
    assert answer == Has(effect=0, changes=())


def test_what_a_plan_could_gain_as_it_is(solved):
    poor = mb.Plan(solved.plan.with_placements([mb.Placement(B)]), read_for=THREE)
    answer = mb.what_if(poor, mb.Question(add=[D]), **HOW)
    assert answer == Has(effect=7, gain_without_change=18, control=Has(objective=48))


def test_a_question_by_itself():
    first = mb.Question(priorities={"A": 1, "C": 2}, keep=["A"], compression_cost=4)
    both = first.and_also(other=mb.Question(priorities={"C": 3}, slips={"H2": 2}, lengths={"": 12}))
    assert both == Has(priorities={"A": 1, "C": 3}, keep=("A",), slips={"H2": 2}, lengths={"": 12})
    assert both == Has(outsource=(), lift_rule=(), cancel=(), add=(), close=(), compression_cost=4)
    assert mb.Question() == Has(priorities={}, slips={}, lengths={})
    assert both.keys_in(problem=THREE) == {A.key, C.key}
    assert both.describe(problem=THREE) == Saying("A", "C", "12")
    assert both.applied_to(problem=THREE) == Has(
        blocks=(Has(priority=1, rule="in-house"), B, Has(priority=3, earliest_start=2, finish=10)),
        yard=mb.Yard(12),
        compression_cost=4,
    )


def test_a_comparison(solved):
    after = mb.solve(THREE.with_block(replace(C, priority=40)), workers=1)
    comparison = mb.compare(before=solved, after=after)
    assert comparison == Has(scores=(48, 60), notes=(), effect=None, control=None)
    assert kinds(comparison.changes) == SWAP
    table = mb.to_frame(comparison).set_index("block", drop=False)
    assert table.loc["B"].to_dict() == Has(
        ship="H1",
        change="starts earlier",
        why="",
        before_status="in-house",
        before_bay="",
        before_position=0,
        before_start=10,
        after_status="in-house",
        after_bay="",
        after_position=0,
        after_start=8,
    )


def test_a_moved_block():
    problem = mb.Problem([A], mb.Yard(30))
    left, right = (mb.as_result(mb.Plan([mb.Placement(A, at, 0)], problem)) for at in (0, 17))
    [change] = mb.compare(left, right).changes
    assert change == Has(block=A, kind="moved", before=Has(position=0), after=Has(position=17))
    assert (change.describe(), change.describe_spots()) == (Saying(), (Saying("0"), Saying("17")))


def test_the_length_needed():
    yard = mb.Yard([mb.Bay("N", 10), mb.Bay("S", 4)])
    baseline = mb.solve(replace(THREE, yard=yard), workers=1)
    needed = mb.length_needed(baseline=baseline, most_outsourced=0, bay="S", **HOW)
    assert needed == Has(bay="S", length=10, more=6, too_short=9)
    assert needed.comparison.after.plan.outsourced == ()


def test_the_trade_off():
    """B is worth less than the two days that it would wait."""
    baseline = mb.solve(mb.Problem([A, replace(B, priority=1)], mb.Yard(10)), workers=1)
    counts = []
    curve = mb.trade_off(baseline=baseline, on_progress=lambda *n: counts.append(n), **HOW)
    found = [(len(r.plan.outsourced), r.plan.compression_days, r.objective) for r in curve]
    assert found == [(1, 0, 30), (0, 2, 29)]
    assert counts
    assert all(done <= count for done, count in counts)


def test_close_calls(solved):
    found, counts = [], []
    calls = mb.close_calls(
        result=solved,
        built=None,
        only=None,
        on_found=found.append,
        on_progress=lambda *n: counts.append(n),
        **HOW,
    )
    assert (calls[0].block, len(found), counts[-1]) == (B, 3, (3, 3))
    assert {each.block.name: each for each in calls} == {
        "A": Has(in_house=True, break_even_priority=7, margin=23, swaps=(C,), proven=True),
        "B": Has(in_house=True, break_even_priority=2, margin=18, swaps=(), proven=True),
        "C": Has(in_house=False, break_even_priority=28, margin=23, swaps=(A,), proven=True),
    }
    assert mb.close_calls(solved, built=0, workers=1) == [Has(block=C)]
    assert mb.close_calls(solved, only=["B"], workers=1) == [Has(block=B)]


def test_explaining(solved):
    found = []
    told = mb.explain(result=solved, only=None, on_found=found.append, **HOW)
    assert told.compressed == (Has(block=B, days=2, waits_for="H1 A"),)
    assert (list(told.outsourced), found[0].reason) == (found, Saying())
    assert found == [Has(block=C, break_even_priority=28, proven=True, pushes_out=(A,))]
    assert found == [Has(holders=(A,), full_days=tuple(range(8)))]
    assert mb.explain(solved, only=["B"], workers=1).outsourced == ()
    barred = mb.explain(solved, locked=["A"], workers=1)
    assert barred.outsourced == (Has(break_even_priority=None, proven=True),)


def test_sweeping(solved):
    points = mb.sweep(baseline=solved, setting="yard-length", values=[20, 10], **HOW)
    assert points == [
        Has(value=10, result=Has(objective=48), message="", effect=0, control=Has(objective=48)),
        Has(value=20, result=Has(objective=55), message="", effect=7, control=Has(objective=48)),
    ]
    assert mb.to_frame(points).to_dict("records") == [
        Has(value=10, in_house=2, outsourced=1, outsourced_metre_days=80, compression_days=2),
        Has(value=20, objective=55, status="optimal", note=None, effect=7),
    ]
    raised = mb.sweep(solved, "priority", [27, 29], blocks=["C"], workers=1)
    assert [each.result.objective for each in raised] == [48, 49]


def test_answers_built_by_hand(solved):
    same = mb.compare(solved, solved)
    note = {"kind": "warning", "message": "Mind A.", "blocks": ("H1 A",), "routine": True}
    call = {"block": C, "break_even_priority": 28, "proven": True}
    plans = {"before": solved, "after": solved, "changes": (), "control": solved}
    late = {"planned_start": 0, "planned_finish": 9, "start_days_late": 1, "days_late": 2}
    for cls, given in {
        mb.Note: note,
        mb.Change: {"block": A, "kind": "added", "before": None, "after": None, "why": "New."},
        mb.Comparison: plans | {"notes": (mb.Note(**note),), "effect": 1},
        mb.CloseCall: call | {"in_house": False, "swaps": (A,), "worth": 4},
        mb.Outsourcing: call | {"reason": "Full.", "full_days": (0, 7), "holders": (A,)},
        mb.Compression: {"block": B, "days": 2, "waits_for": "H1 A"},
        mb.Explanation: {"outsourced": (), "compressed": ()},
        mb.LengthNeeded: {"bay": "N", "length": 20, "more": 9, "comparison": same, "too_short": 19},
        mb.SweepPoint: {
            "value": 1,
            "result": None,
            "message": "No.",
            "effect": 0,
            "control": solved,
        },
        mb.ListChange: {"block": A, "kind": "changed", "field": "length", "before": 1, "after": 2},
        mb.Lateness: late | {"block": A, "revision": 1},
    }.items():
        assert cls(**given) == Has(**given)
    assert mb.Outsourcing(block=C, reason="Full.", pushes_out=(A,)).pushes_out == (A,)
    assert str(mb.Note(**note)) == Saying("Mind A.")
