"""Turn whatever the user passes as X into a checked table of numbers with its names."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..algorithms.common import Indices, Points, Vector
from .arguments import cluster_count, listed, warn, whole_number
from .identifiers import doubt_identifiers
from .types import Data

LARGEST_VALUE, SMALLEST_VALUE = 1e100, 1e-100  # beyond these, sums of squares overflow or vanish
SWAMPING = 1e8  # beside a number so many times larger, a square is lost to rounding
MOST_DENSE_CELLS = 100_000_000  # cells of a sparse matrix that are filled in unasked


@dataclass(frozen=True, eq=False)
class Table:
    """A read-only copy of the user's numbers, and the names that results and plots carry on."""

    values: Points
    rows: pd.Index
    columns: pd.Index
    units: Mapping[Any, str]
    named: bool  # it came as a DataFrame, so tables of results go back as DataFrames

    def __len__(self) -> int:
        return len(self.values)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.values.flags.writeable = False  # numpy forgets this in a copy

    @property
    def row_names(self) -> list[str]:
        return [str(row) for row in self.rows]

    @property
    def has_row_names(self) -> bool:
        return not pd.api.types.is_integer_dtype(self.rows)

    def axis_label(self, j: int) -> str:
        """Column j's name with its unit: 'waiting (min)'."""
        unit = self.units.get(self.columns[j])
        return f"{self.columns[j]} ({unit})" if unit else str(self.columns[j])

    def like(self, values: NDArray[Any], *, rows: Any = None, columns: Any = None) -> Data:
        """A copy of `values`: a DataFrame if the user gave one, otherwise an array."""
        if not self.named:
            return np.array(values)
        frame = pd.DataFrame(
            np.array(values),
            index=self.rows if rows is None else rows,
            columns=self.columns if columns is None else columns,
        )
        if columns is None:
            frame.attrs["units"] = dict(self.units)
        return frame

    def cluster_count(self, k: Any, *, name: str = "k", least: int = 1) -> int:
        """Check k against the number of distinct rows."""
        distinct = len(np.unique(self.values[:1000, 0]))  # a lower bound that usually settles it
        if whole_number(k, name, least=least) > distinct:
            distinct = distinct_rows(self)
        return cluster_count(k, distinct, name=name, least=least)


def distinct_rows(table: Table) -> int:
    return len(np.unique(table.values + 0.0, axis=0))  # adding 0 turns -0 into 0


def some_rows(table: Table, rows: Indices | slice) -> Table:
    return replace(table, values=table.values[rows], rows=table.rows[rows])


def same_names(a: pd.Index, b: pd.Index) -> bool:
    """Whether these are the same names, each once, in whatever order."""
    return a.is_unique and len(a) == len(b) and set(a) == set(b)


def origin_of(values: Points) -> Vector:
    """Where to measure from, so that sums keep their digits: each column's end nearest to 0.

    That is 0 itself if the column has both signs. The mean will not do: subtracting a mean of
    1e19 makes 0, 1 and 10 equal.
    """
    some = values[:: 1 + len(values) // 1000]  # a thousand rows are enough
    return np.clip(0, some.min(axis=0), some.max(axis=0))


def has_names(X: Data) -> bool:
    """Whether X names its columns, as an array does not."""
    return isinstance(X, pd.DataFrame | pd.Series | dict) or _is_polars(X)


def as_frame(X: Data, *, name: str = "X") -> pd.DataFrame:
    """X as a DataFrame of any column types, with at least one row and one column."""
    if isinstance(X, str | PathLike):
        raise ValueError(
            f"{name} is the text {str(X)!r}, not data. Load it first, with "
            "ct.read_table(path) or ct.datasets.load(name)."
        )
    if hasattr(X, "condensed"):
        raise ValueError(
            f"{name} is a Dissimilarity, but this needs the variables themselves. Use a method "
            "for dissimilarities (ct.pam, ct.agglomerate), or get coordinates from ct.mds."
        )
    if _is_polars(X):
        X = _from_polars(X)
    frame = pd.DataFrame(X) if has_names(X) else _grid(X, name)
    if isinstance(X, pd.DataFrame):
        frame.attrs = X.attrs
    if frame.size == 0:
        rows, columns = frame.shape
        raise ValueError(f"{name} is empty ({rows} rows, {columns} columns). Pass some data.")
    return frame


def as_table(X: Data, *, name: str = "X", missing: bool = False, least_rows: int = 1) -> Table:
    """Check that X is a table of finite numbers; with `missing`, NaN is allowed."""
    if isinstance(X, Table):
        table = X
    else:
        frame = as_frame(X, name=name)
        values = _numbers(frame, name)
        values.flags.writeable = False
        named = has_names(X)
        table = Table(values, frame.index, frame.columns, dict(frame.attrs.get("units", {})), named)
        _check_size_of_values(table, name)
        if name == "X":  # the data itself, and not centres, a start or a matrix that we asked for
            if named:
                doubt_identifiers(frame)
            _doubt_square(values)
    if not missing and np.isnan(table.values).any():
        raise ValueError(
            f"{name} has missing values {_where(table, np.isnan(table.values))}. Drop those rows "
            "(X.dropna()), fill them in, or use ct.gower, which leaves them out pair by pair."
        )
    if len(table) < least_rows:
        raise ValueError(f"This needs at least {least_rows} rows, but {name} has {len(table)}.")
    return table


def _is_polars(X: Data) -> bool:
    return not isinstance(X, pd.DataFrame) and hasattr(X, "to_dict") and hasattr(X, "columns")


def _from_polars(X: Data) -> pd.DataFrame:
    frame = pd.DataFrame(X.to_dict(as_series=False))  # its to_pandas() would need pyarrow
    for column, kind in getattr(X, "schema", {}).items():
        if type(kind).__name__ == "Enum":
            frame[column] = pd.Categorical(frame[column], list(kind.categories), ordered=True)
    return frame


def _grid(X: Data, name: str) -> pd.DataFrame:
    if hasattr(X, "toarray"):
        if np.prod(X.shape, dtype=float) > MOST_DENSE_CELLS:
            raise ValueError(
                f"{name} is a sparse matrix of shape {X.shape}, and the methods here need every "
                f"cell. Keep fewer columns, or pass {name}.toarray() if you have the memory."
            )
        X = X.toarray()
    if isinstance(X, np.ma.MaskedArray):
        X = np.ma.filled(X.astype(float), np.nan)
    try:
        array = np.asarray(X)
    except ValueError:
        raise ValueError(f"The rows of {name} differ in length. Give each the same.") from None
    if array.ndim not in (1, 2):
        got = f"an array of shape {array.shape}" if array.ndim else f"a {type(X).__name__}"
        raise ValueError(f"{name} must be a DataFrame, a 2-D array or a list of rows, not {got}.")
    if array.dtype.kind in "US":  # numpy turns the numbers beside a word into text as well
        array = np.asarray(X, dtype=object)
    array = array[:, None] if array.ndim == 1 else array
    columns = [f"x{j + 1}" for j in range(array.shape[1])]
    return pd.DataFrame(array, columns=columns, copy=False).infer_objects()


def _numbers(frame: pd.DataFrame, name: str) -> Points:
    other = [j for j, dtype in enumerate(frame.dtypes) if dtype.kind not in "biuf"]
    text = [frame.columns[j] for j in other if not _holds_numbers(frame.iloc[:, j])]
    if text:
        raise ValueError(
            f"{name} has columns that are not numeric: {listed(text)}. Keep the numeric ones "
            "(X.select_dtypes('number')), or use ct.gower, which takes mixed types."
        )
    if other:
        frame = frame.astype(object).where(frame.notna(), np.nan)
    return np.array(frame.to_numpy(dtype=float, na_value=np.nan), order="C")


def _holds_numbers(column: pd.Series) -> bool:
    kinds = {"integer", "floating", "mixed-integer-float", "boolean", "decimal", "empty"}
    return pd.api.types.infer_dtype(column, skipna=True) in kinds


def _check_size_of_values(table: Table, name: str) -> None:
    largest = max(np.fmax.reduce(table.values, axis=None), -np.fmin.reduce(table.values, axis=None))
    if np.isinf(largest):
        raise ValueError(
            f"{name} has infinite values {_where(table, np.isinf(table.values))}. Correct or drop "
            "those rows; a division by zero or the logarithm of 0 is the usual cause."
        )
    if largest > LARGEST_VALUE or 0 < largest < SMALLEST_VALUE:
        raise ValueError(
            f"The values of {name} are of size {largest:.0e}, too extreme to square safely. "
            "Change the unit, so that they are nearer 1."
        )
    if largest > SWAMPING:
        _warn_if_swamped(table)


def _warn_if_swamped(table: Table) -> None:
    """Look for huge values, such as 1e20 for "missing", beside which all the others are alike."""
    for j, column in enumerate(table.values.T):
        sizes = np.abs(np.nan_to_num(column))
        huge = sizes > max(sizes.max() / SWAMPING, SWAMPING)
        others = column[~huge & ~np.isnan(column)]
        if huge.any() and len(others) and 0 < SWAMPING * np.ptp(others) < sizes[huge].min():
            warn(
                f"The value {column[sizes.argmax()]:g} swamps column {listed(table.columns[[j]])} "
                f"(row {listed(table.rows[huge])}): beside it, the differences among the others "
                "are lost to rounding, so the result may be wrong. If it is a code for 'missing', "
                "replace it by NaN or drop those rows."
            )
            return


def _where(table: Table, bad: NDArray[np.bool_]) -> str:
    columns, rows = table.columns[bad.any(axis=0)], table.rows[bad.any(axis=1)]
    return f"in column {listed(columns)} (row {listed(rows)})"


def _doubt_square(values: Points) -> None:
    if _looks_like_distances(values):
        warn(
            "X is square and symmetric with a zero diagonal, like a matrix of distances, but its "
            "rows are being treated as observations. If it holds distances, wrap it: "
            "ct.Dissimilarity(X)."
        )
    elif _looks_like_correlations(values):
        warn(
            "X is square and symmetric with 1 on its diagonal, like a matrix of correlations or "
            "similarities, but its rows are being treated as observations. To make "
            "dissimilarities of it, pass ct.Dissimilarity(1 - X)."
        )


def _looks_like_correlations(values: Points) -> bool:
    if values.shape[0] != values.shape[1] or np.array_equal(values, np.eye(len(values))):
        return False  # the identity is as likely to be categories, coded as 0 and 1
    return bool(values.min() >= -1 - 1e-6 and _looks_like_distances(1 - values))


def _looks_like_distances(values: Points) -> bool:
    n, p = values.shape
    if n != p or n < 3 or not values.max() > 0 or values.min() < -1e-6 * values.max():
        return False
    slack = 1e-6 * values.max()
    return bool(values.diagonal().max() <= slack and np.abs(values - values.T).max() <= slack)
