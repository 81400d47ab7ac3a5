import json
from pathlib import Path

import pytest

from megablock import GAParameters, ga_study, solve
from tests.released.support import rows
from tests.support.lists import SAMPLES

LIST = SAMPLES / "paper_example.csv", "--yard-length", 50
FEEBLE = GAParameters(population=4, generations=2, repeats=3)
FLAGS = "--population", 4, "--generations", 2, "--repeats", 3, "--seed", 6


def test_the_history_is_the_results_course(run, paper):
    code, out, err = run("solve", *LIST, "--method", "ga", *FLAGS, "--history", "h.csv", "--json")
    assert (code, err) == (0, "")
    assert list(rows("h.csv")[0]) == ["repeat", "generation", "best", "mean"]
    course = solve(paper, method="ga", ga=FEEBLE, seed=6).course
    assert [tuple(map(float, row.values())) for row in rows("h.csv")] == list(course)
    assert json.loads(out).items() >= {"generations_run": 6, "generations_asked": 6}.items()


def test_a_run_that_a_time_limit_cuts_short_says_how_much_it_ran(run):
    endless = "--generations", 10**9, "--repeats", 1, "--time-limit", 0.01
    _code, out, err = run("solve", *LIST, "--method", "ga", *endless, "--json")
    assert f"ran {json.loads(out)['generations_run']:,} of 1,000,000,000 generations" in err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("solve", "--history", "h.csv"), "--method ga"),
        (("solve", "--method", "ga", "--history", "h.xlsx"), ".csv"),
        (("solve", "--method", "ga", "--history", "h.csv", "--out", "h.csv"), "is the new plan"),
        (("study", "--vary", "mutation"), "NAME=VALUE"),
        (("study", "--vary", "mutation=0.1", "--vary", "mutation=0.2"), "twice"),
        (("study", "--vary", "luck=1"), "one or two of"),
    ],
)
def test_wrong_options_are_refused(run, words, cause):
    code, _out, err = run(words[0], *LIST, *words[1:])
    assert (code, cause in err, Path("h.csv").exists()) == (2, True, False)


def test_a_study_is_printed_and_written_as_the_api_gives_it(run, paper):
    vary = "--vary", "mutation=0.1:0.3:0.2", "--vary", "elites=0,2"
    study = ga_study(paper, {"mutation": [0.1, 0.3], "elites": [0, 2]}, ga=FEEBLE, seed=6)
    told = json.loads(run("study", *LIST, *FLAGS, *vary, "--out", "study.csv", "--json")[1])
    assert (told["reference"], told["proven"], told["varied"]) == (
        143,
        True,
        ["mutation", "elites"],
    )
    assert [each["scores"] for each in told["points"]] == [list(p.scores) for p in study.points]
    written = [float(row["mean_error"]) for row in rows("study.csv")]
    assert written == pytest.approx([point.mean_error for point in study.points], abs=1e-6)
    assert f"{study.best.mean_error:.2%}" in run("study", *LIST, *FLAGS, *vary)[1]
