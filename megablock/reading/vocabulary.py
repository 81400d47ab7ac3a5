"""The headers and words that planners use. Those of a field are in `model.fields`."""

from collections.abc import Mapping

from megablock.model.fields import (
    BAY_FIELDS,
    BLOCK_FIELDS,
    CLOSURE_FIELDS,
    FACT_FIELDS,
    FIELDS,
    Field,
    title,
)
from megablock.reading.tables.headers import Vocabulary


def _headers(fields: Mapping[str, Field]) -> dict[str, str]:
    return {name: each.headers for name, each in fields.items()}


BLOCK_LIST = Vocabulary(
    _headers(BLOCK_FIELDS), ("block", "length", "earliest_start", "finish"), FACT_FIELDS, title
)
# An exported plan has its own columns first, then any that the list brought along.
PLAN = Vocabulary(
    {name: words for name, words in _headers(FIELDS).items() if name != "allowed_compression"}
    | {"earliest_start": "착수가능일"},
    required=("block", "position", "start"),
    leftmost_wins=FIELDS,
)
BAYS = Vocabulary(_headers(BAY_FIELDS), required=("bay", "length"))
CLOSED = Vocabulary(_headers(CLOSURE_FIELDS), required=("name", "from", "to"))

SHEET_NAMES = {
    "Bays": "bay 베이 정반",
    "Closed": "closed_ground closures 사용불가구역 폐쇄구역",
    "Days off": "holidays 휴무일",
    "Yard": "작업장",
}
SETTINGS = Vocabulary(
    {
        "yard_length": "작업장길이",
        "clearance": "이격거리",
        "changeover_days": "changeover 교체일수",
        "weekdays_off": "휴무요일",
        "public_holidays": "country 공휴일",
        "compression_cost": "cost_of_compression 공기단축비용",
        "least_outsourcing_first": "외주최소화우선",
        "notice_days": "notice 외주통보기간 외주통보일수",
        "short_notice_cost": "긴급외주비용",
    },
    required=(),
)

YES_OR_NO = {"yes": "true 1 예", "no": "false 0 아니요 아니오"}
