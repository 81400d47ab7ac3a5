from playwright.sync_api import expect

LIST = """ship,block,length,earliest_start,latest_start,finish,priority,status
H1,A,100,2,4,30,50,not started
H2,B,100,32,33,50,20,not started
"""


def test_a_missed_window_is_asked_about_and_a_ship_is_postponed(with_list):
    planner = with_list(LIST)
    page = planner.page
    planner.go("Re-plan")
    planner.fill("Today", 7)
    planner.click("Go on with the list as it is")
    planner.click("Postpone a block or a ship")
    planner.choose("Block or ship", "H2")
    planner.click("Postpone")
    page.keyboard.press("Escape")
    planner.click("That is what happened: re-plan")
    expect(page.get_by_text("H1 A has not started by its latest start, 4")).to_be_visible()
    expect(page.get_by_text("with 5 days of compression, and erected on 30")).to_be_visible()
    expect(planner.find("4 · Issue it")).to_be_disabled()
    planner.click("Postpone its erection")
    planner.click("On to issuing it")
    planner.click("Issue revision 1")
    planner.go("Decisions")
    for days in ("start 7 to 9, erection 35", "start 39 to 40, erection 57"):
        expect(page.get_by_text(f"Days: {days}")).to_be_visible()


def test_all_can_be_sent_out_and_the_board_asks_before_it_starts_one_late(with_list):
    planner = with_list(LIST.replace("H2,B,100,32,33,50", "H2,B,30,2,3,9").replace("A,100", "A,70"))
    planner.go("Re-plan")
    planner.fill("Today", 7)
    planner.click("Go on with the list as it is")
    planner.click("That is what happened: re-plan")
    planner.click("Send them all out")
    planner.click("On to issuing it")
    planner.click("Make it the plan without issuing")
    planner.look_for("H1 A")
    planner.click("Start it late")
    expect(planner.page.get_by_text("If we start H1 A late, by 9, 1 block fewer")).to_be_visible()
    expect(planner.figure("Outsourced")).to_have_text("2")
    planner.click("Make these changes")
    expect(planner.figure("Compression days")).to_have_text("5")
