from playwright.sync_api import expect

LIST = """ship,block,length,earliest_start,latest_start,finish,priority
H1,A,100,0,0,10,30
H1,B,100,10,14,20,30
H2,C,100,17,23,30,2
"""


def test_several_changes_at_once_survive_a_refresh_and_go_out_of_date(with_list, tmp_path):
    (more := tmp_path / "more.csv").write_text(f"{LIST.splitlines()[0]}\nH3,D,50,40,40,50,7")
    planner = with_list(LIST)
    page = planner.page
    planner.go("What if")
    planner.tick("Change and compare")
    planner.choose("Whole ships", "H2")
    planner.tick("Let them slip")
    planner.click("And other blocks too")
    planner.choose("Blocks", "H1 A")
    planner.tick("Cancel them")
    planner.tick("Close some ground")
    planner.fill("To (m)", 5)
    planner.fill("First day", 10)
    planner.fill("Last day", 11)
    planner.tick("Add a ship from a file")
    page.locator("input[type=file]").set_input_files(more)
    expect(page.get_by_text("we add H3")).to_be_visible()
    planner.click("Compare")
    planner.click("What would planning afresh give?")
    sentence = page.get_by_text(
        "If we cancel H1 A, and there is a slip of 7 days on H2, and we add H3 (1 block), and we "
        "close 0-5 m, 10 .. 11, then H2 C comes in."
    )
    outdated = page.get_by_text("Out of date")
    planner.open("what_if")
    expect(sentence).to_be_visible()
    expect(outdated).to_have_count(0)
    planner.click("Look harder")
    planner.fill("Yard length (m)", 120)
    expect(outdated).to_be_visible()
    planner.click("Make this the plan")
    expect(planner.figure("Compression days")).to_have_text("2")
    expect(page.get_by_text("out of date")).to_have_count(0)


def test_the_length_needed(with_list):
    planner = with_list(LIST.replace("17,23", "17,17"))
    page = planner.page
    planner.go("What if")
    planner.tick("How long a yard?")
    planner.click("Find the length")
    expect(page.get_by_text("nothing, it is enough to make the yard 100 m longer")).to_be_visible()


def test_a_click_on_the_curve_opens_the_plan(with_list):
    planner = with_list(LIST)
    planner.go("What if")
    planner.tick("Close calls")
    planner.click("Find the close calls")
    expect(planner.page.get_by_text("H2 C: its priority is 2, and above 3 it")).to_be_visible()
    planner.tick("Blocks or compression?")
    planner.click("Draw the curve")
    planner.page.locator(".scatterlayer .point").nth(1).click(force=True)
    planner.click("Make this the plan")
    expect(planner.figure("Compression days")).to_have_text("3")


def test_the_gain_with_no_change_is_shown_apart_and_can_be_taken(with_list):
    planner = with_list(LIST)
    planner.look_for("H1 A")
    planner.click("Send out")
    planner.go("Decisions")
    planner.click("Lift")
    planner.go("What if")
    planner.tick("Change and compare")
    planner.fill("Yard length (m)", 101)
    planner.click("Compare")
    expect(planner.page.get_by_text("The change itself gains about 0 points")).to_be_visible()
    expect(planner.page.get_by_text("101 m long, then nothing changes")).to_be_visible()
    expect(planner.page.get_by_text("can gain 30 points by changing")).to_be_visible()
    planner.click("Take that gain")
    planner.go("Plan")
    expect(planner.figure("Outsourced")).to_have_text("1")
