import csv
import io
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import megablock
from benchmarks import driving
from benchmarks.bench import references
from megablock.model import _
from megablock.model.language import speaking
from tests.support.lists import SAMPLES

LINES = ".st-key-course .legendtext"


def rows_of(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


@pytest.mark.parametrize("language", ["en", "ko"])
def test_300_blocks_from_upload_through_two_settings_and_a_what_if_to_csv(visit, language):
    listed, planner = (
        references()["quay-300"],
        visit(**{"locale": "ko-KR"} if language == "ko" else {}),
    )
    problem, page = listed.problem(), planner.page
    first = megablock.GAParameters(population=20, generations=5, repeats=2)
    one, two = (
        megablock.solve(problem, method="ga", ga=ga, seed=4)
        for ga in (first, replace(first, mutation=0.1))
    )
    with speaking(language):
        planner.upload(listed.path)
        planner.go(_("Genetic algorithm"))
        for label, value in (("Population", 20), ("Generations", 5), ("Repeats", 2), ("Seed", 4)):
            planner.fill(_(label), value)
        planner.click(_("Run"))
        planner.fill(_("Mutation"), 0.1)
        planner.click(_("Run"))
        names = [_("Run {number}", number=number) for number in (1, 2)]
        expect(page.locator(LINES).filter(has_text=names[0])).to_have_count(1)
        expect(page.locator(LINES).filter(has_text=names[1])).to_have_count(2)
        course = [tuple(map(float, row.values())) for row in rows_of(planner.download(_("Curves")))]
        assert course == list(two.course)

        planner.choose(_("Compare it with"), names[0])
        text = f"{_('Score')}: {one.objective:,} → {two.objective:,}."
        expect(page.get_by_text(text)).to_be_visible()
        planner.choose(_("Look at"), names[0])
        assert megablock.read_plan(planner.download("CSV"), problem) == one.plan
        planner.click(_("Make this the plan"))
        expect(planner.find(_("Take Automatic's plan"))).to_be_visible()

        planner.go(_("What if"))
        block = one.plan.outsourced[2].block
        planner.type_in_table(2, 1, "500")
        expect(planner.cell(_("came in")).first).to_be_attached()
        planner.click(_("Make this the plan"))
        rows = {row["block"]: row for row in rows_of(planner.download("CSV"))}
    assert (rows[block.name]["status"], rows[block.name]["priority"]) == ("in-house", "500")
    changed = problem.with_block(replace(block, priority=500))
    answer = megablock.what_if(
        one, changed, on_gentle=(found := []).append, stop=lambda: bool(found)
    )
    assert {name for name, row in rows.items() if row["status"] == "outsourced"} == {
        each.block.name for each in answer.gentle.after.plan.outsourced
    }


def test_a_run_shows_live_says_how_much_it_ran_and_survives_a_restart(visit, tmp_path):
    port = driving.free_port()
    with driving.server(tmp_path, port) as address:
        planner = visit(at=address)
        page = planner.page
        planner.upload(SAMPLES / "paper_example.xlsx")
        planner.go("Genetic algorithm")
        planner.fill("Generations", 10**8)
        expect(page.get_by_text("hours.")).to_be_visible()
        planner.find("Run").click()
        expect(page.locator(".st-key-live_course").get_by_text("proven optimal")).to_have_count(1)
        expect(page.get_by_text("Best plan so far")).to_be_visible()
        planner.click("Stop")
        page.goto("about:blank")
    with driving.server(tmp_path, port):
        planner.open("genetic_algorithm")
        expect(page.get_by_text("of 1,000,000,000 generations, and finished 0 of")).to_be_visible()
        planner.click("Make this the plan")
        planner.go("Genetic algorithm")
        expect(planner.cell("Run 1 · your plan, cut short")).to_have_count(1)
        planner.click("Delete")
        expect(planner.cell("Run 1")).to_have_count(0)
        planner.click("Undo")
        expect(planner.cell("Run 1")).to_have_count(1)
        page.goto("about:blank")


def test_a_study_the_steps_of_decoding_and_automatics_plan(planner):
    page = planner.page
    planner.upload(SAMPLES / "quarter.xlsx")
    planner.fill("Time limit (s)", 0.5)
    planner.go("Genetic algorithm")
    for label, value in (("Population", 6), ("Generations", 2), ("Repeats", 2)):
        planner.fill(label, value)
    planner.tick("Study of parameters")
    planner.choose("Vary one or two", "Elites")
    expect(page.get_by_text("Elites must be a whole number from 0 to 5")).to_be_visible()
    planner.fill("Elites: values", "0:1:1")
    planner.fill("Mutation: values", "0.1, 0.2")
    planner.click("Run the study")
    expect(page.locator(".heatmap-label")).to_have_count(4)
    best = min(rows_of(planner.download("CSV")), key=lambda row: float(row["mean_error"]))
    planner.click("Use the best setting")
    expect(page.get_by_label("Mutation", exact=True).first).to_have_value(best["mutation"])

    planner.click("Run")
    planner.tick("How it works")
    expect(page.get_by_text("(Figure 7) · score 116")).to_be_visible()
    planner.tick("Your list: the best of Run 1")
    expect(page.get_by_text("After step 3 · Compression days")).to_be_visible()
    planner.tick("Runs")
    planner.choose("Look at", "Automatic")
    automatics = planner.download("CSV")
    planner.choose("Look at", "Run 1")
    planner.click("Make this the plan")
    assert planner.download("CSV") != automatics
    planner.click("Take Automatic's plan")
    assert planner.download("CSV") == automatics
