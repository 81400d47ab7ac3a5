from playwright.sync_api import expect

LIST = """ship,block,length,earliest_start,latest_start,finish,priority,position,weight
H1,A,50,0,0,10,50,0,400
H2,B,50,10,10,20,50,,500
H2,C,50,0,0,15,10,,100
"""


def test_see_the_risk_mark_a_ship_and_plan_for_it(with_list):
    planner = with_list(LIST)
    page = planner.page
    page.get_by_label("Colour by").select_option("risk")
    expect(page.locator(".legend")).to_contain_text("30–50%")
    expect(page.locator(".legend")).to_contain_text("Typical: 42% of blocks leave late")
    planner.look_for("B")
    expect(page.locator(".st-key-panel")).to_contain_text("Days to spare: 0 (H1 A)")
    planner.fill("Time limit (s)", 1)
    planner.click("Late blocks", "tab")
    expect(page.get_by_text("Expected score, if never re-planned: 89")).to_be_visible()
    planner.click("Mark a ship")
    planner.tick("more often")
    planner.click("Mark its blocks")
    page.keyboard.press("Escape")
    expect(page.get_by_text("Expected score, if never re-planned: 76.8")).to_be_visible()
    planner.click("Compare with a plan that allows for late blocks")
    expect(page.get_by_text("costs 10 points on paper, and even so saves 23.2")).to_be_visible()
    planner.click("Take the plan that allows for late blocks")
    expect(planner.figure("Expected stranded blocks in the next eight weeks")).to_have_text("0.0")
    expect(page.get_by_label("Allow for late blocks", exact=True)).to_be_checked()
    expect(page.get_by_text("out of date")).to_have_count(0)


def test_rates_turn_the_plan_to_money_and_a_limit_is_flagged(with_list):
    planner = with_list(LIST.replace("10,10,20", "9,9,20"))
    planner.go("Blocks and yard")
    planner.click("Costs", "tab")
    planner.fill("Outsourcing costs more by", "30만원")
    expect(planner.page.get_by_label("Outsourcing costs more by")).to_have_value("₩300,000")
    planner.go("Plan")
    planner.click("Make the plan")
    expect(planner.figure("Cost")).to_have_text("₩30,000,000")
    expect(planner.page.get_by_text("Planned by costs, not priorities")).to_be_visible()
    assert planner.page.locator(".board").bounding_box()["y"] < 768 / 3
    planner.look_for("C")
    expect(planner.page.locator(".st-key-panel")).to_contain_text("Break-even cost: ₩150,000,000")
    planner.click("Workload", "tab")
    planner.fill("Tonnes lifted off a day: limit", 450)
    expect(planner.page.get_by_text("over a limit: 1.")).to_be_visible()
    assert "Over a limit" in planner.download("Report").decode()
