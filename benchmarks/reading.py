"""Reads 3,000 rows, beside pandas, which only loads the cells: `python -m benchmarks.reading`."""

import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from statistics import median

import pandas as pd

import megablock
from benchmarks.bench import print_table, references, timed
from megablock import Problem
from megablock.exports.csv_files import csv_bytes
from megablock.exports.workbooks import list_workbook
from megablock.model import ordinal, shifted
from megablock.model.inputs import Inputs
from megablock.wording.records import block_records

REPEATS = 5


def with_dates(problem: Problem) -> Problem:
    def day(number: int | date) -> int | date:
        return shifted(date(2027, 1, 4), ordinal(number))

    blocks = (
        replace(
            b,
            earliest_start=day(b.earliest_start),
            latest_start=day(b.latest_start),
            finish=day(b.finish),
        )
        for b in problem.blocks
    )
    return Problem(blocks, problem.yard)


def rows() -> Iterator[Sequence[object]]:
    problem = with_dates(references()["quay-3000"].problem())
    korean = ["블록명;길이(m);착수가능일;지연착수일;탑재일;우선순위;위치"]
    korean += (
        f"{b.name};{b.length},0 m;{b.earliest_start:%Y. %m. %d.};{b.latest_start:%Y. %m. %d.};"
        f"{b.finish:%Y년 %m월 %d일};{b.priority};{'' if b.position is None else b.position}"
        for b in problem.blocks
    )
    records = block_records(problem.blocks)
    files: dict[str, tuple[bytes, Callable[[io.BytesIO], object]]] = {
        "CSV": (csv_bytes(records.headers, records.rows), pd.read_csv),
        "Korean CSV in CP949": (
            "\r\n".join(korean).encode("cp949"),
            partial(pd.read_csv, sep=";", encoding="cp949"),
        ),
        "xlsx": (list_workbook(Inputs.of(problem)), partial(pd.read_excel, engine="openpyxl")),
    }
    for name, (data, peer) in files.items():
        ours, theirs = [], []
        for _repeat in range(REPEATS):
            read, seconds = timed(partial(megablock.read, data, 400, on_notice=str))
            assert read == problem
            ours.append(seconds)
            theirs.append(timed(partial(peer, io.BytesIO(data)))[1])
        yield name, f"{ours[0]:.2f}", f"{median(ours):.2f}", f"{median(theirs):.3f}"


if __name__ == "__main__":
    print_table(["file", "first read (s)", "median (s)", "pandas (s)"], rows())
