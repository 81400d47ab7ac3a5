"""The flags, keys and columns of wide bays, named spots and yards that are set up once."""

from pathlib import Path

import pandas as pd
import pytest

import megablock as mb
from tests.released.support import FLOOR_LIST, Has, Saying, rows

YARD = "--bay W=30x20 --allow-rotation"
SPOTS = "--spot Aft=W:0-20x10-20 --spot Side=W:20-30"
PLAN = """ship,block,status,bay,position,position_across,rotated,start
H3,S,in-house,W,0,0,no,0
H3,N,in-house,W,0,10,no,2
H4,T,in-house,W,20,0,yes,5
"""


@pytest.fixture(autouse=True)
def files(shell):
    Path("floor.csv").write_text(FLOOR_LIST)
    Path("full.csv").write_text(PLAN)


@pytest.fixture
def yard_workbook(files):
    bay = {"bay": "W", "length": 30, "width": 20, "side_by_side": "yes", "roads": "right"}
    area = {"bay": "W", "from": 20, "to": 30, "from_across": 15, "to_across": 20}
    with pd.ExcelWriter("yard.xlsx") as book:
        settings = pd.DataFrame([["allow_rotation", "yes"]])
        settings.to_excel(book, sheet_name="Yard", index=False, header=False)
        for name, row in {
            "Bays": bay | {"map_x": 4, "map_y": 5, "map_angle": 90},
            "Closed": {"name": "paving", **area, "first_day": 40, "last_day": 41},
            "Spots": {"name": "Corner", **area},
        }.items():
            pd.DataFrame([row]).to_excel(book, sheet_name=name, index=False)


def test_the_columns_of_a_wide_plan(ask):
    assert ask(f"solve floor.csv {YARD} {SPOTS} --workers 1 --out out.csv")["objective"] == 55
    assert rows("out.csv") == [
        Has(bay="W", position="0", position_across="0", rotated="no", spot="", width="10"),
        Has(position="0", position_across="10", rotated="no", spot="W Aft"),
        Has(position="20", position_across="0", rotated="yes", spot="W Side"),
    ]
    assert ask(f"check floor.csv out.csv {YARD} {SPOTS}") == Has(valid=True, objective=55)
    refused = ask("check floor.csv out.csv --bay W=30x20 --no-rotation", code=1)
    assert refused == Has(valid=False, faults=[Saying("H4 T")])


@pytest.mark.parametrize(
    ("options", "objective"),
    [
        ("--bay W=30x20", 50),
        ("--bay W=30,width=20 --allow-rotation", 30),
        (f"{YARD} --closed crane=W:20-30x15-20", 50),
        (f"{YARD} --closed crane=W:20-30x15-20@25..40", 55),
        ("--bay W=30x20,roads=right+front --allow-rotation", 55),
        ("--bay W=30x20,roads=left --allow-rotation", 50),
    ],
)
def test_an_option_changes_the_best_plan(ask, options, objective):
    """T leaves by transporter, so with a road on the left alone it cannot take the right end."""
    driven = FLOOR_LIST.replace("rotated", "rotated,leaves_by").replace("5,,,", "5,,,,transporter")
    Path("floor.csv").write_text(driven)
    assert ask(f"solve floor.csv {options} --method exact --workers 1") == Has(
        objective=objective, status="optimal"
    )


def test_a_yard_in_a_workbook(ask, yard_workbook):
    area = {"bay": "W", "left": 20, "right": 30, "front": 15, "back": 20}
    assert mb.read("floor.csv", yard="yard.xlsx", on_notice=str).yard == Has(
        bays=(
            Has(name="W", width=20, wide=True, roads=("right",), map_x=4, map_y=5, map_angle=90),
        ),
        closures=(Has(name="paving", **area, first_day=40, last_day=41),),
        spots=(Has(name="Corner", **area),),
        allow_rotation=True,
    )
    line = "solve floor.csv --yard yard.xlsx --method exact --workers 1"
    assert [ask(f"{line} {flag}")["objective"] for flag in ("", "--no-rotation")] == [55, 50]


@pytest.mark.parametrize("flags", ["--allow-rotation --both-ends", "--no-rotation --one-end"])
@pytest.mark.parametrize(
    "command",
    [
        "solve",
        "check one.csv",
        "explain --plan one.csv",
        "what-if --plan one.csv --cost 2",
        "week --project yard.json --as-of 2027-03-01",
        "sweep --plan one.csv --vary compression-cost --values 2 --out sweep.csv",
    ],
)
def test_every_command_takes_the_newer_options_of_a_list(shell, ask, yard_workbook, command, flags):
    block = {"block": "A", "kind": "P", "length": 30_000, "width": 20, "start": "3/15"}
    pairs = [block | {"duration (h)": 40}, {"block": "A", "kind": "Q"}]
    pd.DataFrame(pairs).to_excel("list.xlsx", sheet_name="H1", index=False)
    header = "block,status,bay,position,position_across,rotated,start"
    Path("one.csv").write_text(f"{header}\nA,in-house,W,0,0,no,2027-03-15\n")
    name, _space, own = command.partition(" ")
    line = f"""{name} list.xlsx {own} {flags} --yard yard.xlsx {SPOTS} --all-sheets --year 2027
    --unit length=mm --unit width=m --pair-rows kind --hours-a-day 10 --utc-offset 9
    --closed paving=W:0-5x0-5@2027-06-01..2027-06-02"""
    if name == "sweep":
        assert (shell(line)[0], rows("sweep.csv")) == (0, [Has(objective="100", in_house="1")])
    else:
        assert ask(line) == Has(objective=100, in_house=1)


@pytest.mark.parametrize(
    ("fact", "after"),
    [
        ("at=5,across=10,rotated=no", Has(position=5, position_across=10, rotated=False)),
        ("at=20,across=0,rotated=yes", Has(position=20, position_across=0, rotated=True)),
        ("spot=Right", Has(position=30, position_across=10, rotated=False)),
    ],
)
def test_where_a_block_began(ask, fact, after):
    Path("floor.csv").write_text(FLOOR_LIST.replace(",no", ","))
    yard = "--bay W=50x20 --allow-rotation --spot Right=W:30-50x10-20"
    line = f"solve floor.csv {yard} --previous full.csv --as-of 3"
    answer = ask(f"{line} --fact N=started,on=2,{fact} --workers 1")
    before = Has(status="in-house", bay="W", position=0, position_across=10, rotated=False, start=2)
    assert {each["block"]: each for each in answer["changes"]}["N"] == Has(
        change="moved", before=before, after=after
    )


@pytest.mark.parametrize(
    "options",
    ["--bay W=30x20,width=9", "--bay W=30x20,roads=up", f"{YARD} --spot A=X:0-5", "--yard Missing"],
)
def test_a_bad_yard_exits_with_2(shell, options):
    assert shell(f"solve floor.csv {options}") == (2, "", Saying())
