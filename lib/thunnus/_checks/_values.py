"""Checks of numbers, arrays and options."""

import inspect
import warnings
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from numbers import Real
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from thunnus._types import FloatArray, Seed
from thunnus.errors import InputError, ThunnusWarning

T = TypeVar("T")
_PACKAGE = str(Path(__file__).parents[1])


def listing(items: Iterable[object], most: int = 6) -> str:
    """The first few items, for a message."""
    words = [f"{item:g}" if isinstance(item, float) else str(item) for item in items]
    more = f" and {len(words) - most} more" if len(words) > most else ""
    return ", ".join(words[:most]) + more


def warn(message: str, category: type[ThunnusWarning]) -> None:
    """Warn from the caller's own line, however deep in the library the cause was found."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def is_number(value: Any) -> bool:
    """Whether a value is stored as a number, and not as text or as true or false."""
    return isinstance(value, Real) and not isinstance(value, bool)


def _written(value: float) -> str:
    """A number with enough digits to tell it from a bound that it has just passed."""
    return f"{value:,.0f}" if 1e5 <= abs(value) < 1e15 and value % 1 == 0 else f"{value:.12g}"


def _place(values: Any, shape: tuple[int, ...], flat: int) -> str:
    if not shape:
        return ""
    position = [int(i) for i in np.unravel_index(flat, shape)]
    if isinstance(values, pd.DataFrame | pd.Series):
        row = f"{values.index.name or 'row'} {values.index[position[0]]}"
        if isinstance(values, pd.Series):
            return f" at {row}"
        return f" in column '{values.columns[position[1]]}' at {row}"
    return f" at position {listing(position)}"


def _floats(name: str, values: Any) -> FloatArray:
    if values is None:
        raise InputError(f"{name} is None. Give a number.")
    try:
        if isinstance(values, pd.DataFrame | pd.Series):
            return np.array(values.to_numpy(dtype=float, na_value=np.nan))
        return np.array(values, dtype=float)
    except (TypeError, ValueError):
        cells = np.empty(0)
    with suppress(ValueError):  # tables of unequal shapes have no cells to name
        cells = np.array(values, dtype=object)
    for flat, cell in enumerate(cells.flat):
        try:
            float(cell)
        except (TypeError, ValueError):
            raise InputError(
                f"{name} must hold numbers, but has {str(cell)[:40]!r}"
                f"{_place(values, cells.shape, flat)}. Correct or remove that entry."
            ) from None
    raise InputError(f"{name} must be a number or a rectangular array of numbers.")


def array(
    name: str,
    values: Any,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
    ndim: int | None = None,
    gaps: bool = False,
) -> FloatArray:
    """A new float array of finite values within the bounds. With ``gaps``, NaN is allowed."""
    result = _floats(name, values)
    if ndim is not None and result.ndim != ndim:
        wanted = {0: "a single number", 1: "a flat list of numbers"}.get(ndim, f"{ndim}-D")
        raise InputError(f"{name} must be {wanted}, but has shape {result.shape}.")
    if result.size == 0:
        raise InputError(f"{name} is empty. Give at least one value.")
    bad = np.isinf(result) if gaps else ~np.isfinite(result)
    rules = []
    for words, bound, breaks in (
        ("above", above, np.less_equal),
        ("at least", at_least, np.less),
        ("below", below, np.greater_equal),
        ("at most", at_most, np.greater),
    ):
        if bound is not None:
            rules.append(f"{words} {_written(bound)}")
            bad = bad | breaks(result, bound)
    if bad.any():
        flat = int(np.flatnonzero(bad)[0])
        value = result.flat[flat]
        found = "missing (NaN)" if np.isnan(value) else _written(value)
        others = f" ({bad.sum()} such values in all)" if bad.sum() > 1 else ""
        raise InputError(
            f"{name} must be {' and '.join(rules) or 'a finite number'}, but is {found}"
            f"{_place(values, result.shape, flat)}{others}. Check the value and its units."
        )
    return result


def number(
    name: str,
    value: Any,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
) -> float:
    """One finite number within the bounds."""
    return float(
        array(name, value, above=above, at_least=at_least, below=below, at_most=at_most, ndim=0)
    )


def integer(name: str, value: Any, *, at_least: int | None = 1, at_most: int | None = None) -> int:
    """One whole number within the bounds."""
    result = number(name, value, at_least=at_least, at_most=at_most)
    if result != round(result):
        raise InputError(f"{name} must be a whole number, but is {result:g}.")
    return round(result)


def choice(name: str, value: T, options: Collection[Any]) -> T:
    """One of a fixed set of options."""
    if not any(isinstance(value, type(option)) and value == option for option in options):
        raise InputError(
            f"{name} must be one of {listing(map(repr, options), most=20)}, but is {value!r}."
        )
    return value


def instance(name: str, value: Any, kind: type[T]) -> T:
    """An object of the given class."""
    if not isinstance(value, kind):
        wanted, found = (
            f"{'an' if word[0] in 'AEIOaeio' else 'a'} {word}"
            for word in (kind.__name__, type(value).__name__)
        )
        raise InputError(f"{name} must be {wanted}, but is {found}.")
    return value


def named(name: str, items: Any, kind: type = object) -> Any:
    """A dict of one or more objects of the given class. ``name`` is a plural."""
    if not isinstance(items, Mapping) or not items:
        raise InputError(f"{name} must be a dict with at least one entry, each under its name.")
    for key, item in items.items():
        instance(f"The {name.removesuffix('s')} {key!r}", item, kind)
    return items


def size(what: str, count: float, limit: int) -> None:
    """Refuse a job beyond one of the limits in ``thunnus.limits``."""
    if count > limit:
        raise InputError(f"{what} would be {count:,.0f}; the limit is {limit:,}. Ask for fewer.")


def broadcast(**arrays: FloatArray) -> tuple[int, ...]:
    """The shape that the arrays share."""
    try:
        return np.broadcast_shapes(*(values.shape for values in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} has shape {values.shape}" for name, values in arrays.items())
        raise InputError(f"Lengths differ: {shapes}. Give them matching lengths.") from None


def generator(seed: Seed) -> np.random.Generator:
    """The random generator for a ``seed=`` argument."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError(f"seed must be a whole number, 0 or more, but is {seed!r}.") from None


def level(value: Any) -> float:
    """The ``level=`` of an interval."""
    return number("level", value, above=0, below=1)


def tail(value: Any) -> float:
    """The probability on each side of a central interval with this ``level=``."""
    return (1 - level(value)) / 2


def consecutive_ages(values: Any) -> FloatArray:
    """Two or more ages, a year apart."""
    ages = array("ages", values, at_least=0, ndim=1)
    if ages.size < 2 or not np.allclose(np.diff(ages), 1):
        raise InputError(
            f"ages must be two or more ages that rise a year at a time, but are {listing(ages)}. "
            "Sort the rows and fill any missing age."
        )
    return ages


def prior(name: str, value: Any) -> tuple[float, float] | None:
    """A prior as its median and log SD. A number is held fixed, so its SD is 0. None stays None."""
    if value is None:
        return None
    given = array(name, value, above=0)
    if given.shape not in ((), (2,)):
        raise InputError(
            f"{name} must be a number to hold it fixed, a pair of the median and log SD of a "
            f"lognormal prior, or None for the default. It has shape {given.shape}."
        )
    return (float(given[0]), float(given[1])) if given.ndim else (float(given), 0.0)


def steepness(value: Any) -> FloatArray:
    """Beverton-Holt steepness. At 0.2 exactly, a stock could sustain no catch."""
    return array("steepness", value, above=0.2, at_most=1)
