"""Time clusterteach beside R, scikit-learn, SciPy and kmedoids, on the same data.

    python benchmarks/peers.py [NAME ...]

A name, such as kmeans-large or mds-classical, picks one group of rows; --help lists them. Prints
Markdown rows. A time is the least wall time of several runs (of one, for the longest), imports
apart, with each library's own choice of threads. Needs the dev extra, and Rscript with the
packages cluster and mclust.
"""

import argparse
import os
import pickle
import subprocess
import sys
import warnings
from collections import namedtuple
from functools import partial
from tempfile import NamedTemporaryFile
from time import perf_counter

import kmedoids
import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.sparse.linalg import eigsh
from scipy.spatial.distance import pdist, squareform
from sklearn.cluster import HDBSCAN, KMeans
from sklearn.manifold import MDS, trustworthiness
from sklearn.metrics import adjusted_rand_score, silhouette_samples

import clusterteach as ct

os.environ["CLUSTERTEACH_PROGRESS"] = "0"
SPACINGS = {"overlapping": 1.2, "separate": 4}  # the spread of the means; that of a group is 1


def timed(work, runs=5):
    seconds = []
    for _ in range(runs):
        start, result = perf_counter(), work()
        seconds.append(perf_counter() - start)
    return min(seconds), result


def timed_in_turns(ours, theirs, turns, runs=3):
    """Both times and results. In turns, a slow spell of the machine falls on both alike."""
    both = [(timed(ours, runs), timed(theirs, runs)) for _ in range(turns)]
    return [min(side, key=lambda run: run[0]) for side in zip(*both)]


def timed_in_r(X, call, numbers, runs=3, package="cluster"):
    """The time of an R call on the matrix X, and some numbers from its result r."""
    with NamedTemporaryFile(suffix=".txt") as file:
        np.savetxt(file.name, X)
        script = (
            f"suppressMessages(library({package})); options(warn = -1);"
            f"X <- as.matrix(read.table('{file.name}'));"
            f"t <- min(replicate({runs}, {{set.seed(1); system.time(r <<- {call})[[3]]}}));"
            f"cat(t, {numbers})"
        )
        seconds, *values = map(float, subprocess.check_output(["Rscript", "-e", script]).split())
    return seconds, np.array(values)


ALONE = """
import pickle, re, sys, time
{imports}
X, seconds = pickle.load(sys.stdin.buffer), []
for _ in range({runs}):
    start, result = time.perf_counter(), {call}
    seconds.append(time.perf_counter() - start)
peak = re.search(r"VmHWM:\\s*(\\d+) kB", open("/proc/self/status").read())[1]
pickle.dump((min(seconds), 1024 * int(peak) / 1e6, result), sys.stdout.buffer)
"""
Run = namedtuple("Run", "seconds megabytes result")


def alone(X, imports, call, runs=1):
    """Make a call on X in a process of its own, whose peak memory Linux records."""
    script = ALONE.format(imports=imports, call=call, runs=runs)
    output = subprocess.check_output([sys.executable, "-c", script], input=pickle.dumps(X))
    return Run(*pickle.loads(output))


def report_alone(work, ours, peer, theirs, quality):
    memory = f"peak memory {ours.megabytes:.0f} MB against {theirs.megabytes:.0f} MB"
    report(work, ours.seconds, peer, theirs.seconds, f"{memory}; {quality}")


def report(work, ours, peer, theirs, result):
    row = f"| {work} | {ours:.3g} s | {peer} {theirs:.3g} s | {ours / theirs:.2f} | {result} |"
    print(row, flush=True)


def scaled(name):
    return ct.standardize(ct.datasets.load(name).select_dtypes("number")).to_numpy()


def groups(n, p=5, apart=1.2):
    rng = np.random.default_rng(0)
    truth = rng.integers(10, size=n)
    return apart * rng.normal(size=(10, p))[truth] + rng.normal(size=(n, p)), truth


def gap():
    X = scaled("geyser")
    ours, fit = timed(lambda: ct.gap(X, 10, n_refs=100, n_starts=100, rng=0), runs=3)
    call = "clusGap(X, kmeans, 10, B = 100, d.power = 2, nstart = 100, verbose = FALSE)"
    theirs, gaps = timed_in_r(X, call, "r$Tab[, 'gap']", runs=3)
    errors = np.abs(fit.table.gap - gaps) / (fit.table.se * np.sqrt(2 / 100))
    result = f"gaps differ by at most {errors.max():.1f} standard errors of the difference"
    report("`gap`, geyser, k to 10, 100 references, 100 starts", ours, "R", theirs, result)


def kmeans():
    for name, k in [("geyser", 3), ("geyser", 8), ("olive", 3), ("olive", 9)]:
        X = scaled(name)
        peer = KMeans(k, n_init=100, random_state=0)
        (ours, fit), (theirs, _) = timed_in_turns(
            partial(ct.kmeans, X, k, n_starts=100, rng=0), partial(peer.fit, X), turns=5
        )
        result = f"objective {fit.objective:.3f} against {peer.inertia_:.3f}"
        report(f"`kmeans`, {name}, k = {k}, 100 starts", ours, "scikit-learn", theirs, result)


def kmeans_large():
    """From the same start, both until no point changes cluster."""
    for n, turns, runs in [(100_000, 8, 4), (1_000_000, 2, 1)]:
        for kind, apart in SPACINGS.items():
            X, _ = groups(n, 10, apart)
            peer = KMeans(10, init=X[:10], n_init=1, tol=0, max_iter=10_000)
            (ours, fit), (theirs, _) = timed_in_turns(
                partial(ct.kmeans, X, 10, init=X[:10]), partial(peer.fit, X), turns, runs
            )
            work = f"`kmeans`, {n:,} x 10, {kind} groups, k = 10, the same start"
            report(work, ours, "scikit-learn", theirs, objectives(fit, peer))


def kmeans_default():
    """scikit-learn keeps its own defaults: greedy starts, and a stop when centres barely move."""
    for n in (20_000, 100_000):
        for kind, apart in SPACINGS.items():
            X, _ = groups(n, 10, apart)
            peer = KMeans(10, n_init=50, random_state=0)
            (ours, fit), (theirs, _) = timed_in_turns(
                partial(ct.kmeans, X, 10, rng=0), partial(peer.fit, X), turns=4, runs=1
            )
            work = f"`kmeans`, {n:,} x 10, {kind} groups, k = 10, 50 starts"
            report(work, ours, "scikit-learn", theirs, objectives(fit, peer))


def objectives(fit, peer):
    if np.isclose(fit.objective, peer.inertia_, rtol=1e-9):
        return "the same objective"
    return f"objective {fit.objective:,.2f} against {peer.inertia_:,.2f}"


def select_mixture():
    """On large data; components.py has R's data sets."""
    X = groups(2000, 10)[0]
    ours, fit = timed(partial(ct.select_mixture, X), runs=1)
    call = "mclustBIC(X, verbose = FALSE)"
    theirs, [bic] = timed_in_r(X, call, "max(r, na.rm = TRUE)", 1, "mclust")
    result = f"best BIC {fit.best.bic:.1f} against {bic:.1f}"
    report("`select_mixture`, 2,000 x 10, 14 models, k to 9", ours, "mclust", theirs, result)


def hdbscan():
    X, _ = groups(5000, apart=SPACINGS["separate"])
    ours, fit = timed(lambda: ct.hdbscan(X, min_size=5), runs=3)
    theirs, peer = timed(lambda: HDBSCAN(min_cluster_size=5, copy=True).fit(X), runs=3)
    report("`hdbscan`, n = 5,000", ours, "scikit-learn", theirs, agreement(fit, peer))


def spectral():
    X, truth = groups(10_000, 10)
    ours, theirs = (
        alone(X, "from clusterteach import spectral", "spectral(X, 10, rng=0).labels", runs=3),
        alone(
            X,
            "from sklearn.cluster import SpectralClustering",
            "SpectralClustering(10, affinity='nearest_neighbors', eigen_solver='lobpcg', "
            "random_state=0).fit_predict(X)",
            runs=3,
        ),
    )
    scores = [adjusted_rand_score(truth, run.result) for run in (ours, theirs)]
    quality = "adjusted Rand index with the truth {:.3f} against {:.3f}".format(*scores)
    report_alone("`spectral`, 10,000 x 10, k = 10", ours, "scikit-learn's lobpcg", theirs, quality)


def tsne():
    """Each with its defaults: we make 650 rounds, and scikit-learn 1,000."""
    digits = ct.datasets.load("digits").drop(columns="digit").to_numpy(dtype=float)
    for X in (digits, groups(5000, 64)[0]):
        imports = "from sklearn.manifold import TSNE"
        ours = alone(X, f"{imports}; from clusterteach import tsne", "tsne(X, rng=0).coordinates")
        theirs = alone(X, imports, "TSNE(random_state=0).fit_transform(X)")
        scores = [trustworthiness(X, run.result, n_neighbors=12) for run in (ours, theirs)]
        quality = "trustworthiness {:.3f} against {:.3f}".format(*scores)
        report_alone(f"`tsne`, {len(X):,} x 64", ours, "scikit-learn", theirs, quality)


def agreement(fit, peer):
    return f"adjusted Rand index {adjusted_rand_score(fit.labels, peer.labels_):.3f} between them"


def pam():
    X, _ = groups(2000)
    ours, fit = timed(lambda: ct.pam(X, 10))
    peers = {
        "R": timed_in_r(X, "pam(X, 10)", "r$id.med - 1", runs=1),
        "R, `pamonce = 3`": timed_in_r(X, "pam(X, 10, pamonce = 3)", "r$id.med - 1"),
        "kmedoids": timed(
            lambda: kmedoids.fastpam1(squareform(pdist(X)), 10, init="build").medoids
        ),
    }
    for peer, (theirs, medoids) in peers.items():
        result = "the same medoids" if set(medoids) == set(fit.medoids) else "other medoids"
        report("`pam`, n = 2,000, k = 10", ours, peer, theirs, result)


def agglomerate():
    X, _ = groups(5000)
    for method in ("single", "average", "ward"):
        ours, tree = timed(lambda method=method: ct.agglomerate(X, method), runs=3)
        theirs, peer = timed(lambda method=method: linkage(X, method), runs=3)
        result = "the same heights" if np.allclose(tree.heights, peer[:, 2]) else "other heights"
        report(f"`agglomerate`, {method}, n = 5,000", ours, "SciPy", theirs, result)


def silhouette():
    X, labels = groups(5000)
    ours, fit = timed(lambda: ct.silhouette(X, labels))
    theirs, widths = timed(lambda: silhouette_samples(X, labels))
    result = "the same widths" if np.allclose(fit.widths, widths) else "other widths"
    report("`silhouette`, n = 5,000", ours, "scikit-learn", theirs, result)


def mds():
    d = ct.dissimilarity(ct.datasets.load("veronica"), "jaccard")
    ours, fit = timed(lambda: ct.mds(d))
    with warnings.catch_warnings(action="ignore"):
        peer = MDS(2, metric="precomputed", init="classical_mds", n_init=1)
        theirs, points = timed(lambda: peer.fit_transform(d.matrix.copy()))
    stress = np.sqrt(np.sum((pdist(points) - d.condensed) ** 2) / np.sum(d.condensed**2))
    result = f"stress {fit.stress:.4f} against {stress:.4f}"
    report("`mds`, veronica, classical start", ours, "scikit-learn", theirs, result)


def mds_classical():
    X, _ = groups(5000, 10)
    ours, fit = timed(lambda: ct.mds(X, method="classical"), runs=2)
    theirs, points = timed(lambda: top_eigenvectors(X), runs=2)
    result = "the same map" if np.allclose(pdist(points), fit.distances) else "another map"
    report("`mds`, classical, n = 5,000", ours, "`eigsh`", theirs, result)


def top_eigenvectors(X):
    inner = squareform(pdist(X, "sqeuclidean") / -2)
    inner -= inner.mean(axis=0)
    inner -= inner.mean(axis=1, keepdims=True)
    values, vectors = eigsh(inner, 2, which="LA")
    return vectors * np.sqrt(values)


GROUPS = [
    gap, kmeans, kmeans_large, kmeans_default, pam, agglomerate, silhouette, mds, mds_classical,
    select_mixture, hdbscan, spectral, tsne,
]  # fmt: skip

if __name__ == "__main__":
    every = {work.__name__.replace("_", "-"): work for work in GROUPS}
    parser = argparse.ArgumentParser(description="Time clusterteach beside other software.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(every))
    names = parser.parse_args().names or list(every)
    if unknown := [name for name in names if name not in every]:
        parser.error(f"no rows are called {unknown[0]}; choose from {', '.join(every)}")
    print("| work | clusterteach | peer | ours / peer | result |\n|---|--:|--:|--:|---|")
    for name in names:
        every[name]()
