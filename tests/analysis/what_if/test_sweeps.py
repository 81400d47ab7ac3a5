import pytest

from benchmarks.generate import generate
from megablock import Block, GAParameters, InputError, Problem, Yard, solve, sweep, to_frame
from megablock.analysis.what_if.crossings import crossings
from megablock.analysis.what_if.sweeps import caused_sweep, values_from
from megablock.wording.priority_sweeps import priority_sweep_sentence
from tests.support.lists import key, names


def scores(points):
    return [point.result and point.result.objective for point in points]


def test_the_yards_length(paper_optimum):
    counts = []
    points = sweep(
        paper_optimum,
        "yard-length",
        [53, 40, 50, 51, 52],
        on_progress=lambda *now: counts.append(now),
    )
    assert scores(points) == [None, 143, 153, 157, 159]
    assert "sticks out" in points[0].message
    assert counts[-1] == (5, 5)


def test_a_blocks_priority(paper_optimum):
    points = sweep(paper_optimum, "priority", [5, 10, 11], blocks={key(10)})
    assert [names(point.result.plan.outsourced) for point in points] == [["10"], ["10"], ["12"]]


@pytest.mark.parametrize(
    ("block", "values", "sentence"),
    [
        (10, range(8, 15), "Block 10 comes in from 11, and block 12 goes out."),
        (10, [0, 30], "Block 10 comes in from 30, and block 12 goes out. At 10, as now,"),
        (12, range(8, 15), "Block 12 comes in from 11, and block 10 goes out. At 10, as now,"),
        (10, range(10, 15), "Block 10 comes in from 11, and block 12 goes out."),
        (12, range(6, 11), "Block 12 comes in from 10, and block 10 goes out. At 10, as now,"),
        (10, [20], "At 20, 10 comes in and 12 goes out."),
        (12, [8, 9], "At every value from 8 to 9, 10 comes in and 12 goes out."),
        (10, [2, 8], "From 2 to 8, no block changes sides."),
        (1, [2, 8], "From 2 to 8, no block changes sides."),
    ],
)
def test_it_says_where_a_block_changes_sides_and_who_pays(paper_optimum, block, values, sentence):
    points = sweep(paper_optimum, "priority", values, blocks={key(block)})
    assert priority_sweep_sentence(points).startswith(sentence)


def test_the_blocks_of_a_ship_change_sides_one_after_another():
    own = [Block(f"S{n}", 10, 20 * n, 20 * n, 20 * n + 9, 20, ship="H1") for n in range(3)]
    rivals = [Block(f"R{n}", 10, 20 * n, 20 * n, 20 * n + 9, p) for n, p in enumerate((15, 25, 45))]
    baseline = solve(Problem([*own, *rivals], Yard(10)))
    points = sweep(baseline, "priority", range(10, 60, 10), blocks=own)
    found = [(c.above, names(c.came_in), names(c.went_out)) for c in crossings(points)]
    assert found == [(20, ["S0"], ["R0"]), (30, ["S1"], ["R1"]), (50, ["S2"], ["R2"])]
    assert list(to_frame(points)["went_out"]) == ["H1 S0", "", "R1", "R1", "R1, R2"]
    assert priority_sweep_sentence(points) == (
        "The yard builds 0 of these 3 blocks at 10, and 3 from 50. "
        "At 50, other blocks go out (2): R1, R2. At 10, other blocks come in (1): R0."
    )

    quick = caused_sweep(baseline, range(10, 60, 10), blocks=own)
    assert [point.result.plan for point in quick] == [point.caused.after.plan for point in points]
    one = caused_sweep(baseline, [0, 10, 20], blocks=own[:1])
    assert [point.effect for point in one] == [-5, -5, 0]
    assert priority_sweep_sentence(one) == (
        "Block H1 S0 goes out at 10 or less, and block R0 comes in. Break-even priority: 15."
    )


@pytest.mark.parametrize("count", [1, 3])
def test_from_a_poor_plan_raising_built_blocks_changes_no_side(count):
    poor = solve(generate("quay", 60, 3), method="ga", ga=GAParameters(generations=0, repeats=1))
    built = [each.block for each in poor.plan.in_house[-count:]]
    points = sweep(poor, "priority", [50, 70, 90], blocks=built, effort=0.01)
    assert [point.caused.changes for point in points] == [()] * 3


def test_dearer_compression_trades_days_for_blocks(paper_optimum):
    plans = [point.result.plan for point in sweep(paper_optimum, "compression-cost", [0, 1, 100])]
    assert plans[1].compression_days > plans[2].compression_days == 0
    assert len(plans[1].outsourced) < len(plans[2].outsourced)


def test_stop(paper_optimum):
    assert sweep(paper_optimum, "yard-length", range(50, 90), stop=lambda: True) == []


def test_a_dask_cluster_gives_the_same_points(paper_optimum):
    distributed = pytest.importorskip("distributed", reason="needs the extra 'cluster'")
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        points = sweep(
            paper_optimum, "yard-length", [50, 51, 52], scheduler=cluster.scheduler_address
        )
    assert scores(points) == [143, 153, 157]


def test_values_as_typed():
    assert list(map(str, values_from("0:1:0.5") + values_from("3, 4"))) == [
        "0.0",
        "0.5",
        "1.0",
        "3",
        "4",
    ]
    for text in ("1:2", "2:1:1", "0:1:0", "a", "0:1000000:1"):
        with pytest.raises(InputError):
            values_from(text)


def test_a_block_that_comes_in_beside_the_varied_one_is_named():
    sizes = {"big": (10, 50), "A": (5, 20), "B": (5, 20)}
    blocks = [Block(name, length, 0, 0, 9, worth) for name, (length, worth) in sizes.items()]
    points = caused_sweep(solve(Problem(blocks, Yard(10))), [20, 40], blocks=["A"])
    assert priority_sweep_sentence(points) == (
        "Block A comes in from 40, and block big goes out. Coming in too: B. "
        "Break-even priority: 30."
    )
