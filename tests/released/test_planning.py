"""Reading, solving and handing out a plan."""

import io
import zipfile
from dataclasses import replace

import pandas as pd
import pytest

import megablock as mb
from tests.released.support import BEST, LIST, OUT, THREE, A, B, C, Has, Saying, march, rows, spots

EVERY_COLUMN = {
    "ship": "H1",
    "block": "G",
    "length": "20",
    "earliest_start": "2027-03-02",
    "latest_start": "2027-03-04",
    "finish": "2027-03-19",
    "priority": "9",
    "position": "4",
    "rule": "in-house",
    "started_on": "2027-03-03",
    "erected_on": "2027-03-19",
    "state": "erected",
    "was_called": "F",
    "bay": "N",
    "width": "12",
    "weight": "800",
    "outsourcing_cost": "700",
    "day_cost": "6",
    "late_risk": "riskier",
    "man_hours": "900",
    "stage1_length": "10",
    "stage1_until": "2027-03-09",
    "grows_toward": "both",
    "note": "x",
}


def read(source, *given, **options):
    return mb.read(source, *given, on_notice=str, **options)


def test_reading_from_each_source(tmp_path):
    (path := tmp_path / "list.csv").write_text(LIST)
    for source in (path, str(path), LIST.encode(), io.BytesIO(LIST.encode()), pd.read_csv(path)):
        assert read(source, 10) == THREE


def test_reading_the_settings():
    settings = {
        "compression_cost": 2,
        "least_outsourcing_first": True,
        "as_of": 0,
        "notice_days": 3,
        "short_notice_cost": 7,
        "lateness": (3, 1),
        "costs": mb.Costs(currency="USD", outsourcing=100, day=5),
    }
    yard = {"closures": (mb.Closure("road", 10, 12),), "clearance": 1, "changeover_days": 2}
    problem = read(LIST.encode(), yard_length=12, days_off=[9], horizon=11, **yard, **settings)
    assert problem == Has(**settings, blocks=(A, C))
    assert problem.yard == Has(**yard, length=12, calendar=Has(days_off={9}))


@pytest.mark.parametrize(("meaning", "worth"), [("rank", [30, 20, 10]), ("worth", [1, 2, 3])])
def test_reading_priorities(meaning, worth):
    text = b"block,length,start,finish,priority\nA,5,1,9,1\nB,5,1,9,2\nC,5,1,9,3"
    assert [each.priority for each in read(text, 10, priorities=meaning).blocks] == worth


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("duration", "8", Has(finish=9, latest_start=1, priority=100)),
        ("finish,shortest_duration", "9,5", Has(latest_start=4)),
        ("finish,allowed_compression", "9,2", Has(latest_start=3)),
    ],
)
def test_columns_that_give_a_day(header, cells, expected):
    assert read(f"block,length,start,{header}\nA,5,1,{cells}".encode(), 10).blocks == (expected,)


def test_every_column_goes_in_and_comes_out(tmp_path):
    options = {"bays": [mb.Bay("N", 30)], "as_of": "2027-03-22"}
    problem = read(pd.DataFrame([EVERY_COLUMN]), **options)
    [block] = problem.blocks
    assert block == mb.Block(
        name="G",
        length=20,
        earliest_start=march(2),
        latest_start=march(4),
        finish=march(19),
        priority=9,
        position=4,
        ship="H1",
        rule="in-house",
        state="erected",
        bays=["N"],
        started_on=march(3),
        erected_on=march(19),
        was_called="F",
        width=12,
        weight=800,
        outsourcing_cost=700,
        day_cost=6,
        late_risk="riskier",
        man_hours=900,
        stages=[(10, march(9))],
        grows_toward="both",
        extra={"note": "x"},
    )
    frame = mb.to_frame(thing=problem)
    assert set(EVERY_COLUMN) <= set(frame)
    assert (frame["finish"][0], read(frame, **options)) == (pd.Timestamp("2027-03-19"), problem)
    mb.write(mb.solve(problem, workers=1), tmp_path / "plan.csv")
    carried = {k: v for k, v in EVERY_COLUMN.items() if k not in ("started_on", "erected_on")}
    assert rows(tmp_path / "plan.csv") == [
        Has(**carried, status="in-house", start="2027-03-03", compression="1", plan_cost="6")
    ]


@pytest.mark.parametrize("options", [{"until_settled": True}, {"method": "exact"}])
def test_a_proven_plan(options):
    result = mb.solve(THREE, workers=1, **options)
    assert result == Has(objective=48, bound=48, gap=0, status="optimal", aim=48, stopped=False)
    assert (spots(result.plan), result.risk, result.revision) == (BEST, None, None)


def test_a_result_built_by_hand(solved):
    step = {"seconds": 1.5, "fraction": 0.5, "objective": 48, "bound": 64, "settled": True}
    stamp = {"number": 2, "day": 7, "issued_at": "2027-03-01T00:00:00+00:00"}
    stamp |= {"author": "Planning", "note": "Second", "source": "list.csv"}
    given = {"problem": THREE, "plan": solved.plan, "objective": 48, "bound": 64, "seconds": 2.0}
    given |= {"status": "feasible", "method": "ga", "stopped": True, "settled": True}
    result = mb.Result(**given, history=(mb.Progress(**step),), revision=mb.Revision(**stamp))
    assert result == Has(**given, history=(Has(**step),), revision=Has(**stamp), gap=0.25)
    assert replace(result, bound=None).gap is None


def test_the_parameters_of_the_genetic_algorithm():
    given = {"population": 9, "generations": 3, "crossover": 0.5, "mutation": 0.2}
    assert mb.GAParameters(**given, elites=1, repeats=2) == Has(**given, elites=1, repeats=2)


def test_the_steps_of_decoding():
    decoding = mb.decode(problem=THREE, keys=[0.1, 0.2, 0.3])
    assert list(decoding.order) == [A, B, C]
    assert spots(decoding.at_latest_starts) == BEST | {"B": ("", 0, 12)}
    assert spots(decoding.plan) == BEST
    steps = {name: getattr(decoding, name) for name in ("order", "at_latest_starts", "plan")}
    assert mb.Decoding(**steps) == Has(**steps)


def test_writing_in_a_given_format(solved):
    text, book, page = io.StringIO(), io.BytesIO(), io.BytesIO()
    assert mb.write(result=solved, path=text) is None
    mb.write(solved, book, format="xlsx")
    mb.write(solved, page, format="html")
    for content in (text.getvalue().encode(), book.getvalue()):
        assert spots(mb.read_plan(content, THREE)) == BEST
    assert zipfile.is_zipfile(book)
    assert page.getvalue().lower().startswith(b"<!doctype html")


def test_a_plan_as_a_frame_and_back(solved):
    frame = mb.to_frame(solved)
    assert frame.to_dict("records") == [
        Has(ship="H1", block="A", status="in-house", position=0, start=0, finish=10, length=10),
        Has(block="B", start=10, compression=2, priority=20, earliest_start=8, latest_start=12),
        Has(block="C", status="outsourced", reason=Saying()),
    ]
    plan = mb.read_plan(source=frame, problem=THREE)
    assert (spots(plan), plan.read_for) == (BEST, THREE)
    assert list(mb.to_frame(plan)["status"]) == list(frame["status"])
    assert mb.as_result(given=plan) == Has(objective=48, method="edited", problem=THREE)
    assert mb.as_result(solved) == solved


def test_an_edited_plan(solved):
    frame, notices = mb.to_frame(solved), []
    frame.loc[0, "status"], frame.loc[1, "start"] = "outsourced", 8
    frame["rule"] = ["outsourced", None, None]
    plan = mb.read_plan(frame, THREE, on_notice=notices.append)
    assert (spots(plan), mb.as_result(plan).objective) == (
        {"A": OUT, "B": ("", 0, 8), "C": OUT},
        20,
    )
    assert Saying() in notices
    for wrong in (plan.with_placements([mb.Placement(B, 5, 8)]), mb.Plan(plan)):
        with pytest.raises(mb.InputError):
            mb.as_result(wrong)


def test_the_chart(solved):
    upright = mb.length_time_chart(plan=solved, days=(4, 15), colour_by="ship", height=333)
    turned = mb.length_time_chart(solved, days=(4, 15), colour_by="priority", time_across=True)
    assert upright.layout.height == 333
    for axis in (upright.layout.yaxis, turned.layout.xaxis):
        assert axis.range == pytest.approx((4, 15), abs=1)
    assert "H1" in {trace.name for trace in upright.data} - {trace.name for trace in turned.data}
    with pytest.raises(mb.InputError):
        mb.length_time_chart(solved, days=(march(1), march(9)))
