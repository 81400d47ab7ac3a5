import io
import re

import openpyxl
import pytest
from playwright.sync_api import expect

import megablock
from megablock.dashboard.frame import PAGES
from tests.support.lists import SAMPLES, sample

LABELS, BUILT = ".barlayer .bartext", ".block:not(.out)"


def test_the_main_job_in_korean_from_a_cp949_file(visit, tmp_path):
    text = "3월 계획\n호선,블록명,길이(m),착수가능일,지연착수일,탑재일,우선순위,비고\n"
    text += "H1,선수,250.5,2027. 3. 2.,2027. 3. 4.,2027년 3월 20일,30,급함\n"
    text += "H2,선수,200,2027. 3. 2.,2027. 3. 4.,2027년 3월 25일,10,\n,,,,,,,\n"
    (path := tmp_path / "목록.csv").write_bytes(text.encode("cp949"))
    planner = visit(locale="ko-KR")
    planner.upload(path)
    planner.click("계획 세우기")
    expect(planner.figure("외주")).to_have_text("1")
    expect(planner.page.locator(LABELS)).to_have_text(["H1선수", "H2선수"])
    assert "선수,H1,in-house" in planner.download("CSV").decode("utf-8-sig")
    headers, first, _second = openpyxl.load_workbook(io.BytesIO(planner.download("Excel")))[
        "일정표"
    ].values
    assert (
        dict(zip(headers, first, strict=True)).items()
        >= {"구분": "자체생산", "비고": "급함"}.items()
    )
    assert "월별 외주" in planner.download("보고서").decode()
    planner.tick("English")
    expect(planner.figure("Outsourced")).to_have_text("1")


def test_one_click_from_a_sample_to_every_view(planner):
    planner.click("The paper's example")
    expect(planner.page.locator(BUILT)).to_have_count(11)
    planner.page.locator(".block.out").click()
    expect(planner.page.get_by_text("Break-even priority: 10 (proven)")).to_be_visible()
    for view in ("Workload", "Schedule"):
        planner.click(view, "tab")
    planner.click("Work out the break-evens")
    expect(planner.cell("proven")).to_have_count(1)
    planner.tick("Show the search")
    planner.go("Compare with the paper's genetic algorithm")
    expect(planner.find("Run")).to_be_enabled()


def test_stop_keeps_the_plan_and_a_change_marks_it_out_of_date(planner):
    planner.upload(SAMPLES / "year.csv")
    planner.fill("Time limit (s)", 600)
    planner.find("Make the plan").click()
    expect(planner.page.get_by_text("Best plan so far").first).to_be_visible()
    planner.find("Blocks and yard", "link").click()
    expect(planner.find("On to the plan")).to_be_visible()
    planner.click("Stop")
    planner.go("Plan")
    expect(planner.page.get_by_text("stopped early")).to_be_visible()
    planner.fill("Yard length (m)", 410)
    expect(planner.page.get_by_text("The plan is out of date")).to_be_visible()


def test_a_bad_file_gives_every_problem_and_keeps_the_list(planner, tmp_path):
    (path := tmp_path / "bad.csv").write_text("block,length,start,finish\nA,5,9,2\nA,**x**,1,2")
    planner.click("The paper's example")
    planner.go("Blocks and yard")
    planner.upload(path)
    for words in ("⚠ 9", "⚠ **x**", "⚠ A", "'**x**' is not a number"):
        expect(planner.cell(words).first).to_be_attached()
    planner.go("Plan")
    expect(planner.figure("Built in-house")).to_have_text("11")
    expect(planner.page.get_by_text("out of date")).to_have_count(0)


def test_a_doubtful_column_is_settled_on_screen(planner):
    planner.click("Paste from Excel")
    planner.page.get_by_role("textbox").fill("block\tlength\tstart\t완료일\t탑재일\nA\t5\t1\t7\t9")
    planner.click("Read the cells")
    expect(planner.page.get_by_text("Several columns could be Finish")).to_be_visible()
    planner.page.keyboard.press("Escape")
    planner.choose("Column E", "Finish")
    planner.click("Make the plan")
    assert b"A,in-house" in (plan := planner.download("CSV"))
    assert b",1,9,5," in plan


def test_successive_edits_in_the_table_all_count(with_list):
    planner = with_list("block,length,start,finish\nA,50,1,9\nB,50,1,9")
    planner.go("Blocks and yard")
    planner.page.get_by_test_id("stDataFrame").click(position={"x": 130, "y": 50})
    planner.page.keyboard.press("ArrowRight")
    for length in ("61", "62"):
        planner.settle()
        planner.page.keyboard.press("Enter")
        planner.page.locator("#portal textarea").fill(length)
        planner.page.keyboard.press("Enter")
    planner.settle()
    edited = megablock.read(planner.download("List and yard as Excel"))
    assert [block.length for block in edited.blocks] == [61, 62]


def test_colours_a_whole_ship_and_the_horizon(with_list):
    rows = (
        "ship,block,length,start,finish,priority\nH1,A,70,0,9,20\nH2,A,70,0,9,10\nH2,B,70,20,29,10"
    )
    planner = with_list(rows)
    planner.page.get_by_label("Colour by").select_option("priority")
    expect(planner.page.locator(".legend > *").first).to_have_text("Priority 10")
    planner.go("What if")
    planner.tick("Change and compare")
    planner.choose("Whole ships", "H2")
    planner.tick("Keep them in-house")
    planner.click("Compare")
    expect(planner.page.get_by_text("If we keep H2 in-house, then H2 A comes in")).to_be_visible()
    planner.go("Plan")
    planner.fill("Plan only up to", 10)
    planner.click("Make the plan")
    expect(planner.page.locator(LABELS)).to_have_text(["H1A", "H2A"])


def test_the_template_is_a_valid_list(planner):
    assert len(megablock.read(planner.download("Template"), 400).blocks) == 2


def test_names_stay_text_in_the_chart_and_the_offline_report(with_list, tmp_path):
    name = "<img src=x>*a*"
    planner = with_list(f"block,length,start,finish\n{name},50,1,9")
    expect(planner.page.locator(LABELS)).to_have_text([name])
    (report := tmp_path / "report.html").write_bytes(planner.download("Report"))
    (floor := tmp_path / "floor.html").write_bytes(planner.download("Look-ahead"))
    planner.page.goto(floor.as_uri())
    expect(planner.page.locator(".day b")).to_have_text([f"▼ {name}", f"▲ {name}"])
    planner.page.goto(report.as_uri())
    expect(planner.page.locator(LABELS)).to_have_text([name] * 2)
    expect(planner.page.get_by_role("cell", name=name)).to_be_visible()


RELEASED_ADDRESSES = {"", "blocks", "edit", "what_if", "replan", "scenarios", "how_it_works"}


@pytest.mark.parametrize("name", sorted(RELEASED_ADDRESSES | set(PAGES) - {"plan"}))
def test_each_page_works_when_opened_first(visit, name):
    page = visit(name).page
    expect(page).to_have_title(f"{PAGES[name or 'plan']} · Megablock")
    expect(page.get_by_role("link", name=re.compile("Scenarios|saved work"))).to_be_visible()


def test_how_it_works_shows_the_papers_figures(visit):
    page = visit("how_it_works").page
    for words in ("(Figure 6)", "(Figure 7) · score 116", "(Figure 5) · score 143"):
        expect(page.get_by_text(words)).to_be_visible()


def test_wide_bays_from_upload_to_csv(planner):
    planner.upload(SAMPLES / "dockside.xlsx")
    planner.fill("Time limit (s)", 1)
    planner.click("Make the plan")
    planner.page.locator(".block.planned").last.focus()
    planner.page.keyboard.press("Enter")
    planner.tick("Type its place")
    planner.choose("Bay", "North")
    planner.fill("Position across (m)", 69)
    planner.click("Place it there")
    expect(planner.page.get_by_text("sticks out of North 190 × 70 m")).to_be_visible()

    head = planner.page.locator(".ground").last.bounding_box()
    assert head["width"] / head["height"] == pytest.approx(110 / 80, rel=0.02)
    problem = sample("dockside")
    plan = megablock.read_plan(planner.download("CSV"), problem)
    assert megablock.check(problem, plan) == []
    assert {each.bay for each in plan.in_house} == {"Quay", "North", "Head"}
