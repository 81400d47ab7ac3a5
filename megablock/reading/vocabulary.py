"""The headers and words that planners use. Those of a field are in `model.fields`."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product

from megablock.model.fields import (
    AMOUNT_KINDS,
    BAY_FIELDS,
    BLOCK_FIELDS,
    CLOSURE_FIELDS,
    FIELDS,
    LATER_FIELDS,
    SIDE_FIELDS,
    SPOT_FIELDS,
    WIDE_FIELDS,
    Field,
    title,
)
from megablock.model.language import LANGUAGES, speaking
from megablock.reading.tables.days import is_day
from megablock.reading.tables.headers import Vocabulary, normal
from megablock.reading.tables.numbers import is_number
from megablock.reading.tables.sheet import BadCell, Cell, as_text

_DAY_WORDS = {
    "earliest_start": "start begin 착수 시작 투입",
    "finish": "finish fin end erection completion 완료 종료 탑재 반출",
}
_PLANNED = "planned plan scheduled sched early target basic bas 계획 예정 목표"
_ACTUAL = "actual act real 실적 실제 실"
_DAY_ENDINGS = "date day dt 일 일자 날짜 예정일 예정"
_NAME_WORDS = {"block": "block blk 블록 블럭", "ship": "hull ship 호선"}
_NAME_ENDINGS = "no num number name code cd id 코드 번호 명"


def _joined(*groups: str) -> str:
    """Every header that has a word of each group, in that order, as hints. '-' is no word."""
    words = product(*(group.split() for group in groups))
    return " ".join("~" + "".join(each).replace("-", "") for each in words)


def _headers(fields: Mapping[str, Field]) -> dict[str, str]:
    return {name: each.headers.replace("|", "") for name, each in fields.items()}


def _with_compounds(headers: dict[str, str]) -> dict[str, str]:
    """Systems put the same few words together in many ways, with spaces or without."""
    endings = f"- {_DAY_ENDINGS}"
    for (name, words), actual in zip(_DAY_WORDS.items(), ("started_on", "erected_on"), strict=True):
        for field, kinds in ((name, f"- {_PLANNED}"), (actual, _ACTUAL)):
            headers[field] += f" {_joined(kinds, words, endings)} {_joined(words, endings, kinds)}"
    headers["latest_start"] += " " + _joined("late latest", "start", _DAY_ENDINGS)
    for name, words in _NAME_WORDS.items():
        headers[name] += " " + _joined(words, _NAME_ENDINGS)
    return headers


def _fitting(name: str, cells: Sequence[Cell], unit: str | None) -> int:
    field = FIELDS[name]
    words = {
        normal(w) for value, word in field.words.items() for w in (value, *word.spellings.split())
    }

    def fits(cell: Cell) -> bool:
        if field.kind == "day":
            return unit in (None, "days", "weeks") and is_day(cell, unit)
        if field.kind in AMOUNT_KINDS:
            return is_number(cell)
        # Of several status columns, `progress` picks the one that speaks of work.
        return not words or name == "state" or normal(as_text(cell)) in words

    return sum(isinstance(cell, BadCell) or fits(cell) for cell in cells)


def is_in_any_language(text: str, words: Callable[[], str]) -> bool:
    for language in LANGUAGES:
        with speaking(language):
            if text == words():
                return True
    return False


def _is_own(name: str, header: str) -> bool:
    """Whether an export would head the field so."""
    header = header.rstrip("*") if name in LATER_FIELDS else header
    return header == name or is_in_any_language(header, lambda: title(name))


BLOCK_LIST = Vocabulary(
    _with_compounds(_headers(BLOCK_FIELDS)),
    required=("block", "length", "earliest_start", "finish"),
    leftmost_wins=(*SIDE_FIELDS, *WIDE_FIELDS, "spot"),
    title=title,
    fitting=_fitting,
    stand_ins={"earliest_start": "duration", "finish": "duration"},
    loose=("earliest_start", "finish"),
)
FIRST_BLOCK_LIST = Vocabulary(
    {n: f.headers.partition("|")[0] for n, f in BLOCK_FIELDS.items() if n not in LATER_FIELDS}, ()
)
# An exported plan has its own columns, then any that the list or a planner has added.
PLAN = Vocabulary(
    {
        name: words
        for name, words in _headers(FIELDS).items()
        if name not in ("allowed_compression", "shortest_duration", "duration", "may_turn")
    }
    | {"earliest_start": "착수가능일"},
    required=("block", "position", "start"),
    leftmost_wins=FIELDS,
    title=title,
    fitting=_fitting,
    is_own=_is_own,
)
BAYS = Vocabulary(_headers(BAY_FIELDS), required=("bay", "length"))
CLOSED = Vocabulary(_headers(CLOSURE_FIELDS), required=("name", "from", "to"))
SPOTS = Vocabulary(_headers(SPOT_FIELDS), required=("name", "from", "to"))
DAYS_OFF = Vocabulary(
    {"last_day": "end to until end_date to_date 종료일 종료 까지 끝", "days": "duration 일수 기간"},
    (),
)

SHEET_NAMES = {
    "Bays": "bay 베이 정반",
    "Closed": "closed_ground closures 사용불가구역 폐쇄구역",
    "Days off": "holidays 휴무일",
    "Spots": "지번",
    "Yard": "작업장",
}
SETTINGS = Vocabulary(
    {
        "yard_length": "작업장길이",
        "clearance": "이격거리",
        "changeover_days": "changeover 교체일수",
        "allow_rotation": "회전허용 블록회전허용",
        "weekdays_off": "휴무요일",
        "public_holidays": "country 공휴일",
        "compression_cost": "cost_of_compression 공기단축비용",
        "least_outsourcing_first": "외주최소화우선",
        "notice_days": "notice 외주통보기간 외주통보일수",
        "short_notice_cost": "긴급외주비용",
        "lateness": "지연분포",
        "currency": "통화",
        "outsourcing_cost": "외주추가비용",
        "day_cost": "일당단축비용",
        "use_costs": "비용사용",
    },
    required=(),
)
