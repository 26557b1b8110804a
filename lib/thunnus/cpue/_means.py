"""Least-squares means: the model's predictions, averaged over one fixed mix of conditions."""

import math

import numpy as np
import pandas as pd
from scipy.special import expit, log_expit

from thunnus import _checks, limits
from thunnus._types import BoolArray, FloatArray, IntArray
from thunnus.cpue._design import Design
from thunnus.cpue._families import Part
from thunnus.cpue._formula import Term, label, linked
from thunnus.cpue._linear import sums_of_squares
from thunnus.errors import InputError


def _supported(design: Design, group: Term, sizes: IntArray) -> BoolArray:
    """The combinations of a group's factors for which every interaction has records."""
    layout = design.layout
    shape = layout.shape(group)
    _checks.size(f"The cells of {label(group)}", math.prod(shape), limits.MAX_GRID_POINTS)
    supported = np.ones(shape, dtype=bool)
    for term in design.terms:
        if factors := tuple(name for name in group if name in term):
            absent = [axis for axis, name in enumerate(group) if name not in term]
            supported &= np.expand_dims(layout.counts(factors, sizes) > 0, absent)
    return supported


def _weights(supported: BoolArray, group: Term, target: str, cells: str) -> FloatArray:
    """Weights on a group's combinations. If it holds the target, each level's sum to one."""
    if target not in group:
        return supported / supported.sum()
    axis = group.index(target)
    others = tuple(i for i in range(len(group)) if i != axis)
    if cells == "shared":
        supported = supported & supported.all(axis=axis, keepdims=True)
    totals = supported.sum(axis=others, keepdims=True)
    if not totals.all():
        rest = label(tuple(name for name in group if name != target))
        raise InputError(
            f"No level of {rest} has records at every level of {target}, so those cannot be "
            "compared under the same conditions. Merge levels or remove the interaction; or, for "
            "a factor other than the year, use lsmeans(..., cells='own')."
        )
    return supported / totals


def _reference_rows(
    design: Design, target: str, points: pd.Index, sizes: IntArray, cells: str
) -> FloatArray:
    """The design's rows averaged over the reference mix, for each value of the target."""
    layout = design.layout
    groups = linked([factors for factors in map(layout.factors, design.terms) if factors])
    weights = {g: _weights(_supported(design, g, sizes), g, target, cells) for g in groups}
    rows = np.zeros((len(points), design.matrix.shape[1]))
    for block in design.blocks:
        factors = layout.factors(block.variables)
        slopes = set(block.variables) - set(factors)
        if slopes - {target}:
            continue  # other measurements are held at their means, where their columns are zero
        share = np.ones((1, 1))
        if factors:
            group = next(group for group in groups if factors[0] in group)
            axes = [group.index(name) for name in factors]
            operands: list = [weights[group], range(len(group))]
            if target in group:
                operands += [np.eye(len(points)), [len(group), group.index(target)]]
                axes.insert(0, len(group))
            share = np.einsum(*operands, axes).reshape(-1, block.coding.shape[0])
        scale = (points.to_numpy() - layout.centres[target])[:, None] if slopes else 1.0
        rows[:, block.columns] = scale * (share @ block.coding)
    return rows


def _estimate(part: Part, rows: FloatArray, target: str) -> tuple[FloatArray, FloatArray]:
    linear = part.linear
    if not linear.basis.determines(rows):
        found = sums_of_squares(linear, 1)["df"]
        short = [
            label(term)
            for term in linear.design.terms
            if found[label(term)] < linear.design.columns([term]).sum()
        ]
        raise InputError(
            f"These records cannot determine the means of {target}: some levels of "
            f"{_checks.listing(short)} are confounded with other terms, as when squares lie within "
            "areas, or one year was fished only by vessels that fished in no other. Remove a term "
            "or merge levels. coverage() shows which combinations were fished."
        )
    variance = part.variance * ((rows @ linear.covariance) * rows).sum(axis=1)
    return rows @ linear.coefficients, variance


def least_squares_means(parts: tuple[Part, ...], target: str, cells: str) -> pd.DataFrame:
    """The mean on the log scale, and its standard error, at each level of ``target``."""
    design = parts[0].linear.design
    layout = design.layout
    if target in layout.levels:
        points = layout.levels[target]
    else:
        values = layout.values[target]
        points = pd.Index(np.linspace(values.min(), values.max(), 11), name=target)
    rows = _reference_rows(design, target, points, parts[0].sizes, cells)
    mean, variance = _estimate(parts[0], rows, target)
    for presence in parts[1:]:
        logit, logit_variance = _estimate(presence, rows, target)
        mean = mean + log_expit(logit)
        variance = variance + expit(-logit) ** 2 * logit_variance
    return pd.DataFrame({"lsmean": mean, "se": np.sqrt(variance)}, index=points)
