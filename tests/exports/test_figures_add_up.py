"""Each table adds up to the figure that it names, and a figure is the same wherever it shows.

The figures to expect are summed here from the rows of the CSV, and not asked of the product.
"""

import csv
import html
import io
import json
import random
import re
from dataclasses import replace
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

import megablock
from megablock import Bay, Block, Costs, Fact, Problem, Question, Rate, Scenario, Yard, solve
from megablock.exports.writing import export
from megablock.model.language import _, speaking
from megablock.storage.store import Store
from megablock.wording.lead_figures import against_baseline, figures_sentence
from megablock.wording.missed_windows import choice_sentence, other_news_sentence
from megablock.wording.summary import quality
from tests.support.screen import OWNER, Screen

TODAY = date(2027, 1, 1)


def crowded_yard(seed):
    """More ships and months than the first page has rows for, with a wide bay in every other."""
    rng, blocks = random.Random(seed), []
    for number in range(120):
        first = 30 * (number // 6) + rng.randint(0, 9)
        blocks.append(
            Block(
                f"B{number}",
                Decimal(rng.randint(150, 300)) / 10,
                first,
                first + rng.randint(0, 8),
                first + rng.randint(10, 24),
                rng.randint(1, 50),
                ship=f"H{number % 12}",
                width=rng.randint(8, 14),
                weight=Decimal(rng.randint(1000, 4000)) / 10,
            )
        )
    yard = Yard([Bay("Hall", 40, width=24, wide=True)] if seed % 2 else 60)
    costs = Costs(currency="USD", outsourcing=Rate(350, "tonne"), day=rng.choice([900, 2500, None]))
    return Problem(blocks, yard, costs=costs, lateness="typical" if seed % 3 else ())


def after_a_bad_week(seed):
    scenario = Scenario.of(solve(crowded_yard(seed), iterations=3000, workers=1)).issued()
    late = min(scenario.result.plan.in_house, key=lambda each: each.start).block
    facts = [Fact(late.name, "standing", late.ship, leaves_on=late.finish + 25)]
    return scenario.replanned(10, facts, Question(slips={"H3": 5}), iterations=1000)[0].issued()


def number(text):
    return Decimal(re.sub(r"[^\d.]", "", text))


def rows_of(handout):
    return list(csv.DictReader(io.StringIO(export(handout, ".csv").decode("utf-8-sig"))))


def summed(rows):
    out = [row for row in rows if row["status"] == "outsourced"]
    return {
        "Built in-house": len(rows) - len(out),
        "Outsourced": len(out),
        "Outsourced (t)": sum(Decimal(row["weight"]) for row in out),
        "Compression days": sum(int(row["compression"] or 0) for row in rows),
        "Cost": sum(Decimal(row["plan_cost"]) for row in rows),
        "Of which outsourcing": sum(Decimal(row["plan_cost"]) for row in out),
    }


def table_under(page, heading):
    section = page.partition(f"<h2>{heading}</h2>")[2].partition("</section>")[0]
    rows = (re.findall(r"<td.*?>(.*?)</td>", row) for row in section.split("<tr"))
    return [row for row in rows if row]


@pytest.mark.parametrize("seed", range(6))
def test_in_money_after_a_bad_week(seed, run, monkeypatch):
    scenario = after_a_bad_week(seed)
    first, handout = (scenario.handout(each, TODAY) for each in scenario.revisions)
    true, earlier_cost = summed(rows_of(handout)), summed(rows_of(first))["Cost"]
    from_to = f"Cost: ${earlier_cost:,.0f} → ${true['Cost']:,.0f}."

    page = html.unescape(export(handout, ".html").decode().partition("<body>")[2])
    lead = dict(re.findall(r'<dt class="quiet">(.*?)</dt><dd>(.*?)</dd>', page))
    assert {name: number(lead[name]) for name in true} == true
    assert from_to in page
    named = [true[name] for name in ("Outsourced", "Outsourced (t)", "Of which outsourcing")]
    for heading in ("Outsourcing by month", "Outsourcing by ship"):
        *parts, total = ([*map(number, row[1:])] for row in table_under(page, heading))
        assert [*map(sum, zip(*parts, strict=True))] == total == named
    expected = number(re.search(r"Expected cost, if never re-planned</span> (\S+?)<", page)[1])
    assert sum(number(row[-1]) for row in table_under(page, "Blocks at risk")) == pytest.approx(
        expected - true["Cost"], abs=20
    )

    book = openpyxl.load_workbook(io.BytesIO(export(handout, ".xlsx")))
    summary = dict(book["Summary"].values)
    assert {name: Decimal(str(summary[name])) for name in true} == true
    assert summary["Expected cost, if never re-planned"] == expected
    assert from_to in summary["Since the last revision"]
    for sheet in ("By month", "By ship"):
        columns = {
            name: sum(rest) for name, *rest in list(zip(*book[sheet].values, strict=True))[1:]
        }
        columns["Of which outsourcing"] = columns["Cost of outsourcing (USD)"]
        columns["Cost"] = columns["Of which outsourcing"] + columns["Cost of compression (USD)"]
        columns["Built in-house"] = columns["Blocks"] - columns["Outsourced"]
        assert {n: columns[n] for n in true} == pytest.approx({n: float(true[n]) for n in true})

    megablock.save_project(scenario, "yard.json")
    told = json.loads(run("revisions", "--project", "yard.json", "--json")[1])["revisions"][-1]
    keys = "in_house", "outsourced", "compression_days", "cost", "outsourcing_cost"
    assert [told[key] for key in keys] == [v for n, v in true.items() if n != "Outsourced (t)"]
    if scenario.inputs.lateness:
        assert round(told["expected_cost"]) == expected

    Store().save_draft(OWNER, scenario, 0)
    screen = Screen(monkeypatch)
    assert {name: number(text) for name, text in screen.figures().items()} == {
        name: value for name, value in true.items() if name != "Of which outsourcing"
    }
    screen.go("replan")
    screen.click("Go on with the list as it is")
    screen.click("That is what happened")
    for _question in range(10 * screen.can_click("Send it out")):
        if screen.can_click("Send it out"):
            screen.click("Send it out")
    shown, cost = screen.text, screen.figures()["Cost"]
    screen.click("On to issuing it")
    screen.click("Issue revision 3")
    third = screen.work.handout(screen.work.result)
    assert number(cost) == summed(rows_of(third))["Cost"]
    assert f"Cost: ${true['Cost']:,.0f} → {cost}." in shown
    assert against_baseline(third.baseline, third.result) in shown


def tight(**settings):
    """B follows A with no day to spare. It is safe if it waits for C instead, at some cost."""
    a, c = Block("A", 20, 0, 0, 20, 1, position=0), Block("C", 20, 0, 0, 21, 1, position=20)
    blocks = [a, c, Block("B", 20, 20, 20, 40, 1), Block("D", 20, 21, 31, 60, 1)]
    costs = Costs(currency="USD", outsourcing=Rate(100_000), day=1000)
    return Problem(blocks, Yard(40), costs=costs, **settings)


def test_a_week_with_money_and_late_blocks_newly_on_shows_the_cost_and_the_risk_bought_off():
    blocks = [Block("A", 20, 0, 0, 20, 9, position=0), Block("B", 20, 20, 20, 40, 5)]
    blocks.append(Block("SAFE", 20, 35, 35, 50, 4))
    first = Scenario.of(solve(Problem(blocks, Yard(20)))).issued()
    priced = [replace(b, outsourcing_cost=b.priority * 10_000) for b in blocks]
    inputs = replace(
        first.inputs, blocks=tuple(priced), lateness=(1, 1), costs=Costs(currency="USD")
    )
    second = replace(first, inputs=inputs).replanned(7)[0].issued()
    handout = second.handout(second.result, TODAY)
    assert against_baseline(handout.baseline, second.result) == (
        "Cost: $40,000 → $50,000. The earlier plan is valued here as this one is. The changes buy "
        "off risk: late blocks are expected to cost $0 in place of $25,000, and to strand 0.0 "
        "blocks in place of 0.5."
    )
    assert {each.block.name: each.why for each in handout.changes} == {
        "SAFE": "Building it here is worth $40,000.",
        "B": "It makes room for SAFE.",
    }


def test_an_offer_leads_with_the_cost_that_the_board_shows_and_names_the_expected_one():
    result = solve(tight(lateness=(1, 1)), iterations=500)
    answer = megablock.what_if(result, Question(outsource=["D"])).after
    old, new = (f"${each.spending.total:,.0f}" for each in (result, answer))
    said = figures_sentence(result, answer)
    assert said.startswith(f"Cost: {old} → {new}. Expected cost, if never re-planned: $")


def test_an_offer_in_points_scores_both_plans_at_the_new_priorities(paper_optimum):
    answer = megablock.what_if(paper_optimum, Question(priorities={"4": 1000})).after
    assert len(set(re.findall(r"[\d,]+", figures_sentence(paper_optimum, answer)))) == 1


def test_a_missed_windows_card_tells_the_weeks_other_news_apart():
    blocks = [Block("M", 20, 3, 4, 30, 1), Block("X", 20, 50, 50, 60, 1)]
    blocks = [replace(b, outsourcing_cost=c) for b, c in zip(blocks, (270, 450), strict=True)]
    first = Scenario.of(solve(Problem(blocks, Yard(20), costs=Costs(currency="USD", day=2))))
    facts = [Fact("M", "not started"), Fact("X", "contracted")]
    week = first.replanned(7, facts)[1]
    [missed] = megablock.missed_windows(week)
    assert other_news_sentence(missed.block, first.result, week.after).endswith(
        "Cost: $0 → $720. Of that, this block: +$270; the week's other changes: +$450."
    )
    said = {
        choice: choice_sentence(missed.block, week, first.replanned(7, facts, question)[1].after)
        for choice, question in missed.choices.items()
    }
    assert said["send out"] == "It goes out, and it is worth $270. Cost: $720."
    assert said["start late"].endswith("Cost: $458, which is $262 better than if it goes out.")
    assert not any("X" in each for each in said.values())


def test_a_proof_in_money_is_never_rounded_down():
    result = solve(tight())
    result = replace(result, status="feasible", bound=result.objective + 1234)
    assert "$1,240" in quality(result)


@pytest.mark.parametrize(
    ("language", "currency", "cost", "each", "total"),
    [
        ("ko", "KRW", "15115000", "1,511만 5,000원", "6,046만 원"),
        ("en", "USD", "1200.5", "$1,200.50", "$4,802"),
    ],
)
def test_the_first_page_keeps_the_digits_by_which_it_adds_up(language, currency, cost, each, total):
    blocks = [Block("B", 50, 0, 0, 9, 1, ship=f"H{n}", outsourcing_cost=cost) for n in range(4)]
    result = solve(Problem(blocks, Yard(20), costs=Costs(currency=currency)))
    with speaking(language):
        rows = table_under(export(result, ".html").decode(), _("Outsourcing by ship"))
    assert [row[-1] for row in rows] == [*[each] * 4, total]


def test_a_plan_made_in_money_is_set_against_the_one_in_points_at_todays_costs(paper_optimum):
    priced = replace(
        paper_optimum.problem, costs=Costs(currency="USD", outsourcing=Rate(500), day=0)
    )
    assert figures_sentence(paper_optimum, solve(priced)).startswith("Cost: $500 → ")


def test_an_offer_at_a_new_cost_says_what_the_plan_as_it_was_would_cost():
    blocks = [Block(name, 20, 0, 0, 9, 1, outsourcing_cost=c) for name, c in (("A", 70), ("B", 50))]
    result = solve(Problem(blocks, Yard(20), costs=Costs(currency="USD")))
    answer = megablock.what_if(result, Question(priorities={"B": 200})).after
    assert figures_sentence(result, answer) == (
        "Cost: $50 → $70. At the new costs, the plan as it was would cost $200."
    )
