"""The topics of practice, in the order of the course."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from . import (
    _agglomerate,
    _binary,
    _comparing,
    _dbscan,
    _diana,
    _dissimilarity,
    _fanny,
    _gap,
    _gower,
    _hdbscan,
    _indices,
    _kmeans,
    _mds,
    _micro_tree,
    _mixture,
    _pam,
    _partitions,
    _pca,
    _silhouette,
    _spectral,
    _stability,
    _standardize,
    _tsne,
)
from ._dice import Dice
from ._problem import Draft


class Topic(NamedTuple):
    chapter: int
    title: str
    attempt: Callable[[Dice], Draft | None]  # tries one throw of the dice


TOPICS = {
    "counting-partitions": Topic(1, "Counting partitions", _partitions.counting),
    "pca": Topic(2, "Principal components of two variables", _pca.components),
    "z-scores": Topic(2, "Z-scores", _standardize.z_scores),
    "lloyd": Topic(3, "Lloyd's algorithm", _kmeans.lloyd),
    "hartigan": Topic(3, "A Hartigan transfer", _kmeans.hartigan),
    "gap": Topic(4, "Choosing K from a gap table", _gap.gap),
    "distances": Topic(5, "Four distances", _dissimilarity.distances),
    "rank-correlations": Topic(5, "Rank correlations", _dissimilarity.rank_correlations),
    "binary": Topic(6, "Binary coefficients", _binary.binary),
    "gower": Topic(6, "Gower's dissimilarity", _gower.mixed),
    "double-centring": Topic(7, "Double centring", _mds.double_centring),
    "rand": Topic(8, "The Rand index and its adjustment", _comparing.rand),
    "pam": Topic(9, "PAM: BUILD and SWAP", _pam.medoids),
    "silhouette": Topic(10, "Silhouettes", _silhouette.silhouettes),
    "calinski-harabasz": Topic(10, "The Calinski–Harabasz index", _indices.variance_ratio),
    "single-linkage": Topic(11, "Single linkage", partial(_agglomerate.merges, "single")),
    "complete-linkage": Topic(11, "Complete linkage", partial(_agglomerate.merges, "complete")),
    "average-linkage": Topic(11, "Average linkage", partial(_agglomerate.merges, "average")),
    "ward": Topic(12, "Ward's method", _agglomerate.ward),
    "diana": Topic(13, "A DIANA split", _diana.splinter),
    "fanny-update": Topic(14, "A FANNY update", _fanny.update),
    "em-step": Topic(14, "An E step and an M step", _mixture.em_step),
    "bic": Topic(14, "Parameters and BIC", _mixture.bic),
    "dbscan": Topic(15, "Core, border and noise", _dbscan.density),
    "micro-clusters": Topic(16, "Merging micro-clusters", _micro_tree.micro_merge),
    "stability": Topic(17, "Stability under resampling", _stability.stability),
    "laplacian": Topic(18, "The Laplacian and two cuts", _spectral.laplacian),
    "reachability": Topic(19, "Mutual reachability and stability", _hdbscan.reachability),
    "perplexity": Topic(20, "Neighbours and perplexity", _tsne.perplexity),
}
# `sheet all` starts with these, so that a seed of the first release keeps its problems' numbers.
FIRST_TOPICS = (
    "pca", "lloyd", "hartigan", "gap", "distances", "rank-correlations", "binary", "gower", "rand",
    "pam", "silhouette", "single-linkage", "complete-linkage", "average-linkage", "ward", "diana",
    "dbscan",
)  # fmt: skip
