"""Whatever else a yard's list carries, the same blocks are read."""

import csv
import io
import random
from dataclasses import replace
from datetime import date, timedelta

import pytest

from megablock import read

HEADERS = [
    ("Hull No", "Block No", "Length (m)", "Start", "Latest start", "Finish", "Priority"),
    ("호선", "블록", "길이", "착수일", "지연착수일", "탑재일", "우선순위"),
    ("호선번호", "블록명", "길이(m)", "계획착수일", None, "계획완료일", None),
    (None, "Block", "Length", "Planned Start", None, "Planned Finish", None),
]


def one_of(*values):
    return lambda rng: rng.choice(values)


def number(low, high):
    return lambda rng: round(rng.uniform(low, high), rng.choice([0, 1]))


def count(low, high):
    return lambda rng: rng.randint(low, high)


def day(rng):
    return date(2026, 9, 1) + timedelta(rng.randint(0, 400))


def code(prefix):
    return lambda rng: f"{prefix}{rng.randint(100, 999)}"


UNRELATED = {
    header: values
    for headers, values in [
        ("P/S;Side;좌우현;P/C/S", one_of("P", "S", "C")),
        ("No;No.;ID;Seq;순번;번호;Item;Rev;Rev.;WBS;Qty;수량", count(1, 40)),
        ("H;H(m);Height;높이;D(m);Depth;Area (m2);면적;LCG;VCG;TCG;Frame No", number(2, 30)),
        ("Weld length (m);용접장;Pipe length;Cable length (m);도장면적", number(50, 900)),
        ("Man-hours;M/H;공수;Budget;Cost;Total Float;Free Slack;인원", count(0, 900)),
        ("Duration;Duration (d);기간;Lead time (d);Original Duration", count(5, 60)),
        ("% Complete;진척률;Progress (%)", count(0, 100)),
        ("S/C;K/L;L/C;D/L;Steel cutting;Launching;Delivery;진수일;인도일;강재절단일", day),
        ("Paint Start;Paint Finish;도장착수일;도장완료일;Start (S/C);Design Finish", day),
        ("Updated;Last modified;수정일;등록일;Drawing date;Date;Baseline Start", day),
        ("Activity ID;Task Name;Name;Drawing No;도면번호;Work order;Predecessors", code("W")),
        (
            "Block type;Type;블록구분;Zone;구역;Ship type;선종;Class;Grade",
            one_of("A", "B", "D", "P"),
        ),
        (
            "Dept;담당부서;Subcontractor;협력사;Remarks;비고;Owner;Crane",
            one_of("조립1부", "G1", ""),
        ),
    ]
    for header in headers.split(";")
}


def own_columns(rng, headers):
    rows = []
    for n in range(rng.randint(1, 8)):
        start = date(2027, 3, 1) + timedelta(rng.randint(0, 60))
        days = [start + timedelta(more) for more in (0, 3, rng.randint(10, 30))]
        rows.append([f"H{n // 3}", f"B{n}", rng.randint(15, 45), *days, rng.randint(20, 60)])
    return [[h, *(row[n] for row in rows)] for n, h in enumerate(headers) if h]


def blocks_of(columns):
    csv.writer(text := io.StringIO()).writerows(zip(*columns, strict=True))
    problem = read(text.getvalue().encode(), 100, on_notice=str)
    return [replace(block, extra=(), man_hours=None) for block in problem.blocks]


def with_others(rng, columns, headers):
    mixed = list(columns)
    for header in headers:
        values = [UNRELATED[header](rng) for _ in columns[0][1:]]
        mixed.insert(rng.randint(0, len(mixed)), [header, *values])
    return mixed


@pytest.mark.parametrize("headers", HEADERS, ids=lambda headers: headers[3])
def test_no_one_unrelated_column_changes_what_is_read(headers):
    rng = random.Random(0)
    for header in UNRELATED:
        columns = own_columns(rng, headers)
        assert blocks_of(with_others(rng, columns, [header])) == blocks_of(columns), header


@pytest.mark.parametrize("headers", HEADERS, ids=lambda headers: headers[3])
def test_nor_do_many_together(headers):
    rng = random.Random(1)
    for _ in range(40):
        columns, others = own_columns(rng, headers), rng.sample(sorted(UNRELATED), 12)
        assert blocks_of(with_others(rng, columns, others)) == blocks_of(columns), others
