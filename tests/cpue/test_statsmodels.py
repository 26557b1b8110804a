"""Every family against a plain statsmodels fit of the raw records."""

import pickle

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy.optimize import minimize_scalar
from statsmodels.genmod.generalized_linear_model import GLMResultsWrapper

from thunnus import DataWarning, FitWarning, InputError
from thunnus.cpue import compare_models, standardize, step_indices

rng, N = np.random.default_rng(1), 1200
RECORDS = pd.DataFrame(
    {
        "year": rng.integers(2001, 2005, N),
        "area": rng.choice(list("abc"), N),
        "vessel": rng.integers(0, 25, N),
        "depth": rng.uniform(50, 300, N),
        "effort": rng.uniform(1, 3, N),
    },
    index=rng.permutation(N) + 100,
)
RATE = np.exp(
    2
    - 0.2 * (RECORDS["year"] - 2001)
    + 0.5 * (RECORDS["area"] == "a")
    - ((RECORDS["depth"] - 150) / 120) ** 2
    + rng.normal(0, 0.3, 25)[RECORDS["vessel"]]
)
RECORDS["catch"] = rng.negative_binomial(1.5, 1.5 / (1.5 + RATE * RECORDS["effort"]))
RECORDS["cpue"] = RECORDS["catch"] / RECORDS["effort"]
RECORDS["centred"] = RECORDS["depth"] - RECORDS["depth"].mean()
FAMILIES = ["lognormal", "negative_binomial", "delta_lognormal", "tweedie"]


def plain(fit, terms="C(year, Sum) + C(area, Sum) + centred", clustered=False):
    def run(model, **options):
        groups = RECORDS["vessel"].loc[model.data.row_labels]
        robust = {"cov_type": "cluster", "cov_kwds": {"groups": groups}} if clustered else {}
        return model.fit(**options, **robust)

    if fit.family == "lognormal":
        return [run(smf.ols(f"np.log(cpue + {fit.constant}) ~ {terms}", RECORDS))]
    if fit.family == "delta_lognormal":
        return [
            run(smf.ols(f"np.log(cpue) ~ {terms}", RECORDS.query("catch > 0"))),
            run(smf.logit(f"I(1 * (catch > 0)) ~ {terms}", RECORDS), disp=0),
        ]
    if fit.family == "tweedie":
        family = sm.families.Tweedie(var_power=fit.power)
        return [run(smf.glm(f"cpue ~ {terms}", RECORDS, family=family), tol=1e-12)]
    family = sm.families.NegativeBinomial(alpha=fit.dispersion)
    model = smf.glm(f"catch ~ {terms}", RECORDS, family=family, exposure=RECORDS["effort"])
    return [run(model, tol=1e-12)]


@pytest.mark.parametrize("cluster", [None, "vessel"])
@pytest.mark.parametrize("family", FAMILIES)
def test_coefficients_errors_and_aic_are_those_of_a_plain_fit(family, cluster):
    fit = standardize(
        RECORDS, "year + area + depth", numeric="depth", family=family, cluster=cluster
    )
    peers = plain(fit, clustered=bool(cluster))
    table = fit.coefficients
    np.testing.assert_allclose(table["estimate"], pd.concat(p.params for p in peers), atol=1e-6)
    np.testing.assert_allclose(table["se"], pd.concat(p.bse for p in peers), rtol=1e-5)
    dispersion = 2 * (family == "negative_binomial")
    assert fit.aic == pytest.approx(sum(peer.aic for peer in peers) + dispersion, abs=1e-4)
    if fit.average == "effects":
        first_year = peers[0].t_test([1, 1, 0, 0, 0, 0, 0])
        assert fit.index["se"].iloc[0] == pytest.approx(first_year.sd.item(), rel=1e-5)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_results_are_statsmodels_own_and_describe_the_records(family):
    fit = standardize(RECORDS, "year + area + depth", numeric="depth", family=family)
    fit = pickle.loads(pickle.dumps(fit))
    each = fit.results.values() if family == "delta_lognormal" else [fit.results]
    for results, peer in zip(each, plain(fit), strict=True):
        assert isinstance(results, GLMResultsWrapper)
        assert (results.nobs, results.df_resid) == (peer.nobs, peer.df_resid)
        assert "area[b]" in str(results.summary())
        assert "exog" not in vars(results.model)
        np.testing.assert_allclose(results.model.exog, peer.model.exog, atol=1e-9)
        np.testing.assert_allclose(results.predict(), peer.predict(), rtol=1e-5, atol=1e-6)
        assert results.fittedvalues.index.equals(peer.fittedvalues.index)
        leverage = results.get_influence(observed=False).hat_matrix_diag
        assert leverage.sum() == pytest.approx(fit.rank)
    assert f"{fit.aic:,.0f}" in repr(fit)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_smooth_term_is_a_natural_spline_and_finds_the_peak(family):
    fit = standardize(RECORDS, "year + area + depth", smooth="depth", family=family)
    low, *knots, high = np.quantile(RECORDS["depth"], np.arange(5) / 4, method="nearest").tolist()
    curve = f"cr(depth, knots={knots}, lower_bound={low}, upper_bound={high}, constraints='center')"
    peers = plain(fit, f"C(year) + C(area) + {curve}")
    assert fit.log_likelihood == pytest.approx(sum(peer.llf for peer in peers), abs=1e-4)
    assert fit.lsmeans("depth")["index"].idxmax() == pytest.approx(150, abs=30)
    np.testing.assert_allclose(step_indices(fit).iloc[:, -1], fit.index["index"])


@pytest.mark.parametrize("family", FAMILIES)
def test_a_comparison_counts_what_the_plain_fits_count(family):
    formulas = {"year": "C(year)", "year + area": "C(year) + C(area)"}
    fits = [standardize(RECORDS, formula, family=family) for formula in formulas]
    peers = [plain(fit, terms) for fit, terms in zip(fits, formulas.values(), strict=True)]
    sizes = [sum(len(part.params) for part in peer) for peer in peers]
    small, large = (sum(part.aic for part in peer) for peer in peers)
    table = compare_models(fits)
    assert (table["parameters"] - (family == "negative_binomial")).tolist() == sizes
    assert table["delta_aic"].tolist() == pytest.approx([small - large, 0], abs=1e-3)
    assert ("mse" in table) == (family == "lognormal")


def test_a_curve_may_differ_by_area_and_have_any_size():
    fit = standardize(RECORDS, "year + area * depth", smooth={"depth": 2})
    knot = np.quantile(RECORDS["depth"], 0.5, method="nearest")
    (peer,) = plain(fit, f"C(year) + C(area) * cr(depth, knots=[{knot}], constraints='center')")
    grid = RECORDS[["year", "area"]].drop_duplicates()
    curve = fit.lsmeans("depth")["lsmean"]
    means = [peer.predict(grid.assign(depth=depth)).mean() for depth in curve.index]
    np.testing.assert_allclose(curve, means)
    name = f"depth[knot {knot:.6g}]:area[b]"
    column = fit.results.model.exog[:, fit.coefficients.index.get_loc(name)]
    assert ((column == 0) == (RECORDS["area"] == "a")).all()
    with pytest.raises(InputError, match="too few distinct"):
        standardize(RECORDS.assign(depth=RECORDS["vessel"] % 3), "year + depth", smooth="depth")


def test_the_tweedie_power_is_the_likeliest():
    fit = standardize(RECORDS, "year + area", family="tweedie")

    def aic(power):
        family = sm.families.Tweedie(var_power=power)
        return smf.glm("cpue ~ C(year) + C(area)", RECORDS, family=family).fit().aic

    best = minimize_scalar(aic, bounds=(1.1, 1.9), options={"xatol": 1e-3})
    assert fit.power == pytest.approx(best.x, abs=0.005)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_the_unit_of_a_measurement_or_of_effort_does_not_matter(family, unit):
    other = RECORDS.assign(depth=RECORDS["depth"] * unit, effort=RECORDS["effort"] * unit)
    base, fit = (
        standardize(records, "year + depth", numeric="depth", family=family)
        for records in (RECORDS, other)
    )
    np.testing.assert_allclose(fit.index["index"] * unit, base.index["index"], rtol=1e-4)
    np.testing.assert_allclose(fit.anova()["f"], base.anova()["f"], rtol=1e-3)


@pytest.mark.parametrize("family", ["negative_binomial", "tweedie"])
def test_a_few_extreme_catches_do_not_stop_the_fit(family):
    wild = RECORDS.assign(catch=RECORDS["catch"].mask(RECORDS.index < 103, 50_000))
    with pytest.warns(DataWarning, match="100 times"):
        results = standardize(wild, "year + area + vessel", family=family).results
    assert np.abs(results.model.score(results.params.to_numpy())).max() < 1e-6


def test_records_without_noise_are_fitted_exactly():
    exact = RECORDS.assign(catch=2.0 ** (RECORDS["year"] - 2001), effort=1)
    index = standardize(exact, "year + area", constant=0).index
    np.testing.assert_allclose(index[["lower", "upper"]].T, [[1, 2, 4, 8]] * 2)


def test_presence_that_a_measurement_separates_is_kept_finite():
    split = RECORDS.assign(catch=(RECORDS["catch"] + 1) * (RECORDS["depth"] > 100))
    with pytest.warns(FitWarning, match="imaginary records"):
        fit = standardize(split, "year + area * depth", numeric="depth", family="delta_lognormal")
    assert fit.index.eval("0 < lower < index < upper < 2 * lower").all()
