"""An issued revision keeps the expected figures that its release gave, though no file holds them.

They are worked out whenever a revision is opened, so these values pin the rules for late blocks.
late_v5.json was written by the release 7621372, which also gave the values. It is never written
again. Its synthetic yard has a row and a wide bay, clearance, weekends and closed ground, and its
blocks grow, are marked safer or riskier, and leave early.
"""

from pathlib import Path

import pytest

import megablock as mb
from megablock.planning.handout import Handout
from tests.released.support import march

# The score on paper, the expected score, the cost on paper, the expected cost, and the blocks
# that are expected to be stranded.
AS_RELEASED = {
    "On paper": (227, 163.822542, None, None, 1.3919),
    "Typical lateness": (212, 178.532542, None, None, 0.6719),
    "In money": (189_500, 179_691, 62_500, 72_309, 0.22),
    "Our own spread": (189_800, 185_250, 62_200, 66_750, 0.1),
}


def figures(revision, risk):
    spent, expected = revision.spending, risk.expected_objective
    costs = (spent.total, revision.figure(expected)) if spent else (None, None)
    return revision.objective, expected, *costs, risk.expected_stranded


@pytest.mark.parametrize("risk_of", [mb.risk, lambda revision: Handout.of(revision).risk])
def test_revisions_keep_their_expected_figures_when_saved_again_and_planned_on(tmp_path, risk_of):
    opened = mb.open_project(Path(__file__).parent / "late_v5.json")
    later = opened.assuming((1, 1)).replanned(march(29), iterations=200)[0].issued()
    mb.save_project(later, tmp_path / "yard.json")
    for work in (opened, mb.open_project(tmp_path / "yard.json")):
        issued = work.revisions[: len(AS_RELEASED)]
        assert {each.revision.note: figures(each, risk_of(each)) for each in issued} == AS_RELEASED


def test_it_is_still_up_to_date_though_a_growing_block_has_left_early():
    assert not mb.open_project(Path(__file__).parent / "late_v5.json").out_of_date


def test_a_week_with_no_news_is_not_searched():
    stored = mb.open_project(Path(__file__).parent / "late_v5.json")
    week = stored.replanned(stored.inputs.as_of, on_progress=pytest.fail)[1]
    assert week.changes == ()
