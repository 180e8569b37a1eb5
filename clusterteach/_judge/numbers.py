"""The key for a number, a list or a table of numbers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..algorithms.common import Matrix, Vector
from .arithmetic import number_readings, words_after_numbers
from .key import NamedKey
from .typed import in_named_order, tidy

MORE_DIGITS = "If you rounded, give two decimals or three significant digits."
EVEN_MORE_DIGITS = "If you rounded, give more decimals."
NO_ROUNDING = "If you rounded, give the exact number."
CARRIED = "It is close, and may be rounding carried from an earlier step: keep more digits."
NOT_FINITE = "Your answer holds NaN or infinity. Look for a division by zero."


@dataclass(frozen=True)
class Numbers(NamedKey):
    """A number or an array. Two decimals or three significant digits will do.

    Whole numbers must be exact. `within` sets another tolerance, `any_order` frees the order of the
    entries or rows, and `any_sign` the sign of a vector or of each column. With `names` for the
    entries or rows, a slip is located by name, and named values may come in any order. With
    `units`, such as `["km", "kilometres"]`, an answer in any other unit is sent back.
    """

    within: float | None = None  # a wider tolerance, for the outcome of a simulation
    any_order: bool = False  # of the entries, or of the rows of a table
    any_sign: bool = False  # of a vector, or of each column of a table
    units: Sequence[str] = field(default=(), kw_only=True)

    def tolerance(self, target: Any) -> Vector:
        """How far each entry may be off."""
        values = _entries(target)
        largest = max(map(abs, values))
        return np.reshape([self._tolerance(value, largest) for value in values], np.shape(target))

    def _tolerance(self, value: float, largest: float) -> float:
        if self.within is not None:
            return self.within
        carried = min(0.0051, 0.05 * largest)  # for rounding along the way
        if _whole(value):
            return (1e-9 if self._counts else carried) + 1e-12
        rounding = abs(float(f"{value:.3g}") - value)
        if largest > 0.005:  # unless that leaves nothing, two decimals will do
            rounding = max(rounding, abs(round(value, 2) - value))
        usual = max(1.001 * rounding, 0.001 * abs(value), carried) + 1e-12
        return min(usual, 0.5) if self._counts else usual  # a slip of a count may be a fraction

    @cached_property
    def _counts(self) -> bool:
        return np.asarray(self.answer).dtype.kind in "iu"

    @property
    def _wanted(self) -> str:
        if np.size(self.answer) == 1:
            return "one number"
        return f"{' × '.join(map(str, np.shape(self.answer)))} numbers"

    def _read(self, given: Any) -> Vector:
        if isinstance(given, set | frozenset) and self.any_order:
            given = list(given)
        if isinstance(given, str):
            readings = self._from_text(given)
        else:
            readings = [self._from_array(each) for each in self._orders(given)]
        if len(readings) == 1:
            return readings[0]
        return min(readings, key=lambda reading: self._miss(reading, self.answer))

    def _from_text(self, text: str) -> list[Vector]:
        units = [tidy(unit) for unit in self.units]
        expected = [*units, "and", "for", "then", *tidy(" ".join(self.names or [])).split()]
        for word in words_after_numbers(text) if units else []:
            if word not in expected and f"{word}s" not in expected:
                raise ValueError(f'"{word}" is not the unit that the question asks for.')
        readings = number_readings(text, 100, units)
        if np.abs(np.asarray(self.answer)).max() > 1:  # the question may ask for a percentage
            readings += number_readings(text, 1, units)
        if not readings:
            raise ValueError(f"The answer is {self._wanted}, written as in 0.35, 2/3 or √50.")
        fitting = [each for each in readings if len(each) == np.size(self.answer)]
        if not fitting:
            raise ValueError(f"The answer is {self._wanted}, but you gave {len(readings[0])}.")
        tables = [list(np.reshape(each, _rows(self.answer).shape)) for each in fitting]
        ordered = [in_named_order(rows, text, self.names) for rows in tables]
        return [np.reshape(rows, np.shape(self.answer)) for rows in ordered]

    def _from_array(self, given: Any) -> Vector:
        try:
            entries = np.asarray(given, dtype=object)
            values = np.reshape([_number(entry) for entry in entries.flat], entries.shape)
        except (TypeError, ValueError, OverflowError):
            raise ValueError(
                f"The answer is {self._wanted}, but this is not made of numbers."
            ) from None
        if values.squeeze().shape != np.asarray(self.answer).squeeze().shape:
            raise ValueError(f"The answer is {self._wanted}, but yours has shape {values.shape}.")
        return values.reshape(np.shape(self.answer))

    def _miss(self, given: Vector, target: Any) -> float:
        target = np.asarray(target)
        if target.shape != given.shape or not np.isfinite(given).all():
            return np.inf
        return max(self._errors(self._aligned(given, target), target))

    def _errors(self, given: Any, target: Any) -> list[float]:
        """How far off each entry is, as a multiple of its tolerance."""
        values = _entries(target)
        largest = max(map(abs, values))
        errors = []
        for theirs, ours in zip(_entries(given), values):
            error = abs(theirs - ours) / self._tolerance(ours, largest)
            # For 3914.4, both 3914 and 3910 will do. That is no reason to accept 3912.
            if error <= 1 and self.within is None and not _could_be_rounded(theirs, ours):
                error = 2
            errors.append(error)
        return errors

    def _accepts(self, given: Vector, nearest_slip: float) -> bool:
        # With n = 500, dividing by n is within tolerance of dividing by n - 1. Then the closer
        # wins, unless the student's digits are the answer's own.
        miss = self._miss(given, self.answer)
        if miss > 1 or miss <= nearest_slip + 1e-6:
            return miss <= 1
        coarsest = 0.01 if np.abs(given).max() < 10 else np.inf  # 0.3 is read as 0.30
        return self._rounded_to(given, coarsest) > 0

    def _hint(self, given: Vector) -> str:
        if not np.isfinite(given).all():
            return NOT_FINITE
        given = self._aligned(given, self.answer)
        missed = [i for i, error in enumerate(self._errors(given, self.answer)) if error > 1]
        if given.size == 1:
            hint = f"That is too {'large' if np.all(given > self.answer) else 'small'}."
        else:
            matches = given.size - len(missed)
            hint = f"{matches} of the {given.size} numbers match{'es' if matches == 1 else ''}."
            if not self.any_order:
                hint += f" Look again at {self._place(missed[0])}."
        return f"{hint} {self._on_rounding(given, missed)}".strip()

    def _on_rounding(self, given: Vector, missed: list[int]) -> str:
        """Advice, if rounding at the end or on the way could explain the entries that miss."""
        theirs, ours = _entries(given), _entries(self.answer)
        off = [abs(a - b) for a, b in zip(theirs, ours)]
        # Nobody rounds to a single digit before the point, or so hard that little is left.
        unit, size = self._rounded_to(given), max(map(abs, theirs))
        if unit and (unit < 1 or size >= 10 * unit) and max(off) <= 0.15 * size:
            if all(map(_whole, ours)):
                return NO_ROUNDING
            exacting = self.within is not None and self.within < 0.005  # two decimals will not do
            return EVEN_MORE_DIGITS if exacting else MORE_DIGITS
        if self._counts or any(_whole(theirs[i]) and _whole(ours[i]) for i in missed):
            return ""
        largest = max(map(abs, ours))
        if all(off[i] <= min(_carried_error(ours[i]), 0.15 * largest) for i in missed):
            return CARRIED
        return ""

    def _place(self, entry: int) -> str:
        row, column = divmod(entry, _rows(self.answer).shape[1])
        if np.ndim(self.answer) == 1:
            return f"the one for {self.names[row]}" if self.names else f"position {row} (from 0)"
        if self.names:
            return f"the row for {self.names[row]}, column {column} (from 0)"
        return f"position {row}, {column} (from 0)"

    def _rounded_to(self, given: Vector, coarsest: float = np.inf) -> float:
        """The unit of the student's last digit, if the answer rounds to theirs; otherwise 0.

        One unit serves all entries: whoever writes 0.714 does not round 0.667 to 0.7.
        """
        theirs, ours = _entries(self._aligned(given, self.answer)), _entries(self.answer)
        for power in range(6, -7, -1):
            unit = min(10.0**power, coarsest)
            if all(_whole(value / unit) for value in theirs):
                off = max(abs(a - b) for a, b in zip(theirs, ours))
                return unit if off <= 0.500001 * unit else 0
        return 0

    def _aligned(self, given: Vector, target: Any) -> Vector:
        """The student's rows, with the signs and in the order that come closest to the target."""
        if not (self.any_sign or self.any_order):
            return given
        rows, target = _rows(given), _rows(target)
        if self.any_sign:
            rows = rows * np.where((rows * target).sum(axis=0) < 0, -1, 1)
        if not self.any_order:
            return rows
        paired = np.empty_like(rows)
        paired[target[:, 0].argsort(kind="stable")] = rows[rows[:, 0].argsort(kind="stable")]
        if max(self._errors(paired, target)) <= 1:
            return paired
        gaps = np.abs(target[:, None] - rows).sum(axis=2)
        for _ in rows:  # sorting fails, so pair the closest first
            i, j = np.unravel_index(gaps.argmin(), gaps.shape)
            paired[i] = rows[j]
            gaps[i, :] = gaps[:, j] = np.inf
        return paired


def _rows(values: Any) -> Matrix:
    array = np.atleast_1d(np.asarray(values, dtype=float))
    return array.reshape(len(array), -1)


def _entries(values: Any) -> list[float]:
    """Python's own floats, which are quicker than numpy's when there are so few."""
    entries: list[float] = np.asarray(values, dtype=float).ravel().tolist()
    return entries


def _whole(value: float) -> bool:
    return math.isfinite(value) and abs(value - round(value)) < 1e-9


def _could_be_rounded(given: float, exact: float) -> bool:
    """Whether it is within a half, or is what rounding to tens, hundreds and so on gives."""
    off = abs(given - exact)
    units = (10**power for power in range(1, 13))
    return off <= 0.5001 or any(given % unit == 0 and off <= 0.5001 * unit for unit in units)


def _carried_error(value: float) -> float:
    """What rounding to two decimals, or to three digits, can grow to in a step or two."""
    return max(0.015, min(0.03 * abs(value), 0.2), 0.005 * abs(value))


def _number(entry: Any) -> float:
    if isinstance(entry, str):
        for reading in number_readings(entry):
            if len(reading) == 1:
                return float(reading[0])
    return float(entry)
