import numpy as np
import pandas as pd
import pytest

from thunnus import InputError, cpue, datasets, production
from thunnus.plots import plot
from thunnus.plots.cpue import explore_terms, plot_composition, plot_effects, plot_index, plot_steps
from thunnus.plots.maps import plot_map
from thunnus.plots.production import plot_index_fit, plot_profile, plot_status, plot_yield_curve

RECORDS = pd.DataFrame(
    {"year": [1, 1, 1, 2, 2, 2], "area": list("abbaab"), "catch": [2, 9, 8, 1, 2, 7], "effort": 1}
)


@pytest.mark.parametrize(
    ("lat", "lon", "dry"), [(-19.5, 46.5, True), (-24.5, 134, True), (-19.5, 70, False)]
)
def test_the_land_is_where_it_should_be(lat, lon, dry):
    land = datasets._public("land_1deg")
    assert land.eval(f"lat == {lat} and west < {lon} < east").any() == dry


def test_a_map_shows_each_squares_mean_and_crosses_the_date_line():
    records = pd.DataFrame({"lat": [1, 2, 1], "lon": [178, 179, -178], "cpue": [1, 3, 7]})
    ax = plot_map(records, "cpue")
    assert ax.collections[0].get_array().tolist() == [[2, 7]]
    assert np.ptp(ax.get_xlim()) < 40


def test_the_index_plot_draws_the_nominal_and_the_index():
    fit = cpue.standardize(RECORDS, "year + area")
    nominal, index = plot_index(fit).lines
    np.testing.assert_allclose(nominal.get_ydata(), [19 / 3, 10 / 3])
    np.testing.assert_allclose(index.get_ydata(), fit.index["index"])


def test_every_result_shows_and_draws_itself_whatever_its_names():
    odd = "$x_$"
    records = RECORDS.assign(**{odd: RECORDS["area"] + odd}, lat=1, lon=2)
    records["year"] = records["year"].astype(str) + odd
    fit = cpue.standardize(records, f"year + {odd}")
    selection = cpue.select_records(records, {odd: records["catch"] > 1})
    for result in (fit, cpue.influence(fit), selection):
        assert odd in repr(result)
        plot(result).figure.canvas.draw()
    seen = cpue.coverage(records, f"year + {odd}")
    assert [bar.get_width() for bar in plot(seen).patches] == [3, 3]
    assert "<table>" in seen._repr_html_()
    for ax in (
        plot_steps(cpue.step_indices(fit)),
        *plot_effects(fit.lsmeans(odd), ylabel=odd),
        *plot_composition({odd: cpue.catch_composition(records, ["catch", "effort"], odd)}),
        plot_map(records, "catch", label=odd, areas={odd: (0, 5, 0, 5)}),
    ):
        ax.figure.canvas.draw()


def test_the_explorer_fits_each_formula():
    logbooks = {"all": RECORDS, "some": RECORDS[1:]}
    html = explore_terms(
        logbooks, {"Space": {"no": "", "yes": "area"}}, pd.Series({1: 2, 2: 1})
    ).html
    assert html.count('"text":"With year + area,') == html.count('"text":"With year,') == 2


def test_production_plots_draw_every_index_and_start_unfished():
    catch = pd.Series([50, 100, 150, 200, 200, 150, 80, 50, 50, 50], range(2001, 2011))
    biomass = production.project_biomass(catch, 0.4, 1000).loc[:2010]
    fit = production.fit_dynamic(catch, pd.DataFrame({"a": biomass // 7, "b": biomass // 30}))
    assert len(plot_index_fit(fit).lines) == 4
    assert plot_status(fit.bootstrap(20, seed=1)).lines[0].get_ydata()[0] == pytest.approx(2)


def test_a_result_may_be_given_alone_or_by_name():
    means = cpue.standardize(RECORDS, "year + area").lsmeans("area")
    assert plot_effects(means)[0].get_xlabel() == "Area"
    shares = cpue.catch_composition(RECORDS, ["catch", "effort"], "area")
    assert len(plot_composition(shares)) == 1
    effort = pd.Series({2001: 10, 2002: 30, 2003: 50, 2004: 60})
    fit = production.fit_equilibrium(effort * (8 - 0.1 * effort), effort)
    assert plot_yield_curve({"Mine": fit}).get_legend_handles_labels()[1] == ["Mine"]
    assert plot_yield_curve([fit, fit]).get_legend_handles_labels()[1][1] == "Schaefer 2"


@pytest.mark.parametrize(
    "draw",
    [plot_index, plot_effects, plot_index_fit, plot_profile, plot_status, plot_yield_curve],
)
@pytest.mark.parametrize("wrong", [RECORDS, {}, 3])
def test_the_wrong_kind_of_result_is_refused(draw, wrong):
    with pytest.raises(InputError):
        draw(wrong)


def test_other_mistakes_are_refused():
    records = pd.DataFrame({"lat": [1, 40], "lon": [10, 90], "cpue": [1, 3]})
    with pytest.raises(InputError, match="limit"):
        plot_map(records, "cpue", size=1e-4)
    with pytest.raises(InputError, match="south, north"):
        plot_map(records, "cpue", areas={"a": (1, 2)})
    with pytest.raises(InputError, match="steps"):
        plot_steps(cpue.standardize(RECORDS, "year"))


@pytest.mark.parametrize("years", [[2009, 2010], ["2009/10", "2010/11"]])
def test_an_index_is_drawn_against_its_own_years(years):
    records = pd.DataFrame({"year": years * 3, "catch": [2, 9, 3, 7, 2, 8], "effort": 1})
    ax = plot(cpue.standardize(records, "year"))
    ax.figure.canvas.draw()
    assert set(map(str, years)) <= {tick.get_text() for tick in ax.get_xticklabels()}
