import io
import re
import warnings
from datetime import date
from decimal import Decimal

import pandas as pd
import pytest

import megablock
from megablock import InputError, Question, read, read_plan, to_frame, write
from tests.support.lists import ROOT, names


def test_a_frame_is_read_with_its_index_timestamps_and_blanks():
    frame = pd.DataFrame(
        {
            "length": [20.1, 30],
            "start": pd.to_datetime(["2027-03-02", "2027-03-04"]),
            "latest start": pd.to_datetime([None, "2027-03-06"]),
            "finish": pd.to_datetime(["2027-03-22", "2027-03-24"]),
            "position": pd.array([None, 5], dtype="Int64"),
        },
        index=pd.Index(["021", "10E1"], name="block"),
    )
    blocks = read(frame, 60, on_notice=str).blocks
    assert [(b.name, b.length, b.latest_start, b.position) for b in blocks] == [
        ("021", Decimal("20.1"), date(2027, 3, 2), None),
        ("10E1", 30, date(2027, 3, 6), 5),
    ]


def test_a_fault_in_a_frame_names_its_row_and_column():
    frame = pd.DataFrame({"block": ["A", "B"], "length": [5, "x"], "start": 1, "finish": 9})
    with pytest.raises(InputError, match="Row 3, column length"):
        read(frame, 60)


def test_a_problem_and_a_plan_come_back_from_their_frames(paper, paper_optimum):
    assert read(to_frame(paper), 50, on_notice=str) == paper
    frame = to_frame(paper_optimum)
    assert frame["priority"][frame["status"] == "outsourced"].sum() == 10
    assert read_plan(frame, paper) == paper_optimum.plan


def test_a_comparison_and_a_sweep_give_frames(paper_optimum):
    comparison = megablock.what_if(paper_optimum, Question(keep=["10"]))
    changes = to_frame(comparison).set_index("block")
    assert list(changes.index) == names(comparison.changes)
    assert list(changes.loc["10", ["before_status", "after_status"]]) == ["outsourced", "in-house"]
    points = to_frame(megablock.sweep(paper_optimum, "yard-length", [50, 200]))
    assert list(points["outsourced"]) == [1, 0]


@pytest.mark.parametrize(("buffer", "form"), [(io.BytesIO, "xlsx"), (io.StringIO, None)])
def test_a_plan_goes_through_a_buffer(paper, paper_optimum, buffer, form):
    write(paper_optimum, out := buffer(), format=form)
    out.seek(0)
    assert read_plan(out, paper) == paper_optimum.plan


def test_a_plan_from_a_file_is_explained_varied_drawn_and_written(paper, paper_optimum, tmp_path):
    plan = read_plan(to_frame(paper_optimum), paper)
    assert names(megablock.explain(plan).outsourced) == ["10"]
    assert megablock.what_if(plan, Question(lengths={"": 200})).effect > 0
    assert megablock.length_time_chart(plan).data
    write(plan, tmp_path / "plan.csv")
    assert read_plan(tmp_path / "plan.csv", paper) == plan


def test_a_broken_plan_is_not_explained(paper, paper_optimum):
    frame = to_frame(paper_optimum)
    frame.loc[frame["status"] == "in-house", "position"] = 0
    with pytest.raises(InputError, match="overlap"):
        megablock.explain(read_plan(frame, paper))


def test_a_result_prints_as_one_short_line(paper_optimum):
    assert re.fullmatch(r"<Result.{20,120}>", repr(paper_optimum))
    assert "143" in repr(paper_optimum)


@pytest.mark.parametrize("page", ["api.md", "weekly.md", "risk.md", "money.md"])
def test_the_examples_in_the_docs_run_and_print_what_they_say(page, tmp_path, monkeypatch, capsys):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    code = "\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL))
    monkeypatch.chdir(tmp_path)
    with warnings.catch_warnings(action="ignore"):
        exec(code.replace("sample_data/", f"{ROOT.as_posix()}/sample_data/"), {})
    printed = capsys.readouterr().out.splitlines()
    assert printed
    assert [said for said in re.findall(r"print\(.*  # (.*)", code) if said not in printed] == []
