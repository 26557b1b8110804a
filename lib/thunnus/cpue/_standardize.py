"""Standardisation of catch rates by a generalised linear model."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd

from thunnus import _checks
from thunnus._types import FloatArray
from thunnus.cpue import _families, _records
from thunnus.cpue._design import Design, Layout
from thunnus.cpue._formula import Term, parse
from thunnus.cpue._result import CpueFit
from thunnus.errors import DataWarning, InputError

Family = Literal["lognormal", "negative_binomial", "delta_lognormal"]


def fit_parts(
    design: Design, family: str, catch: FloatArray, effort: FloatArray, constant: float
) -> tuple[_families.Part, ...]:
    """Fit a family's one or two models to checked data."""
    if family == "negative_binomial":
        return (_families.negative_binomial(design, catch, effort),)
    if family == "delta_lognormal":
        return _families.delta_lognormal(design, catch / effort)
    return (_families.normal(design, np.log(catch / effort + constant)),)


def checked_terms(
    records: pd.DataFrame, formula: str, year: str, numeric: str | Sequence[str]
) -> tuple[list[Term], list[str]]:
    """A formula's terms, which must include the year as a factor, and its numeric columns."""
    terms = parse(formula, _records.table(records))
    variables = list(dict.fromkeys(name for term in terms for name in term))
    if year not in variables:
        raise InputError(
            f"The formula must include {year!r}, whose effect is the index. If the column of "
            "years has another name, pass it as year=."
        )
    allowed = [name for name in variables if name != year]
    chosen = [_checks.choice("numeric", name, allowed) for name in _records.names(numeric)]
    return terms, list(dict.fromkeys(chosen))


def _constant(family: str, constant: float | None, cpue: FloatArray) -> float:
    if family != "lognormal":
        if constant is not None:
            raise InputError(f"The {family} family adds no constant. Leave constant= out.")
        return 0.0
    if constant is None:
        return float(0.1 * cpue.mean())
    value = _checks.number("constant", constant, at_least=0)
    if value == 0 and not cpue.all():
        raise InputError(
            f"{(cpue == 0).sum():,} catches are zero, and zero has no logarithm. Use a constant "
            "above 0, or family='delta_lognormal'."
        )
    return value


def _warn_of_extremes(records: pd.DataFrame, cpue: FloatArray) -> None:
    extreme = _records.extreme(cpue)
    if cpue[extreme].sum() > cpue[~extreme].sum():
        _checks.warn(
            f"The catch rate is over 100 times the usual in {_records.rows_where(records, extreme)}"
            ", which outweigh all the rest in its mean and can distort the index. Check their "
            "units, and look for a code such as 99999.",
            DataWarning,
        )


def _warn_of_gaps(fit: CpueFit) -> None:
    index = fit.index["index"]
    if len(fit.empty_cells):
        kind = "positive records" if fit.family == "delta_lognormal" else "records"
        places = _checks.listing((f"({cell})" for cell in fit.empty_cells["cell"]), most=3)
        _checks.warn(
            f"Empty cells: there are no {kind} for {places}. The index gives equal weight to each "
            "of the other cells and none to these (in an interaction with the year, only to cells "
            "fished in every year). See .empty_cells.",
            DataWarning,
        )
    if (index <= 0).any():
        _checks.warn(
            f"The index is not positive in {_checks.listing(index.index[index <= 0])}, because "
            "most catches are zero and the constant dominates. Try family='delta_lognormal'.",
            DataWarning,
        )


def standardize(
    records: pd.DataFrame,
    formula: str,
    *,
    catch: str = "catch",
    effort: str = "effort",
    per: float = 1.0,
    family: Family = "lognormal",
    constant: float | None = None,
    bias_correction: bool = False,
    numeric: str | Sequence[str] = (),
    year: str = "year",
    blank_catch: _records.BlankCatch = "refuse",
) -> CpueFit:
    r"""Separate the effect of the year on catch rates from those of place, season and gear.

    By default the model is that of Huang et al. (2003, Equation 1),
    :math:`\ln(\text{CPUE} + c) = \mu + \text{terms} + \epsilon`, with normal errors. The index is
    each year's least-squares mean: see :meth:`CpueFit.lsmeans`, which also states what is done
    about empty cells. :func:`coverage` shows them before fitting.

    Parameters
    ----------
    records
        A row for each set, trip or stratum. All rows count equally.
    formula
        Column names joined by ``+``, by ``:`` for an interaction, or by ``*`` for main effects
        with their interaction. It is never evaluated as code. The model may have up to
        ``limits.MAX_MODEL_COLUMNS`` coefficients.
    catch, effort, per
        CPUE is the ``catch`` column for each ``per`` units of the ``effort`` column.
    family
        ``"lognormal"``; ``"negative_binomial"``, for counts, with log effort as an offset; or
        ``"delta_lognormal"``, the chance of any catch (logistic) times the mean positive catch
        rate, with the same terms in both. That chance ignores effort unless the formula has it.
    constant
        The lognormal's :math:`c`, in units of CPUE. By default, a tenth of the mean CPUE.
    bias_correction
        Whether the lognormal's index is a mean, :math:`e^{m + \sigma^2/2} - c`, and not a median,
        :math:`e^m - c`. The other families always give a mean.
    numeric
        Columns that enter as straight lines. All others are factors, with an effect for each value.
    year
        The factor by which the index is given.
    blank_catch
        A blank (NaN) catch is refused, counted as ``"zero"``, or left out by ``"drop"``.

    Examples
    --------
    The fleet moves to the richer area as the stock halves, and nominal CPUE rises.

    >>> records = pd.DataFrame({
    ...     "year": [2001] * 4 + [2002] * 4,
    ...     "area": ["poor"] * 3 + ["rich"] * 4 + ["poor"],
    ...     "fish": [19, 20, 21, 200, 95, 100, 105, 10],
    ...     "effort": 2,
    ... })
    >>> fit = standardize(records, "year + area", catch="fish", constant=0)
    >>> fit.nominal().round().tolist(), fit.index["index"].round().tolist()
    ([32.0, 39.0], [32.0, 16.0])
    """
    _checks.choice("family", family, ["lognormal", "negative_binomial", "delta_lognormal"])
    _checks.choice("blank_catch", blank_catch, ["refuse", "zero", "drop"])
    _checks.choice("bias_correction", bias_correction, [False, True])
    terms, numeric = checked_terms(records, formula, year, numeric)
    if any(catch in term for term in terms):
        raise InputError(f"{catch!r} is the catch, so it cannot also be a term. Remove it.")
    caught = _records.catches(records, catch, blank_catch)
    if not (caught > 0).any():
        raise InputError(
            f"Column {catch!r} has no catch in any row. Check that it is the right one."
        )
    if np.isnan(caught).any():
        records, caught = records[~np.isnan(caught)], caught[~np.isnan(caught)]
    exposure = _records.efforts(records, effort) / _checks.number("per", per, above=0)
    if family == "negative_binomial" and (fractional := caught % 1 != 0).any():
        raise InputError(
            f"A negative binomial needs counts, but column {catch!r} has fractions in "
            f"{_records.rows_where(records, fractional)}. Give numbers of fish, not weights or "
            "rates, or use family='delta_lognormal'."
        )
    _warn_of_extremes(records, caught / exposure)
    constant = _constant(family, constant, caught / exposure)

    design = Design.of(Layout.of(records, terms, numeric), terms)
    parts = fit_parts(design, family, caught, exposure, constant)
    main = parts[0]
    mse = r_squared = np.nan
    if family != "negative_binomial":
        mse = main.variance
        r_squared = 1 - np.nanvar(main.residuals) / np.nanvar(
            main.residuals + main.linear.predicted
        )
    log_likelihood = float(sum(part.log_likelihood for part in parts))
    fit = CpueFit(
        formula=formula,
        family=family,
        year=year,
        constant=constant,
        bias_correction=bias_correction,
        n=len(records),
        rank=main.linear.basis.rank,
        log_likelihood=log_likelihood,
        aic=-2 * log_likelihood + 2 * sum(part.parameters for part in parts),
        mse=mse,
        r_squared=float(r_squared),
        dispersion=float(main.dispersion),
        residuals=pd.Series(main.residuals, records.index, name="residual"),
        empty_cells=design.layout.empty_cells(terms, main.sizes),
        _parts=parts,
        _catch=caught,
        _effort=exposure,
    )
    _warn_of_gaps(fit)
    return fit
