from playwright.sync_api import expect

from tests.support.lists import SAMPLES

LIST = """ship,block,length,earliest_start,latest_start,finish,priority
H1,A,100,0,0,10,30
H1,B,100,10,14,20,30
H2,C,100,17,23,30,2
"""
PASTE = """(text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    const event = new ClipboardEvent("paste", {clipboardData, bubbles: true});
    document.activeElement.dispatchEvent(event);
}"""


def paste_into_the_table(planner, cells):
    planner.page.get_by_test_id("stDataFrame").first.click(position={"x": 160, "y": 50})
    planner.page.evaluate(PASTE, "".join(f"{cell}\r\n" for cell in cells))


def test_a_pasted_column_lands_on_the_lists_own_rows_or_is_refused(planner, paper):
    page, own = planner.page, [block.priority for block in paper.blocks]
    planner.upload(SAMPLES / "paper_example.xlsx")
    planner.click("Make the plan")
    planner.go("What if")
    paste_into_the_table(planner, own)
    expect(page.get_by_text("Every value is as it was, so nothing changes.")).to_be_visible()
    planner.settle()
    paste_into_the_table(planner, own[3:])
    expect(page.get_by_text("12. Values in the pasted column: 9.")).to_be_visible()
    expect(page.get_by_text("Changed:")).to_have_count(0)
    planner.fill("Paste many at once", "7\t99")
    planner.click("Take these values")
    expect(page.get_by_text("If the priority of 7 is 99, then nothing changes.")).to_be_visible()

    planner.tick("Sweep")
    planner.tick("Priority")
    planner.choose("Blocks", "10 (")
    for label, value in (("From", 8), ("To", 14), ("Step", 1)):
        planner.fill(label, value)
    planner.click("Run the sweep")
    expect(page.get_by_text("Block 10 comes in from 11, and block 12 goes out.")).to_be_visible()
    expect(page.locator(".ytick")).to_contain_text(["10 · now", "12 · now"])


def test_priorities_from_a_file_and_the_table_have_two_answers(with_list, tmp_path):
    (file := tmp_path / "new.csv").write_text("block,priority\nA,31\nZ,4")
    planner = with_list(LIST)
    page = planner.page
    planner.go("What if")
    expect(planner.cell("H2 C")).to_have_count(1)
    expect(planner.cell("H1 A")).to_have_count(0)
    planner.type_in_table(0, 1, "many")
    expect(page.get_by_text("H2 C: 'many' is not a number")).to_be_visible()
    planner.type_in_table(0, 1, "2.5")
    expect(page.get_by_text("Break-even priority: 3 (proven)")).to_be_visible()
    page.locator("input[type=file]").set_input_files(file)
    expect(page.get_by_text("not used: Z")).to_be_visible()
    planner.settle()
    planner.type_in_table(1, 1, "4")
    expect(page.get_by_text("of H2 C is 4, then nothing changes")).to_be_visible()
    planner.click("What would planning afresh give?")
    expect(page.get_by_text("is 4, then H2 C comes in.")).to_be_visible()
    planner.click("Make this the plan")
    expect(planner.figure("Outsourced")).to_have_text("0")


def test_a_blocks_panel_says_what_keep_will_do(with_list):
    rows = [f"S{n},20,{day},{day},{day + 30},50" for n, day in enumerate((0, 0, 0))]
    planner = with_list(
        "\n".join(
            [
                "block,length,earliest_start,latest_start,finish,priority",
                *rows,
                "cheap,40,0,0,30,9",
                "big,40,0,0,30,1",
            ]
        )
    )
    planner.look_for("big")
    expect(
        planner.page.get_by_text("If you press Keep, big comes in and cheap goes out.")
    ).to_be_visible()
    planner.settle()
    planner.click("Keep")
    expect(planner.page.locator(".block.out")).to_have_attribute("data-label", "cheap")
