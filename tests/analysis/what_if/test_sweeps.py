import pytest

from megablock import InputError, sweep
from megablock.analysis.what_if.sweeps import values_from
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
