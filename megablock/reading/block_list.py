"""The one reader of block lists, for the dashboard, the command line and the API."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from megablock.model import (
    Bay,
    Block,
    Closure,
    Day,
    InputError,
    Number,
    Problem,
    Spot,
    Yard,
    _,
)
from megablock.model.costs import Costs
from megablock.model.faults import pass_on
from megablock.model.inputs import Inputs
from megablock.planning.begun_elsewhere import with_room_for_the_begun
from megablock.reading.account import Account
from megablock.reading.block_file import BlockFile
from megablock.reading.memory import answers_of, recalled
from megablock.reading.tables.days import DateStyle, read_day
from megablock.reading.tables.numbers import DecimalMark
from megablock.reading.tables.opening import Source, open_sheets
from megablock.reading.understanding import Priorities, Understanding
from megablock.reading.yard_sheets import (
    Settings,
    cost_settings,
    settings_of_yard,
)


class Read(NamedTuple):
    inputs: Inputs
    problem: Problem
    notices: list[str]
    file: BlockFile


def read(
    source: Source,
    yard_length: Number | None = None,
    *,
    bays: Iterable[Bay] | None = None,
    closures: Iterable[Closure] | None = None,
    clearance: Number | None = None,
    changeover_days: int | None = None,
    weekdays_off: Iterable[int] | None = None,
    country: str | None = None,
    days_off: Iterable[Day] | None = None,
    compression_cost: Number | None = None,
    least_outsourcing_first: bool | None = None,
    horizon: Day | str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    dates: DateStyle | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
    max_compression: int | str | None = None,
    priorities: Priorities | None = None,
    as_of: Day | str | None = None,
    notice_days: int | None = None,
    short_notice_cost: Number | None = None,
    lateness: str | Iterable[Number] | None = None,
    costs: Costs | None = None,
    allow_rotation: bool | None = None,
    spots: Iterable[Spot] | None = None,
    yard: "Yard | Source | None" = None,
    units: Mapping[str, str] | None = None,
    year: int | None = None,
    pair_rows: str | None = None,
    hours_a_day: Number | None = None,
    both_ends: bool | None = None,
    utc_offset: Number | None = None,
    on_notice: Callable[[str], object] | None = None,
) -> Problem:
    """Reads a block list from a path, bytes, an open file or a DataFrame.

    `InputError` lists all its faults. `priorities` are `worth`, or `rank` if 1 comes first.

    Settings left at None come from `yard`, a `Yard` or a workbook of one, or else from the list's
    own yard sheets. `columns` maps a field to its header, to `Block+P/S` or to `Size#2`,
    and `units` to its unit. The `sheet` "*" is all of them.
    Notices go to `on_notice`, or else are raised as `InputNotice` warnings.
    Give `as_of` for a list to re-plan: blocks that stand in the yard may then overlap on paper.
    """
    given = {k: v for k, v in locals().items() if k not in ("source", "costs", "on_notice")}
    _inputs, problem, notices, _file = read_inputs(
        source, **given | (cost_settings(costs) if costs else {})
    )
    pass_on((n for n in notices if on_notice or not isinstance(n, Account)), on_notice)
    return problem


def read_blocks(source: Source, on_notice: Callable[[str], object]) -> tuple[Block, ...]:
    """Further blocks for a yard that is known already."""
    blocks, notices = BlockFile(open_sheets(source), Understanding()).blocks(None)
    pass_on(notices, on_notice)
    return tuple(blocks)


def read_inputs(
    source: Source, kept: Inputs | None = None, remembered: str = "", **given: Any
) -> Read:
    """The list with its settings: those `given`, else those `kept`, else the workbook's.

    `given` has the fields of `Understanding` and the settings, under the names that `read` has.
    A list with the headers of one that is `remembered` is read as that was.
    """
    answers = {name: given.pop(name, None) for name in vars(Understanding())}
    answers = {name: value for name, value in answers.items() if value is not None}
    understanding, memory = Understanding(**answers), json.loads(remembered or "{}")
    if (length := given.pop("yard_length", None)) is not None:
        if given.get("bays") is not None:
            raise InputError(_("Give either the yard's length or its bays, not both."))
        given["bays"] = length
    for name in ("horizon", "as_of"):
        given[name] = read_day(day) if isinstance(day := given.get(name), str) else day
    wanted = str(given.get("currency") or "").strip().upper()
    expected = wanted or (kept.costs.currency if kept else None)
    sheets = open_sheets(source, understanding.encoding)
    file = BlockFile(sheets, understanding, expected)
    if is_recalled := memory.get("answers") and memory["headers"] == file.headers:
        file = BlockFile(sheets, recalled(memory["answers"], sheets).after(answers), expected)
    own = file.settings() if kept is None else Settings()
    settings = own if kept is None else Settings.of(kept)
    if (yard := given.pop("yard", None)) is not None:
        settings = settings.in_yard(settings_of_yard(yard))
    settings = settings.overruled(**given)
    stated = next(iter(file.currencies), None)
    if stated and wanted and stated != wanted:
        text = _("The list's costs are in {stated}, not {wanted}. Nothing is converted.")
        raise InputError(text.format(stated=stated, wanted=wanted))
    settings = settings.overruled(currency=stated)
    in_money = bool(wanted) or file.money_is_meant(own.overruled(**given), kept)
    blocks, notices = file.blocks(settings.yard(), given["as_of"] is not None, in_money)
    try:
        inputs = settings.inputs(blocks)
        if not in_money:
            inputs = inputs.by_priorities_if_unpriced()
        problem = inputs.problem()
    except InputError as error:
        raise InputError(settings.located(error.faults)) from None
    inputs, freed = with_room_for_the_begun(inputs, problem)
    if freed:
        inputs = inputs if in_money else inputs.by_priorities_if_unpriced()
        problem, notices = inputs.problem(), notices + freed
    if is_recalled:
        options = ", ".join(sorted(memory["answers"].keys() - {"among", "settled"}))
        notices.append(
            _("Read as the last list was, unless you said otherwise: {options}.", options=options)
        )
    if problem.aim.unit.currency and "priority" in file.table.fields:
        notices.append(
            _(
                "Costs are given, so the plan minimises cost, and priorities are not used "
                "(--use-priorities)."
            )
        )
    return Read(inputs, problem, [*notices, *settings.notices, *inputs.notices(problem)], file)


def as_remembered(file: BlockFile, workbook: str = "") -> str:
    """For `Scenario.reading`. `workbook` is the name under which the store has the file itself."""
    return json.dumps({"headers": file.headers, "answers": answers_of(file), "workbook": workbook})
