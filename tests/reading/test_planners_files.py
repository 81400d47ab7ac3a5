"""Synthetic files of the kinds that planners bring. Nearly all hold the same four blocks."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

import megablock
from megablock import InputError
from megablock.reading.understanding import Query

FILES = Path(__file__).parent / "files"
FIRST = ("H11 A10", 32.5, date(2027, 3, 2), date(2027, 3, 24))
WEEKEND = {"weekdays_off": (5, 6)}


def opened(name, **options):
    notices = []
    [path] = FILES.glob(name if "." in name else f"{name}.*")
    return megablock.read(path, 400, on_notice=notices.append, **options), notices


def first(problem):
    block = problem.blocks[0]
    return block.label, block.length, block.earliest_start, block.finish


def each(names, *more):
    return [(name, *more) for name in names.split()]


PLAIN = [
    *each(
        "active_second_sheet bays_prefixed_headers bilingual_ko cjk_dates complete_flag "
        "erection_seq fullwidth_hull grouped_summary_sum_hull hull_in_title_stacked ja_headers "
        "ja_sjis max_row no_year_md nul_padding period_one_cell plan_actual_rows position_frame "
        "reiwa_long reiwa_short same_name_two_hulls size_lbh status_drawing subtotal_ko_yoyak "
        "subtotal_zh_dated summary_sheet_first tapjae_block weld_length yard_sheet_across zh_gbk "
        "zh_headers zh_length_haomi zh_total_row zh_weekday",
        {},
    ),
    *each("dur_hours dur_msp_days dur_msp_q dur_work_days dur_working_bracket", WEEKEND),
    *each("sheet_per_month sheet_per_ship second_sheet_other_header", {"sheet": "*"}),
    ("utc_stamps", {"utc_offset": 9}),
    ("location_bay_no", {"columns": {"position": ""}}),
    ("lookup_zero_position", {"columns": {"position": ""}}),
]


@pytest.mark.parametrize(("name", "options"), PLAIN)
def test_the_four_blocks_are_read(name, options):
    problem, _notices = opened(name, **options)
    assert (len(problem.blocks), first(problem)) == (4, FIRST)
    assert not any(block.standing for block in problem.blocks)


NAMED = [
    *each("grouped_summary grouped_summary_sum two_names", "A10"),
    ("ja_sjis_names", "H11 機関室A10"),
    ("zh_gbk_names", "H11 机舱A10"),
    ("ps_column", "H11 A10 P"),
]


@pytest.mark.parametrize(("name", "label"), NAMED)
def test_names_are_read(name, label):
    problem, _notices = opened(name)
    assert (len(problem.blocks), first(problem)) == (4, (label, *FIRST[1:]))


COSTS = [
    *each(
        "cost_backslash cost_format_million cost_title_unit.csv cost_title_unit.xlsx "
        "cost_title_unit_b cost_title_unit_daycost cost_unit_footnote",
        120_000_000,
        "KRW",
    ),
    *each("cost_format_usd cost_usd_currency_col", 120_000, "USD"),
    ("cost_gbp", 120, "GBP"),
    ("cost_mm_usd", 120_000_000, "USD"),
    ("cost_nok", 120_000, "NOK"),
    ("cost_rmb_ten_thousand", 1_200_000, "CNY"),
    ("cost_sen_yen", 120_000, "JPY"),
    ("cost_sgd_sign", 120, "SGD"),
    ("cost_thousands", 120_000, "KRW"),
    ("cost_yuan_sign", 120_000, "JPY"),
]


@pytest.mark.parametrize(("name", "amount", "currency"), COSTS)
def test_a_unit_of_money_counts_wherever_it_stands(name, amount, currency):
    problem, _notices = opened(name)
    assert (problem.blocks[0].outsourcing_cost, problem.costs.currency) == (amount, currency)


ASKED = [
    *each("revised_dates_runon hidden_col_runon", "변경탑재일"),
    ("revised_dates", "변경 탑재일"),
    ("baseline_forecast", "Forecast"),
    ("hidden_old_column", "(new)"),
    ("finish_and_erec_abbrev", "EREC."),
    ("finish_and_erection", "탑재예정일"),
    ("utc_stamps", "UTC"),
    *each("gongsa", "공사번호"),
    ("sn_hull", "S.No."),
    *each("sheet_per_ship second_sheet_other_header", "H12"),
    ("sheet_per_month", "4월"),
]


@pytest.mark.parametrize(("name", "named"), ASKED)
def test_a_rival_is_asked_about_and_its_first_answer_reads_it(name, named):
    before, notices = opened(name)
    query = next(each for each in notices if isinstance(each, Query) and named in each)
    problem, _notices = opened(name, **next(iter(query.answers.values())))
    assert problem != before
    assert (len(problem.blocks), first(problem)) == (4, FIRST)


MARKS = [
    *each("progress_pct progress_100_actual_start pct_complete complete_flag", "state", "erected"),
    ("sap_delete_flag", "state", "cancelled"),
    ("in_out_column", "rule", "outsourced"),
]


@pytest.mark.parametrize(("name", "field", "value"), MARKS)
def test_marks_are_offered_and_not_applied(name, field, value):
    def marked(problem):
        return sum(getattr(b, field) == value for b in (*problem.blocks, *problem.set_aside))

    problem, notices = opened(name)
    [query] = [each for each in notices if isinstance(each, Query)]
    assert marked(problem) == 0
    assert marked(opened(name, **next(iter(query.answers.values())))[0]) in (1, 2)


TOLD = [
    ("weight_abbrev", "'WT(ton)' could be Weight"),
    ("weight_ko_tapjae", "'블록폭(m)' could be Width"),
    ("weight_two", "'Total weight' could be Weight"),
    ("hull_format", 'format "H"0'),
    ("cost_dash", "must be 0 or more, not -5000000"),
    *each("cost_per_t cost_won_per_t", "a rate for each tonne"),
    ("dollar_under_won", "is in USD, but costs are in KRW"),
    ("one_day_stay", "start and finish on one day"),
]


@pytest.mark.parametrize(("name", "words"), TOLD)
def test_a_notice_names_the_cause(name, words):
    assert words in " ".join(opened(name)[1])


REFUSED = [
    ("cost_currency_col", "several currencies: KRW, USD"),
    *each("location_bay_no lookup_zero_position", "may not be positions"),
    ("html_huge_rowspan", "merged cells span"),
]


@pytest.mark.parametrize(("name", "words"), REFUSED)
def test_a_refusal_names_the_cause(name, words):
    with pytest.raises(InputError, match=words):
        opened(name)


DAYS_OFF = [
    ("calendar_all_days", "2027-03-01 2027-03-06 2027-03-07"),
    ("holidays_cn_makeup", "2027-04-06"),
    ("holidays_per_year_cols", "2026-03-09 2027-03-08"),
    ("holidays_with_entered", "2027-03-08"),
]


@pytest.mark.parametrize(("name", "days"), DAYS_OFF)
def test_only_the_days_marked_off_are_off(name, days):
    assert sorted(map(str, opened(name)[0].yard.calendar.days_off)) == days.split()


VALUES = [
    ("dur_weeks", "finish", date(2027, 3, 23)),
    *each("shortest_equals_duration shortest_inclusive", "latest_start", date(2027, 3, 2)),
    ("shortest_workdays", "latest_start", date(2027, 3, 4)),
    *each("priority_abc priority_seq", "priority", 30),
    ("plan_actual_rows", "started_on", date(2027, 3, 4)),
    *each("html_hidden_text mhtml_charset_unicode", "length", 20),
    ("html_hidden_text", "name", "B1"),
    ("xml_bare_ampersand", "name", "R&D"),
    ("size_lbh", "width", Decimal(20)),
]


@pytest.mark.parametrize(("name", "field", "value"), VALUES)
def test_a_value_is_read(name, field, value):
    options = WEEKEND if name.startswith("shortest") else {}
    assert getattr(opened(name, **options)[0].blocks[0], field) == value


def test_the_currency_that_is_given_settles_a_yen_sign():
    problem, _notices = opened("cost_yuan_sign", costs=megablock.Costs(currency="CNY"))
    assert problem.costs.currency == "CNY"


def test_every_file_has_its_result():
    tables = PLAIN, NAMED, COSTS, ASKED, MARKS, TOLD, REFUSED, DAYS_OFF, VALUES
    tested = {row[0].partition(".")[0] for table in tables for row in table}
    assert {path.stem for path in FILES.iterdir()} == tested
