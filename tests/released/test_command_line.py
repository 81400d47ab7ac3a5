"""Uses every released command, flag, JSON key and CSV column as a script would."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest

LIST = """ship;Teil;length;start;finish;priority;rule;width;weight;stage1_length;stage1_until;note
H1;A;30,5;02.03.2027;10.03.2027;30;in-house;9;80;10;05.03.2027;x
H1;B;30;08.03.2027;25.03.2027;20;;;;;;
H2;C;30;02.03.2027;24.03.2027;5;;;;;;
"""
SHARED = """list.csv --bay N=40,width=30,crane=900 --closed road=N:0-2@2027-03-01..2027-03-09
--clearance 1 --changeover 1 --weekdays-off sat,sun --holidays KR --day-off 2027-03-17
--compression-cost 1 --horizon 2027-04-01 --column block=Teil --dates dmy --decimal comma
--encoding utf-8 --max-compression 5"""
LIMITS = "--time-limit 60 --seed 1 --workers 1"
RESULT = "objective bound gap status in_house outsourced compression_days seconds method stopped"


@pytest.fixture
def megablock(run):
    def command(name, words):
        code, out, err = run(name, *SHARED.split(), *words.split())
        assert code == 0, err
        return json.loads(out) if "--json" in words else out

    Path("list.csv").write_text(LIST)
    command("solve", "--out plan.csv")
    return command


def header(name):
    with Path(name).open(encoding="utf-8-sig", newline="") as file:
        return " ".join(next(csv.reader(file)))


def has(document, keys):
    return set(keys.split()) <= set(document)


def test_solve(megablock):
    answer = megablock("solve", f"{LIMITS} --iterations 99 --start-from plan.csv --json")
    assert has(answer, RESULT)
    assert [answer[key] for key in ("objective", "in_house", "outsourced")] == [47, 2, 1]
    assert header("plan.csv").startswith(
        "block ship status bay position start finish length compression priority earliest_start "
        "latest_start reason rule width weight grows_toward stage1_length stage1_until note"
    )
    ga = "--population 9 --generations 2 --crossover 0.3 --mutation 0.1 --elites 1 --repeats 1"
    assert megablock("solve", f"--method ga {ga} --out plan.html --json")["method"] == "ga"
    least = megablock("solve", "--method exact --least-outsourcing-first --out plan.xlsx --json")
    assert (least["objective"], least["status"]) == (50, "optimal")
    assert "valid" in megablock("check", "plan.xlsx")


def test_replan_and_check(megablock):
    Path("list.csv").write_text(LIST.replace("10.03.2027", "11.03.2027"))
    replan = "--previous plan.csv --as-of 2027-03-04 --frozen-days 1 --change-cost 1"
    answer = megablock("solve", f"{replan} --out next.csv --changes changes.csv --json")
    [change] = answer["changes"]
    assert has(answer, RESULT)
    assert has(change, "block ship change before after why")
    assert has(change["before"], "status bay position start")
    assert (change["change"], change["after"]["start"]) == ("starts later", "2027-03-12")
    assert header("changes.csv").startswith("Block Change Before After Why")
    assert "valid" in megablock("check", "next.csv --as-of 2027-03-04")


def test_explain(megablock):
    answer = megablock("explain", f"--plan plan.csv {LIMITS} --json")
    [out], [late] = answer["outsourced"], answer["compressed"]
    assert has(answer, RESULT)
    assert has(out, "block ship priority break_even_priority proven reason full_days holders")
    assert (out["pushes_out"], late["waits_for"]) == ([], "H1 A")
    assert has(late, "block ship days")


@pytest.mark.parametrize(
    "words",
    [
        "--vary priority --block C --ship H2 --values 1,2",
        "--vary yard-length --of-bay N --values 40:41:1",
        "--vary compression-cost --values 0,1",
    ],
)
def test_sweep(megablock, words):
    megablock("sweep", f"{words} --plan plan.csv {LIMITS} --out sweep.csv")
    assert header("sweep.csv").startswith(
        "value in_house outsourced outsourced_metre_days compression_days objective status note"
    )


def test_exit_codes_and_the_remaining_flags(run):
    sample = Path(__file__).parents[2] / "sample_data" / "paper_example.xlsx"
    assert run("solve", sample, "--sheet", "Blocks", "--yard-length", 53, "--out", "p.csv")[0] == 0
    assert run("check", sample, "p.csv", "--yard-length", 50)[0] == 1
    assert run("solve", "missing.csv")[0] == 2
    assert "--scheduler" in run("sweep", "--help")[1]  # these three need a server; others test them
    assert has(run("app", "--help")[1].split(), "--port --no-browser")


def test_it_runs_as_a_module():
    assert b"solve" in subprocess.check_output([sys.executable, "-m", "megablock", "--help"])
