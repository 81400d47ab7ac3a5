"""Each field of a block, a bay and closed ground, declared once.

The reader, the tables on screen and the exports all work from these declarations.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from megablock.model.block import Block
from megablock.model.language import N_, _

MAX_STAGES = 9
STAGES = range(1, MAX_STAGES + 1)

Kind = Literal[
    "text",
    "names",
    "metres",
    "tonnes",
    "points",
    "money",
    "hours",
    "count",
    "day",
    "choice",
    "flag",
]
AMOUNT_KINDS = ("metres", "tonnes", "points", "money", "hours", "count")


@dataclass(frozen=True)
class Word:
    """One value of a choice: what it is called on screen, and how else planners spell it."""

    title: str
    spellings: str = ""


@dataclass(frozen=True)
class Field:
    """`name` heads its column in a CSV file, and `headers` are its other names in users' files.

    In `headers`, `~` marks a mere hint, `?` a vaguer one and `$` a symbol; those after `|` were
    learned since the first release. `attribute` is where its value is kept, if not under its name;
    a field that is only read, or worked out, is not `kept`.
    """

    name: str
    kind: Kind
    english: str
    headers: str = ""
    words: Mapping[str, Word] = field(default_factory=dict)
    attribute: str = ""
    kept: bool = True
    stage: int = 0

    @property
    def title(self) -> str:
        return _(self.english, n=self.stage) if self.stage else _(self.english)

    @property
    def kept_as(self) -> str:
        return self.attribute or self.name

    def value_in(self, thing: object) -> Any:
        """As one cell of a table; None is a blank."""
        value = getattr(thing, self.kept_as)
        if self.kind == "flag":
            return "yes" if value else None
        return ", ".join(value) or None if self.kind == "names" else None if value == "" else value


def _by_name(*fields: Field) -> dict[str, Field]:
    return {each.name: each for each in fields}


IN_OR_OUT = {
    "in-house": Word(N_("in-house"), "in keep must 자체생산 자체 사내"),
    "outsourced": Word(N_("outsourced"), "out outsource 외주"),
}

YES_OR_NO = {
    "yes": Word(N_("yes"), "y true 1 o 예 네"),
    "no": Word(N_("no"), "n false 0 x 아니요 아니오"),
}
SIDES = {
    "front": Word(N_("front"), "앞 앞쪽 전면"),
    "back": Word(N_("back"), "rear 뒤 뒤쪽 후면"),
    "left": Word(N_("left"), "왼쪽 좌 좌측"),
    "right": Word(N_("right"), "오른쪽 우 우측"),
}

# A yard of rows has no use for these.
WIDE_FIELDS = ("position_across", "rotated", "may_turn", "leaves_by")
WIDE_YARD_FIELDS = ("side_by_side", "roads", "from_across", "to_across")
MAP_FIELDS = ("map_x", "map_y", "map_angle")
FACT_FIELDS = ("state", "started_on", "erected_on", "was_called")
SIDE_FIELDS = (*FACT_FIELDS, "man_hours")  # a plan can be made without them
BLOCK_FIELDS = _by_name(
    Field(
        "ship",
        "text",
        N_("Ship"),
        "hull hull_no hull_number ship_no ship_number ship_name vessel project_no "
        "project_number ~project 호선 호선번호 호선명 프로젝트번호 ~프로젝트",
    ),
    Field(
        "block",
        "text",
        N_("Block"),
        "block_name block_no block_number block_id blk blk_no mega_block ~name ?id $no $i "
        "블록 블록번호 블록명 블럭 블럭번호 블럭명 메가블록 ~이름 $번호 | "
        "~task_name ~activity_name ?activity_id ?task ?activity ?task_code ~작업이름 ~작업명",
        attribute="name",
    ),
    Field(
        "length",
        "metres",
        N_("Length (m)"),
        "len block_length final_length $l $l_i 길이 블록길이 최종길이 | "
        "blk_len blk_length block_len",
    ),
    Field(
        "earliest_start",
        "day",
        N_("Earliest start"),
        "earliest start start_date start_day earliest_start_date earliest_start_time "
        "planned_start normal_start $a $a_i 착수일 착수일자 착수 착수가능일 착수가능시간 "
        "공정투입일 시작일 착수일가능 착수일최초 착수일정상 | "
        "planned_start_date 계획착수일 계획착수 계획시작일",
    ),
    Field(
        "latest_start",
        "day",
        N_("Latest start"),
        "latest late_start latest_start_date latest_start_time last_start $b $b_i "
        "지연착수일 최대지연착수일 최대지연착수가능일 최대지연착수가능시간 지연착수 최대지연착수",
    ),
    Field(
        "finish",
        "day",
        N_("Finish"),
        "finish_date finish_day end end_date due due_date erection erection_date "
        "erection_day planned_finish $d $d_i 완료일 완료일자 완료 완료시간 종료일 탑재일 반출일 "
        "공정반출일 | planned_finish_date 계획완료일 계획완료 계획탑재일 계획종료일",
    ),
    Field(
        "priority",
        "points",
        N_("Priority"),
        "prio priority_score ~score $p $p_i 우선순위 자체생산우선순위 우선순위점수",
    ),
    Field("position", "metres", N_("Position (m)"), "~pos left_edge $x $x_i 위치"),
    Field(
        "position_across",
        "metres",
        N_("Position across (m)"),
        "across_position ~across 폭방향위치 횡방향위치 횡위치",
    ),
    Field("spot", "text", N_("Spot"), "spot_name spot_no 지번 지번명 지번번호 정반지번"),
    Field(
        "rotated",
        "choice",
        N_("Turned"),
        "turned ~rotation 회전 회전여부",
        {
            "no": Word(N_("no"), "n false 0 x 아니요 아니오 불가 회전불가"),
            "yes": Word(N_("yes"), "y true 1 90 o 예 네 회전"),
            "either": Word(N_("either"), "any free allowed 가능 회전가능 자유 무관"),
        },
    ),
    Field(
        "may_turn",
        "choice",
        N_("May be turned"),
        "may_be_turned can_turn can_rotate may_rotate rotatable allow_rotation rotation_allowed "
        "~turn 회전가능 회전가능여부 회전허용",
        {
            "either": Word(N_("yes"), f"yes {YES_OR_NO['yes'].spellings} 가능 허용"),
            "no": Word(N_("no"), f"{YES_OR_NO['no'].spellings} 불가 불가능 금지"),
        },
        kept=False,
    ),
    Field(
        "duration",
        "count",
        N_("Duration (days)"),
        "original_duration planned_duration work_days ~days 공기 기간 계획공기 작업기간 소요일수 "
        "작업일수",
        kept=False,
    ),
    Field(
        "shortest_duration",
        "count",
        N_("Shortest duration (days)"),
        "min_duration minimum_duration shortest_days 최소공기 최단공기",
        kept=False,
    ),
    Field(
        "allowed_compression",
        "count",
        N_("Compression allowed"),
        "max_compression maximum_compression compression_allowed ~compression ~slack "
        "단축가능일 단축가능일수 최대단축일수 최대공기단축 허용공기단축 공기단축가능일 ~공기단축",
        kept=False,
    ),
    Field("started_on", "day", N_("Started on"), "실제착수일 | ~started"),
    Field(
        "erected_on",
        "day",
        N_("Erected on"),
        "실제탑재일 ~erected ~finished_on",
    ),
    Field(
        "state",
        "choice",
        N_("Progress"),
        "진행상태 progress ~status ~block_status ~activity_status ~상태 ~진행 "
        "~진행현황 ~공정상태 ~작업상태",
        {
            "not started": Word(
                N_("not started"), "planned scheduled waiting pending 미착수 대기 예정 계획 착수전"
            ),
            "started": Word(N_("started"), "착수 착수함"),
            "standing": Word(
                N_("still stands"),
                "still_stands in_progress in_work in_yard active ongoing wip 진행 진행중 작업중 "
                "조립중 미반출",
            ),
            "erected": Word(
                N_("erected"), "done complete completed finished lifted 완료 탑재 탑재완료 반출"
            ),
            "cancelled": Word(N_("cancelled"), "canceled cancel deleted 취소 삭제"),
            "contracted": Word(
                N_("contracted out"), "contracted_out subcontracted 외주계약 외주확정 외주발주"
            ),
            "assumed started": Word(N_("assumed started"), "착수추정"),
            "assumed erected": Word(N_("assumed erected"), "탑재추정"),
            "late": Word(N_("late"), "탑재지연"),
            "rule gave way": Word(N_("rule gave way"), "규칙해제"),
        },
    ),
    Field(
        "was_called",
        "text",
        N_("Was called"),
        "이전블록명 ~old_name ~former_name ~previous_name ~renamed_from ~old_block ~구블록명",
    ),
    Field("rule", "choice", N_("Rule"), "규칙", {**IN_OR_OUT, "": Word("", "free auto any 자동")}),
    Field("bay", "names", N_("Bay"), "bays 베이 정반", attribute="bays"),
    Field("width", "metres", N_("Width (m)"), "breadth 폭 너비 | ~bm ~bmm ~wm ~wmm"),
    Field("weight", "tonnes", N_("Weight (t)"), "중량 무게"),
    Field(
        "leaves_by",
        "choice",
        N_("Leaves by"),
        "~transport ~moved_by 반출방법 반출수단 반출장비",
        {
            "crane": Word(N_("crane"), "gc 크레인 골리앗"),
            "transporter": Word(N_("transporter"), "tp spmt 트랜스포터"),
        },
    ),
    Field(
        "grows_toward",
        "choice",
        N_("Grows toward"),
        "grows_towards growth_direction 성장방향",
        {
            "right": Word(N_("right"), "오른쪽 우 우측"),
            "left": Word(N_("left"), "왼쪽 좌 좌측"),
            "both": Word(N_("both"), "양쪽 양측"),
        },
    ),
    Field(
        "outsourcing_cost",
        "money",
        N_("Cost of outsourcing"),
        "cost_of_outsourcing extra_cost_of_outsourcing extra_outsourcing_cost outsource_cost "
        "외주추가비용 외주추가비 추가외주비 외주비용",
    ),
    Field(
        "day_cost",
        "money",
        N_("Cost of a day"),
        "cost_of_a_day cost_of_a_day_of_compression compression_cost compression_cost_per_day "
        "cost_per_day_of_compression 공기단축비용 일당단축비용 1일단축비용 일당공기단축비용",
    ),
    Field(
        "man_hours",
        "hours",
        N_("Man-hours"),
        "작업공수 ~공수 ~시수 ~계획공수 ~예상공수 ~labour_hours ~labor_hours",
    ),
    Field(
        "late_risk",
        "choice",
        N_("Risk of being late"),
        "risk_of_being_late 지연위험",
        {
            "riskier": Word(N_("riskier"), "high risky 높음 위험 상"),
            "safer": Word(N_("safer"), "low safe 낮음 안전 하"),
            "": Word("", "usual normal medium 보통 중"),
        },
    ),
    *(
        Field(f"stage{n}_{part}", kind, title, f"{n}단계{word} 단계{n}{word}", kept=False, stage=n)  # type: ignore[arg-type]
        for n in STAGES
        for part, kind, title, word in (
            ("length", "metres", N_("Stage {n} length (m)"), "길이"),
            ("until", "day", N_("Stage {n} until"), "종료일"),
        )
    ),
)

# What a plan adds to a block's own fields.
PLAN_FIELDS = _by_name(
    Field("start", "day", N_("Start"), "start_date $y 착수일"),
    Field("status", "choice", N_("Status"), "구분 상태", IN_OR_OUT),
    Field("compression", "count", N_("Compression (days)"), "공기단축"),
    Field("decide_by", "day", N_("Decide by"), "외주결정기한"),
    Field("revision", "count", N_("Revision"), "개정번호"),
    Field("plan_cost", "money", N_("Cost in this plan"), "cost_in_this_plan 이계획의비용"),
    Field("listed_finish", "day", N_("Finish in the list"), "finish_in_the_list 목록의탑재일"),
    Field("reason", "text", N_("Reason"), "사유"),
)
FIELDS = BLOCK_FIELDS | PLAN_FIELDS
_FIRST_FIELDS = (
    "ship block length earliest_start latest_start finish priority position shortest_duration "
    "allowed_compression started_on rule bay width weight grows_toward start status compression "
    "reason"
)
# To the first release, a column of such a name was the planner's own, and only carried along.
LATER_FIELDS = {n for n, f in FIELDS.items() if n not in _FIRST_FIELDS.split() and not f.stage}

BAY_FIELDS = _by_name(
    Field("bay", "text", N_("Bay"), "name 베이 정반 이름", attribute="name"),
    Field("length", "metres", N_("Length (m)"), "길이"),
    Field("width", "metres", N_("Width (m)"), "폭 너비"),
    Field("crane_capacity", "tonnes", N_("Crane capacity (t)"), "crane capacity 크레인 크레인용량"),
    Field("side_by_side", "flag", N_("Side by side"), "나란히배치", YES_OR_NO, "wide"),
    Field("roads", "names", N_("Roads"), "road 도로", SIDES),
    Field("map_x", "metres", N_("On the map: x (m)")),
    Field("map_y", "metres", N_("On the map: y (m)")),
    Field("map_angle", "count", N_("On the map: turned (°)")),
)
CLOSURE_FIELDS = _by_name(
    Field("name", "text", N_("Name"), "이름"),
    Field("bay", "text", N_("Bay"), "베이 정반"),
    Field("from", "metres", N_("From (m)"), "left from_position 시작위치", attribute="left"),
    Field("to", "metres", N_("To (m)"), "right to_position 끝위치", attribute="right"),
    Field(
        "from_across", "metres", N_("Across from (m)"), "across_from 폭방향시작", attribute="front"
    ),
    Field("to_across", "metres", N_("Across to (m)"), "across_to 폭방향끝", attribute="back"),
    Field("first_day", "day", N_("First day"), "from_day from_date start 시작일"),
    Field("last_day", "day", N_("Last day"), "to_day to_date end 종료일"),
)


SPOT_FIELDS = {name: each for name, each in CLOSURE_FIELDS.items() if each.kind != "day"} | {
    "name": Field("name", "text", N_("Name"), "spot 이름 지번")
}


def title(name: str) -> str:
    return FIELDS[name].title


def names_of(fields: Mapping[str, Field], *kinds: str) -> list[str]:
    return [name for name, each in fields.items() if each.kind in kinds]


def cells_of(block: Block) -> dict[str, Any]:
    """The block's value for each field that it has. None is a blank."""
    cells = {name: each.value_in(block) for name, each in BLOCK_FIELDS.items() if each.kept}
    if block.grows_toward == "right" and not block.stages:
        cells["grows_toward"] = None
    for number, stage in enumerate(block.stages, start=1):
        cells[f"stage{number}_length"], cells[f"stage{number}_until"] = stage
    return cells


def rows_of(things: Iterable[object], fields: Mapping[str, Field]) -> list[list[Any]]:
    return [[each.value_in(thing) for each in fields.values()] for thing in things]


def fields_in_use(things: Sequence[object], fields: Mapping[str, Field]) -> dict[str, Field]:
    """Of bays or areas: without the fields for wide bays or the map, unless some have a value."""
    unused = {
        name
        for group in (fields.keys() & WIDE_YARD_FIELDS, fields.keys() & MAP_FIELDS)
        if all(fields[name].value_in(thing) is None for thing in things for name in group)
        for name in group
    }
    return {name: each for name, each in fields.items() if name not in unused}
