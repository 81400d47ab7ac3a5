"""The headers and words that planners use. See `Vocabulary` for the notation."""

from megablock.files.records import title
from megablock.files.tables.headers import Vocabulary
from megablock.model.validation import MAX_STAGES

STAGES = range(1, MAX_STAGES + 1)

_BLOCK_NAMES = {
    "ship": "hull hull_no hull_number ship_no ship_number ship_name vessel project_no "
    "project_number ~project 호선 호선번호 호선명 프로젝트번호 ~프로젝트",
    "block": "block_name block_no block_number block_id blk blk_no mega_block ~name ~id $no $i "
    "블록 블록번호 블록명 블럭 블럭번호 블럭명 메가블록 ~이름 $번호",
    "length": "len block_length final_length $l $l_i 길이 블록길이 최종길이",
    "earliest_start": "earliest start start_date start_day earliest_start_date earliest_start_time "
    "planned_start normal_start $a $a_i 착수일 착수일자 착수 착수가능일 착수가능시간 공정투입일 "
    "시작일 착수일가능 착수일최초 착수일정상",
    "latest_start": "latest late_start latest_start_date latest_start_time last_start $b $b_i "
    "지연착수일 최대지연착수일 최대지연착수가능일 최대지연착수가능시간 지연착수 최대지연착수",
    "finish": "finish_date finish_day end end_date due due_date erection erection_date "
    "erection_day planned_finish $d $d_i 완료일 완료일자 완료 완료시간 "
    "종료일 탑재일 반출일 공정반출일",
    "priority": "prio priority_score ~score $p $p_i 우선순위 자체생산우선순위 우선순위점수",
    "position": "pos left_edge $x $x_i 위치",
    "shortest_duration": "min_duration minimum_duration shortest_days 최소공기 최단공기",
    "allowed_compression": "max_compression maximum_compression compression_allowed ~compression "
    "~slack 단축가능일 단축가능일수 최대단축일수 최대공기단축 허용공기단축 "
    "공기단축가능일 ~공기단축",
    "started_on": "실제착수일",
    "rule": "규칙",
    "bay": "bays 베이 정반",
    "width": "breadth 폭 너비",
    "weight": "중량 무게",
    "grows_toward": "grows_towards growth_direction 성장방향",
    **{f"stage{n}_length": f"{n}단계길이 단계{n}길이" for n in STAGES},
    **{f"stage{n}_until": f"{n}단계종료일 단계{n}종료일" for n in STAGES},
}
BLOCK_LIST = Vocabulary(_BLOCK_NAMES, ("block", "length", "earliest_start", "finish"), title=title)

# An exported plan has its own columns first, then any that the list brought along.
PLAN = Vocabulary(
    {
        **{name: words for name, words in _BLOCK_NAMES.items() if name != "allowed_compression"},
        "earliest_start": "착수가능일",
        "start": "start_date $y 착수일",
        "status": "구분 상태",
        "compression": "공기단축",
        "reason": "사유",
    },
    required=("block", "position", "start"),
    leftmost_wins=True,
)

BAYS = Vocabulary(
    {
        "bay": "name 베이 정반 이름",
        "length": "길이",
        "width": "폭 너비",
        "crane_capacity": "crane capacity 크레인 크레인용량",
    },
    required=("bay", "length"),
)
CLOSED = Vocabulary(
    {
        "name": "이름",
        "bay": "베이 정반",
        "from": "left from_position 시작위치",
        "to": "right to_position 끝위치",
        "first_day": "from_day from_date start 시작일",
        "last_day": "to_day to_date end 종료일",
    },
    required=("name", "from", "to"),
)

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
    },
    required=(),
)

IN_OR_OUT = {
    "in-house": "in keep must 자체생산 자체 사내",
    "outsourced": "out outsource 외주",
}
RULES = {**IN_OR_OUT, "": "free auto any 자동"}
DIRECTIONS = {"right": "오른쪽 우 우측", "left": "왼쪽 좌 좌측", "both": "양쪽 양측"}
YES_OR_NO = {"yes": "true 1 예", "no": "false 0 아니요 아니오"}
