"""Problems on dissimilarities. Each function returns None if the dice gave unsuitable numbers."""

from itertools import combinations
from typing import Any

import numpy as np
import scipy

from .._methods.dissimilarity import dissimilarity
from ._dice import Dice
from ._problem import Draft, ask
from ._writing import bullets, frac, num, plus, table, term


def distances(dice: Dice) -> Draft | None:
    x, y = dice.integers(-3, 9, 4), dice.integers(-3, 9, 4)
    gaps, sizes = np.abs(x - y), np.abs(x) + np.abs(y)
    if not (gaps.all() and (x > y).any() and (x < y).any()):
        return None
    manhattan, euclidean, chebyshev, canberra = (
        between(x, y, metric) for metric in ("manhattan", "euclidean", "chebyshev", "canberra")
    )
    parts = [
        ask("Find their Manhattan distance.", manhattan, {
            "Differences of opposite sign have cancelled. Add their sizes.": abs(sum(x - y)),
            "You averaged the differences. The distance is their sum.": manhattan / 4,
            "You dropped a value's minus sign before you subtracted.": sum(abs(abs(x) - abs(y))),
        }),
        ask("Find their Euclidean distance.", euclidean, {
            "That is the squared distance. Take the root.": euclidean**2,
            "Square the differences before you add them.": manhattan**0.5,
        }),
        ask("Find their Chebyshev (maximum) distance.", chebyshev, {
            "A negative difference counts by its size.": max(x - y),
            "A negative difference counts by its size too.": max(y - x),
        }),
        ask("Find their Canberra distance.", canberra, {
            "Divide each difference by its own two values, then add.": gaps.sum() / sizes.sum(),
            "You averaged the terms. The distance is their sum.": canberra / 4,
        }),
    ]  # fmt: skip
    rows = [["$x_v - y_v$", *(x - y)], [r"$\lvert x_v \rvert + \lvert y_v \rvert$", *sizes]]
    working = [
        "All four start from the differences. Canberra also needs the sizes of the values.",
        table(["variable $v$", 1, 2, 3, 4], rows),
        bullets([
            f"Manhattan adds the sizes of the differences: ${plus(gaps)} = {num(manhattan)}$.",
            rf"Euclid adds their squares, and takes the root: $\sqrt{{{plus(gaps**2)}}} = "
            rf"\sqrt{{{sum(gaps**2)}}} = {num(euclidean)}$.",
            f"Chebyshev takes the largest size, ${num(chebyshev)}$.",
            r"Canberra divides each by $\lvert x_v \rvert + \lvert y_v \rvert$, and adds: "
            f"${plus(map(frac, gaps, sizes))} = {num(canberra)}$.",
        ]),
    ]  # fmt: skip
    given = ["Two objects are measured on four variables.", pair_table(x, y)]
    terms = ask("The four terms of the Canberra distance.", gaps / sizes, names=_variables(4))
    return Draft(given, parts, working, {"terms": terms})


def rank_correlations(dice: Dice) -> Draft | None:
    x, y = (np.array(dice.sample(range(1, 40), 5)) for _ in "xy")
    pairs = list(combinations(range(5), 2))
    against = [f"({v + 1}, {w + 1})" for v, w in pairs if (x[v] - x[w]) * (y[v] - y[w]) < 0]
    if len(against) in (0, 10):
        return None
    rho, tau, pearson = (1 - between(x, y, name) for name in ("spearman", "kendall", "pearson"))
    in_x, in_y = scipy.stats.rankdata([x, y], axis=1)
    shifts = in_x - in_y
    parts = [
        ask("Find Spearman's correlation of $x$ and $y$.", rho, {
            "That is Pearson's correlation of the values. Rank them first.": pearson,
            "That is the dissimilarity 1 − r, and not r.": 1 - rho,
            "The sign is wrong. Rank both rows in the same direction.": -rho,
            "Square the differences of the ranks.": 1 - 6 * sum(abs(shifts)) / 120,
        }),
        ask("Find Kendall's correlation.", tau, {
            "That is the share of concordant pairs. Subtract the discordant.": (1 + tau) / 2,
            "That is Spearman's correlation. Kendall counts pairs of variables.": rho,
            "The sign is wrong: it is concordant minus discordant.": -tau,
            "That is what one pair too few among the discordant gives.": tau + 0.2,
            "That is what one pair too many among the discordant gives.": tau - 0.2,
        }),
        ask("Turn Spearman's correlation $r$ into the dissimilarity $(1 - r)/2$.", (1 - rho) / 2, {
            "That is 1 − r. Halve it.": 1 - rho,
            "Mind the sign of r.": (1 + rho) / 2,
        }),
    ]  # fmt: skip
    ranks = [["rank in $x$", *in_x], ["rank in $y$", *in_y], ["difference", *shifts]]
    working = [
        "Rank each row from its smallest value to its largest.",
        table(["variable", *range(1, 6)], ranks),
        "With $p = 5$ variables and no ties, their correlation follows from the differences:",
        rf"$$r = 1 - \frac{{6 \, ({plus(shifts**2)})}}{{p \, (p^2 - 1)}} = "
        f"1 - {frac(6 * sum(shifts**2), 120)} = {num(rho)} .$$",
        "A pair of variables is discordant if $x$ and $y$ put it in opposite orders. Of the 10 "
        f"pairs that holds for {len(against)}: {', '.join(against)}. The rest are concordant, so "
        rf"$\tau = ({10 - len(against)} - {len(against)})/10 = {num(tau)}$.",
        f"The dissimilarity is $(1 - {term(rho)})/2 = {num((1 - rho) / 2)}$.",
    ]
    given = ["Two objects are measured on five variables.", pair_table(x, y)]
    steps = {
        "shifts": ask("The squared differences of the ranks.", shifts**2, names=_variables(5)),
        "discordant": ask("The number of discordant pairs.", len(against)),
    }
    return Draft(given, parts, working, steps)


def _variables(count: int) -> list[str]:
    return [f"variable {v + 1}" for v in range(count)]


def between(x: Any, y: Any, metric: str) -> float:
    """The dissimilarity of two rows."""
    return float(dissimilarity([x, y], metric).condensed[0])


def pair_table(x: Any, y: Any, column: str = "variable") -> str:
    """The two rows, as the problem shows them."""
    return table([column, *range(1, len(x) + 1)], [["$x$", *x], ["$y$", *y]])
