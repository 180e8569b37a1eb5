"""Does EM get as high as mclust's? Every model with k to 9, on ten of R's data sets.

    python benchmarks/likelihoods.py [SEED ...]

Prints the fits whose log-likelihood is more than 0.5 below mclust's, and those that collapse
where mclust's do not. Needs Rscript with the packages mclust, cluster and MASS.
"""

import subprocess
import sys
import warnings
from io import StringIO

import numpy as np
import pandas as pd

import clusterteach as ct

SETS = [
    "faithful", "iris[, 1:4]", "USArrests", "swiss", "trees", "cluster::ruspini", "MASS::geyser",
    "banknote[, -1]", "diabetes[, -1]", "thyroid[, -1]",
]  # fmt: skip


def from_r(table):
    script = f"suppressMessages(library(mclust)); write.csv({table}, row.names = FALSE)"
    return pd.read_csv(StringIO(subprocess.check_output(["Rscript", "-e", script], text=True)))


def shortfalls(X, theirs, seed):
    """Each fit is run to its end, which those in the table of `select_mixture` are not."""
    fits = ct.select_mixture(X, 9, rng=seed).fits
    for model in theirs:
        for k, (fit, bic) in enumerate(zip(fits[model], theirs[model]), start=1):
            if not np.isnan(bic) and not fit.bic >= bic - 1:
                how = "collapses" if fit.degenerate else f"{(fit.bic - bic) / 2:.1f}"
                yield f"{model} {k} {how}"


if __name__ == "__main__":
    warnings.simplefilter("ignore", ct.DataWarning)
    for name in SETS:
        X, theirs = from_r(name), from_r(f"mclustBIC({name}, verbose = FALSE)[, ]")
        for seed in map(int, sys.argv[1:] or "012"):
            found = ", ".join(shortfalls(X, theirs, seed)) or "none"
            print(f"{name}, seed {seed}, {theirs.count().sum()} fits: {found}", flush=True)
