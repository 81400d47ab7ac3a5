from playwright.sync_api import expect

import megablock
from tests.support.lists import SAMPLES


def upload(planner, folder, text):
    (path := folder / "list.csv").write_text(text, encoding="utf-8")
    planner.upload(path)


def listed(planner):
    return megablock.read(planner.download("List and yard as Excel"), on_notice=str).blocks


def test_a_bad_cell_is_mended_on_screen(planner, tmp_path):
    planner.open("blocks")
    upload(planner, tmp_path, "block,length,start,finish\nA,20,1,9\nB,2O,1,9\nC,30,1,9")
    expect(planner.cell("⚠ 2O")).to_be_attached()
    planner.type_in_table(0, 1, "25")
    planner.click("Read the mended list")
    expect(
        planner.page.get_by_text("Mended on screen, but not in your file: rows 3")
    ).to_be_visible()
    assert [block.length for block in listed(planner)] == [20, 25, 30]


def test_a_confirmed_mapping_reads_the_next_file_of_its_kind(planner, tmp_path):
    header = "Task Name,Size over all,start,finish,priority\n"
    planner.open("blocks")
    upload(planner, tmp_path, f"{header}A,20,1,9,1\nB,31,1,9,2")
    expect(planner.page.get_by_text("20 · 31")).to_be_visible()
    planner.choose("Column B", "Length")
    planner.choose("Priorities", "Ranks")
    planner.click("That is right")
    expect(planner.page.get_by_text("20 · 31")).to_be_hidden()
    upload(planner, tmp_path, f"{header}X,22,1,9,2\nY,33,1,9,1")
    expect(planner.page.get_by_text("Read with your answers")).to_be_visible()
    assert [(b.length, b.priority) for b in listed(planner)] == [(22, 10), (33, 20)]


def test_a_list_with_no_bays_loads_after_one_with_bays(planner, tmp_path):
    planner.open("blocks")
    planner.upload(SAMPLES / "three_bays.xlsx")
    upload(planner, tmp_path, "block,length,start,finish,position\nA,20,1,9,0\nB,30,1,9,")
    expect(planner.page.get_by_text("2 blocks read")).to_be_visible()
    assert [block.name for block in listed(planner)] == ["A", "B"]
