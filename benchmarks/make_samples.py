"""Writes `sample_data/`: `python -m benchmarks.make_samples`. All but the paper's are synthetic."""

import random
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import xlsxwriter

import megablock
from megablock import Bay, Block, Calendar, Closure, Problem
from megablock.exports.csv_files import csv_bytes
from megablock.exports.workbooks import list_workbook
from megablock.model import Stage, ordinal, shifted
from megablock.model.inputs import Inputs
from megablock.model.spots import even_spots
from megablock.wording.records import block_records

ROOT = Path(__file__).parent.parent
FIRST_DAY = date(2027, 1, 4)
SYNTHETIC = "Synthetic data, made for Megablock. It describes no real yard or ship."
PAPER = (
    "The example in Koh, Jang, Choi and Woo,\n"
    "Spatial Scheduling for Mega-block Assembly Yard in Shipbuilding Company."
)
# A hull in the order of erection: name, Korean zone, shortest and longest length, and priority.
HULL = [
    ("ER1", "기관실", 24, 34, 50),
    ("ER2", "기관실", 22, 30, 50),
    ("AF1", "선미", 16, 26, 40),
    *((f"CH{n}", "화물창", 28, 44, 20 if n % 2 else 30) for n in range(1, 8)),
    ("FW1", "선수", 20, 30, 40),
    ("FW2", "선수", 15, 24, 30),
    ("DK1", "갑판", 18, 32, 10),
    ("DK2", "갑판", 18, 32, 10),
    ("AC1", "거주구", 15, 22, 20),
]


def yard_list(days: int, days_between_hulls: float, seed: int) -> list[Block]:
    """Hulls follow each other through the docks, a block of each every few days."""
    rng, blocks = random.Random(seed), []
    for hull in range(-6, int(days / days_between_hulls) + 1):
        finish = FIRST_DAY + timedelta(round(hull * days_between_hulls) + rng.randint(0, 6))
        for name, _zone, shortest, longest, priority in HULL:
            finish = _weekday(finish + timedelta(rng.randint(2, 6)))
            earliest = _weekday(finish - timedelta(rng.randint(14, 27)))
            length = Decimal(rng.randint(10 * shortest, 10 * longest)) / 10
            latest = earliest + timedelta(rng.randint(2, 6))
            if finish > FIRST_DAY and earliest < FIRST_DAY + timedelta(days):
                blocks.append(
                    Block(name, length, earliest, latest, finish, priority, ship=f"H{2707 + hull}")
                )
    return sorted(blocks, key=lambda block: block.earliest_start)


def _weekday(day: date) -> date:
    return day + timedelta(7 - day.weekday()) if day.weekday() > 4 else day


def with_standing(blocks: list[Block], bays: dict[str, int]) -> list[Block]:
    """Blocks begun before the first day stand side by side; those with no room are left out."""
    edges, kept = dict.fromkeys(bays, Decimal(2)), []
    for block in blocks:
        if block.earliest_start >= FIRST_DAY:  # type: ignore[operator]
            kept.append(block)
        elif free := [bay for bay in bays if edges[bay] + block.length <= bays[bay]]:
            bay = free[0]
            where = {"position": edges[bay], "bays": (bay,) if bay else ()}
            kept.append(replace(block, latest_start=block.earliest_start, **where))  # type: ignore[arg-type]
            edges[bay] += block.length + Decimal("2.5")
    return kept


def three_bays(seed: int = 3) -> Inputs:
    rng, blocks = random.Random(seed), []
    for block in yard_list(365, 13.2, seed=seed):
        stay = ordinal(block.finish) - ordinal(block.earliest_start)
        stages = [
            Stage(
                round(block.length * Decimal(share), 1),
                shifted(block.earliest_start, round(stay * part)),
            )
            for share, part in (("0.4", 0.35), ("0.7", 0.65))
        ]
        grows = block.name.startswith(("CH", "ER"))
        blocks.append(
            replace(
                block,
                stages=tuple(stages) if grows else (),
                grows_toward=rng.choice(["right", "left", "both"]) if grows else "right",
                bays=("North", "South") if block.name.startswith("ER") else (),
                weight=Decimal(round(float(block.length) * rng.uniform(45, 75), -1)),
            )
        )
    return Inputs(
        blocks=tuple(with_standing(blocks, {"North": 260, "South": 178})),
        bays=(Bay("North", 260), Bay("South", 267), Bay("Annex", 87, crane_capacity=1800)),
        closures=(
            Closure("Crane base", 180, 188, bay="South"),
            Closure(
                "Paving", 0, 60, bay="North", first_day=date(2027, 6, 7), last_day=date(2027, 6, 27)
            ),
        ),
        clearance=Decimal(1),
        changeover_days=1,
        weekdays_off=(6,),
        country="KR",
    )


def dockside(seed: int = 4) -> Inputs:
    """Half a year. Holds are as wide as the ship; decks and houses are narrow, and driven out."""
    rng, blocks = random.Random(seed), []
    beams = {hull: rng.choice([32, 32, 40, 44]) for hull in range(2700, 2760)}
    for block in yard_list(182, 10.4, seed=seed):
        beam, zone = beams[int(block.ship[1:])], block.name[:2]
        share = {"CH": 1, "ER": rng.uniform(0.7, 0.95)}.get(zone) or rng.uniform(0.35, 0.7)
        width, stay = (
            round(Decimal(beam * share), 1),
            ordinal(block.finish) - ordinal(block.earliest_start),
        )
        half = Stage(round(block.length / 2, 1), shifted(block.earliest_start, stay // 2))
        blocks.append(
            replace(
                block,
                width=width,
                weight=Decimal(round(float(block.length * width) * rng.uniform(1.2, 1.7), -1)),
                stages=(half,) * (zone == "ER"),
                rotated="no" if zone == "ER" else None,
                leaves_by="transporter" if zone in ("DK", "AC") else None,
            )
        )
    yard = Inputs(
        bays=(
            Bay("Quay", 210, width=46, roads=["back"]),
            Bay("North", 190, width=70, wide=True, roads=["front"]),
            Bay("Head", 110, width=80, crane_capacity=2000, wide=True, roads=["front", "left"]),
        ),
        closures=(
            Closure("Crane base", 90, 102, bay="North", front=58, back=70),
            Closure(
                "Paving",
                70,
                110,
                bay="Head",
                front=50,
                back=80,
                first_day=date(2027, 3, 8),
                last_day=date(2027, 3, 28),
            ),
        ),
        clearance=Decimal(2),
        weekdays_off=(6,),
        country="KR",
        allow_rotation=True,
    )
    counts = zip(yard.yard().bays, (7, 6, 3), (1, 2, 2), strict=True)
    yard = replace(yard, spots=tuple(spot for each in counts for spot in even_spots(*each)))
    # Those begun before the first day stand where a plan of them alone has them.
    begun = [
        replace(b, latest_start=b.earliest_start)
        for b in blocks
        if ordinal(b.earliest_start) < ordinal(FIRST_DAY)
    ]
    plan = megablock.solve(
        Problem(begun, replace(yard.yard(), calendar=Calendar())), iterations=1, workers=1
    ).plan
    standing = [each.block.at(each.place) for each in plan if each.place]
    return replace(yard, blocks=(*standing, *blocks[len(begun) :]))


def korean_workbook(path: Path, blocks: tuple[Block, ...]) -> None:
    """As a planner keeps it: a title, a merged header, dotted dates, other columns and a total."""
    zones = {name: zone for name, zone, *_rest in HULL}
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("블록 목록")
        header = book.add_format(
            {"bold": True, "align": "center", "valign": "vcenter", "border": 1}
        )
        sheet.write(
            "A1",
            "2027년 1분기 메가블록 조립 계획 (합성 데이터, synthetic)",
            book.add_format({"bold": True}),
        )
        for column, text in zip(
            "ABCDHI", ("호선", "블록명", "구역", "길이(m)", "우선순위", "위치(m)"), strict=True
        ):
            sheet.merge_range(f"{column}3:{column}4", text, header)
        sheet.merge_range("E3:G3", "일정", header)
        sheet.write_row("E4", ["착수가능일", "최대 지연착수일", "탑재일"], header)
        for row, b in enumerate(blocks, start=4):
            days = (f"{day:%Y.%m.%d}" for day in (b.earliest_start, b.latest_start, b.finish))
            sheet.write_row(
                row, 0, [b.ship, b.name, zones[b.name], b.length, *days, b.priority, b.position]
            )
        end = len(blocks) + 4
        sheet.write(end, 0, "합계", header)
        sheet.write_formula(end, 3, f"=SUM(D5:D{end})", None, float(sum(b.length for b in blocks)))
        sheet.set_column("A:I", 15)
        book.add_worksheet("작업장").write_row("A1", ["작업장 길이(m)", 400])


def main() -> None:
    folder = ROOT / "sample_data"
    samples = {
        "paper_example": Inputs.of(megablock.read(ROOT / "benchmarks/lists/paper-12.csv", 50)),
        "quarter": Inputs(
            tuple(with_standing(yard_list(90, 19.5, seed=1), {"": 400})), Decimal(400)
        ),
        "year": Inputs(tuple(with_standing(yard_list(365, 19.5, seed=2), {"": 400})), Decimal(400)),
        "three_bays": three_bays(),
        "dockside": dockside(),
    }
    for name, inputs in samples.items():
        note = PAPER if name == "paper_example" else SYNTHETIC
        (folder / f"{name}.xlsx").write_bytes(list_workbook(inputs, note))
        records = block_records(inputs.problem().blocks)
        (folder / f"{name}.csv").write_bytes(csv_bytes(records.headers, records.rows))
    korean_workbook(folder / "quarter_korean.xlsx", samples["quarter"].blocks)


if __name__ == "__main__":
    main()
