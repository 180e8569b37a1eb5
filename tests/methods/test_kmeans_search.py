"""Relocation, and the fast routes for many points."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import clusterteach as ct
from clusterteach._canvas.scene import thin
from clusterteach._methods.kmeans import bounds
from clusterteach._stories.kmeans import _shown_changes
from clusterteach.algorithms.kmeans import lloyd, lloyd_relocation, split_in_two
from clusterteach.algorithms.squares import cluster_means, total_ss
from tests.helpers import check_player


def grid_of_groups(side, size):
    rng = np.random.default_rng(0)
    means = 6.0 * np.indices((side, side)).reshape(2, -1).T + rng.uniform(-1, 1, (side**2, 2))
    truth = np.repeat(np.arange(side**2), size)
    return means[truth] + rng.normal(size=(len(truth), 2)), truth


@pytest.mark.parametrize("size", [20, 70])
@pytest.mark.parametrize("seed", range(2))
def test_the_default_finds_many_groups_that_lloyd_misses(seed, size):
    X, truth = grid_of_groups(6, size)
    best = ct.kmeans(X, 36, init=truth).objective
    plain = ct.kmeans(X, 36, algorithm="lloyd", n_starts=5, rng=seed)
    fit = ct.kmeans(X, 36, n_starts=5, rng=seed)
    assert plain.objective > 1.05 * best and fit.objective <= best * (1 + 1e-9)
    *_, last = fit.steps()
    assert_array_equal(last.labels, fit.labels)
    assert_array_equal(last.centers, fit.centers)


def test_a_single_start_keeps_its_local_optimum():
    X, _ = grid_of_groups(6, 20)
    fit, plain = (ct.kmeans(X, 36, algorithm=a, n_starts=1, rng=0) for a in (None, "lloyd"))
    assert fit.algorithm == "lloyd" and fit.objective == plain.objective


def test_relocation_by_hand():
    X = np.array([[0.0], [1], [10], [11], [20], [21]])
    steps = list(lloyd_relocation(X, np.array([[0.0], [1], [15]])))
    at = [step.line for step in steps].index(6)
    assert (steps[at - 1].objective, steps[at].objective) == (101, 101 + 0.5 - 100)
    assert steps[-1].line == 5 and steps[-1].labels.tolist() == [0, 0, 2, 2, 1, 1]


def test_the_gain_of_a_cut_is_the_fall_in_s():
    X = np.random.default_rng(0).exponential(size=(30, 3))
    gain, side = split_in_two(X)
    assert gain == pytest.approx(total_ss(X) - total_ss(X[side]) - total_ss(np.delete(X, side, 0)))


def test_the_player_names_the_clusters_of_a_relocation():
    fit = ct.kmeans([0, 1, 10, 11, 20, 21], 3, algorithm="lloyd-relocation", init=[0, 1, 15])
    scenes = check_player(ct.animate(fit, predict=True)).scenes
    [caption] = [scene.caption for scene in scenes if scene.line == 6]
    assert "cluster 1 into cluster 0" in caption and "side of cluster 2" in caption
    assert "from 101 to 1.5" in caption and "stops" in scenes[-1].caption


def test_thinning_a_long_run_drops_no_relocation(monkeypatch):
    monkeypatch.setattr("clusterteach._stories.kmeans.thin", lambda steps: thin(steps, most=5))
    X, _ = grid_of_groups(4, 10)
    fit = ct.kmeans(X, 16, algorithm="lloyd-relocation-hartigan", init=X[:16])
    lines = [step.line for step, _ in _shown_changes(fit)[0]]
    steps = [step.line for step in fit.steps() if step.line != 7]
    assert len(lines) < len(steps) and lines.count(6) == steps.count(6) > 1


AWKWARD = {
    "plain": lambda X: X,
    "ties": np.round,
    "tiny": lambda X: X * 1e-60,
    "outlier": lambda X: np.vstack([X, [1e7, 0, 0]]),
    "missing": lambda X: np.vstack([X, [1e20, 0, 0], [1e20, 1, 1]]),
    "far apart": lambda X: X + 1e5 * np.sign(X),
}


@pytest.mark.parametrize("k", [2, 12])
@pytest.mark.parametrize("kind", AWKWARD)
def test_bounds_end_where_lloyd_does(kind, k, monkeypatch):
    monkeypatch.setattr(bounds, "BLOCK_ROWS", 250)
    X = AWKWARD[kind](np.random.default_rng(k).normal(size=(600, 3)))
    for start in (X[:k], X[[0] * k], X[:k] * 1e3, X[:k] * 1e30):  # some leave clusters empty
        *_, last = lloyd(X, start)
        end = bounds.bounded_lloyd(bounds.Ruler(X), start)
        assert_array_equal(end.labels, last.labels)
        assert_array_equal(end.centers, cluster_means(X, last.labels))
        assert_allclose(end.objective, last.objective, rtol=1e-12)


def test_one_cluster_of_many_points():
    x = np.arange(40_001)
    assert ct.kmeans(x, 1, n_starts=2).centers.tolist() == [[20_000]]
    assert ct.kmeans(0 * x, 1, n_starts=2).objective == 0
