import csv
import io
import json
from pathlib import Path

import openpyxl
import pytest

HEADER = "block,length,earliest_start,latest_start,finish,priority"
LIST = f"{HEADER}\nA,20,0,0,10,10\nB,20,10,18,30,20\nC,20,40,45,60,30\nD,20,41,41,60,5"
WEEK = "week", "list.csv", "--project", "yard.json"


@pytest.fixture
def week(run):
    def monday(day, *words):
        code, out, err = run(*WEEK, "--as-of", day, *words, "--json")
        assert code == 0, err
        return json.loads(out)

    Path("list.csv").write_text(LIST)
    monday(0, "--yard-length", 20, "--notice-days", 14, "--issue", "--author", "Kim")
    return monday


def test_a_week_is_only_shown_until_it_is_issued(week):
    Path("list.csv").write_text(LIST.replace("60,30", "61,30"))
    before = Path("yard.json").read_bytes()
    shown = week(12, "--fact", "A=standing,until=15")
    assert Path("yard.json").read_bytes() == before
    assert shown["list_changes"] == [
        {"block": "C", "ship": "", "kind": "changed", "field": "finish", "before": 60, "after": 61}
    ]
    assert [(c["block"], c["why"]) for c in shown["changes"]] == [("B", "A now stays until 15.")]
    assert [note["blocks"] for note in shown["notes"]] == [["B", "A"]]
    issued = week(12, "--fact", "A=standing,until=15", "--issue")
    assert (issued["changes"], issued["revision"]) == (shown["changes"], 2)


def test_revisions_compare_export_and_show_lateness(run, week):
    week(12, "--fact", "A=standing,until=15", "--issue", "--note", "=late")
    week(19, "--fact", "A=erected,on=16", "--fact", "D=contracted", "--issue")
    project = "--project", "yard.json"
    told = json.loads(run("revisions", *project, "--compare", 1, 3, "--actual", "--json")[1])
    assert [(r["number"], r["day"], r["author"]) for r in told["revisions"]] == [
        (1, 0, "Kim"),
        (2, 12, ""),
        (3, 19, ""),
    ]
    assert [(c["block"], c["after"]["start"]) for c in told["changes"]] == [("B", 16)]
    assert "Late: 1 (100%), by 6.0 days" in run("revisions", *project, "--actual")[1]
    assert "Kim" in run("revisions", *project)[1]

    for name in ("two.csv", "two.xlsx", "two.html"):
        assert run("export", *project, "--revision", 2, "--out", name)[0] == 0
    rows = list(csv.DictReader(io.StringIO(Path("two.csv").read_text(encoding="utf-8-sig"))))
    assert [(row["revision"], row["decide_by"]) for row in rows] == [("2", "")] * 3 + [("2", "27")]
    summary = dict(openpyxl.load_workbook("two.xlsx")["Summary"].values)
    assert (summary["Revision"], summary["Note"]) == (2, "=late")
    assert "Mega-block plan · Revision 2" in Path("two.html").read_text(encoding="utf-8")
    assert run("check", "list.csv", "two.xlsx", "--yard-length", 20, "--as-of", 12)[0] == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "--as-of"),
        (["--as-of", 5, "--fact", "A"], "must look like"),
        (["--as-of", 5, "--fact", "A=gone"], "'gone' is none of"),
        (["--as-of", 5, "--fact", "A=started,near=3"], "'near' is none of"),
        (["--as-of", 5, "--author", "Lee"], "go with --issue"),
        (["--as-of", "2027-01-01"], "must be a day number"),
    ],
)
def test_bad_input(run, week, words, message):
    code, _out, err = run(*WEEK, *words)
    assert (code, message in err) == (2, True)


def test_facts_travel_from_plan_file_to_plan_file(run):
    Path("list.csv").write_text(LIST)
    solve = "solve", "list.csv", "--yard-length", 20, "--out", "plan.csv"
    run(*solve)
    facts = "--fact", "C=contracted", "--fact", "A=standing,until=22"
    assert run(*solve, "--previous", "plan.csv", "--as-of", 12, *facts)[0] == 0
    answer = run(*solve, "--previous", "plan.csv", "--as-of", 19, "--change-cost", 0, "--json")[1]
    assert json.loads(answer)["changes"] == []
    assert "A,in-house,0,0,22," in Path("plan.csv").read_text()
