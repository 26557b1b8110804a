"""The cells of "Your own data", run as a reader would run them: on another file."""

import matplotlib.pyplot as plt
import numpy as np
import pytest

from refresh import BOOK, read_script
from thunnus import datasets, read_table
from thunnus.lengths import LengthFrequency

pytestmark = pytest.mark.filterwarnings("ignore::thunnus.ThunnusWarning")
CELLS = read_script(BOOK / "your_own_data.py").cells


def run(tags, settings=(), **names):
    """Run the tagged cells, after changing any settings in their text."""
    code = "\n".join(
        c.source for c in CELLS if {"imports", *tags} & set(c.metadata.get("tags", []))
    )
    for old, new in dict(settings).items():
        assert old in code
        code = code.replace(old, new)
    with plt.rc_context():
        exec(code, names)
    plt.close("all")
    return names


def saved(table, path):
    table.to_csv(path, index=False)
    return path


def test_the_templates_give_back_their_truths():
    status = run(["lengths"], path=datasets.template("lengths.csv"))["status"].summary(0.9)
    for name, truth in {"linf": 60, "k": 0.5, "M": 0.65, "F": 0.55}.items():
        assert status.lower[name] <= truth <= status.upper[name]
    index = run(["logbook"], path=datasets.template("logbook.csv"))["model"].index["index"]
    assert np.polyfit(index.index, np.log(index), 1)[0] == pytest.approx(np.log(0.94), abs=0.015)
    typed = str(datasets.template("catch_index.csv"))
    fit = run(["series", "aspm"], path=typed)["assessment"]
    assert fit.r0 == pytest.approx(1e6, rel=0.05)


@pytest.mark.parametrize("case", ["alba", "synLFQ1", "synLFQ5", "synLFQ7"])
def test_dated_lengths(reference, case):
    path = reference(f"elefan_{case}")[0] / "length_frequency.csv"
    status = run(["lengths"], path=path)["status"].summary()
    assert 0 < status.lower["Z"] < status.upper["Z"]
    assert 0 < status.estimate["SPR"] <= 1


def pooled(sample, linf, k):
    settings = {
        "linf=60, k=0.5": f"{linf}, {k}",
        "maturity_length=33, natural_mortality=0.65, ": "",
    }
    return run(["pooled"], settings, sample=sample)["known"].summary()


@pytest.mark.parametrize(
    ("case", "linf", "k"),
    [
        ("goatfish", 23.1, 0.59),
        ("synLFQ3", 50, 0.3),
        ("hake", 130, 0.1),
        ("synLFQ7_pooled", 123, 0.2),
    ],
)
def test_pooled_lengths(reference, case, linf, k):
    folder, expected = reference(f"lccc_{case}")
    status = pooled(LengthFrequency.read(folder / "catch_at_length.csv"), linf, k)
    assert status.lower["Z"] < status.estimate["Z"] < status.upper["Z"]
    if expected:
        assert status.estimate["Z"] == pytest.approx(expected["values"]["Z"], rel=0.15)


def test_iotc_lengths(external):
    table = read_table(external / "records" / "bet_length_comp_4cm_1979_2023.csv")
    sample = LengthFrequency.from_table(table.query("fishery == 'LL' and year in (2006, 2007)"))
    # They are proportions, so the reader must give the range.
    settings = {
        "linf=60, k=0.5": "211, 0.15",
        "maturity_length=33, natural_mortality=0.65": "(130, 190)",
    }
    z = run(["pooled"], settings, sample=sample)["known"].estimate["Z"]
    assert z == pytest.approx(0.85, rel=0.05)


@pytest.mark.parametrize("case", ["china_bigeye", "taiwan_bigeye", "taiwan_albacore"])
def test_iccat_logbooks(reference, tmp_path, case):
    folder, expected = reference(f"glm_{case}")
    table = read_table(folder / "cpue.csv").rename(columns={"catch_kg": "catch", "hooks": "effort"})
    index = run(["logbook"], path=saved(table, tmp_path / "log.csv"))["model"].index
    assert ((index["lower"] < index["index"]) & (index["index"] < index["upper"])).all()
    if expected:
        theirs = [row["index"] for row in expected["values"]["models"][0]["year_lsmeans"]]
        assert index["index"].tolist() == pytest.approx(theirs)


@pytest.mark.parametrize("fleet", ["twn", "jpn"])
def test_iotc_logbooks(external, tmp_path, fleet):
    table = read_table(external / "records" / f"iotc_longline_ce_{fleet}.csv")
    table = table.rename(columns={"bet_n": "catch", "hooks": "effort", "lat": "area"})
    path = saved(table[table.effort > 0], tmp_path / "log.csv")
    index = run(["logbook"], {"per=1000": "per=1000, blank_catch='zero'"}, path=path)["model"].index
    assert list(index.index) == sorted(set(table.year))
    assert (index["index"] > 0).all()


def series_file(folder, tmp_path):
    table = read_table(folder / "catch_index.csv").rename(columns={"cpue": "index"})
    return saved(table, tmp_path / "catch_index.csv")


@pytest.mark.parametrize(("case", "m"), [("ling", 0.225), ("deepwater", 0.036), ("albacore", 0.3)])
def test_catch_and_index_with_biology(reference, tmp_path, case, m):
    folder, expected = reference(f"aspm_{case}")
    at_age = read_table(folder / "at_age.csv").rename(columns={"weight_kg": "weight"})
    saved(at_age, tmp_path / "at_age.csv")
    settings = {"natural_mortality=0.3": f"natural_mortality={m}"}
    result = run(["series", "aspm"], settings, path=series_file(folder, tmp_path))
    assert result["assessment"].converged
    assert result["future"].kobe_matrix().iloc[:, -1].is_monotonic_decreasing
    if expected:
        assert result["assessment"].ssb0 == pytest.approx(expected["values"]["B0"], rel=0.15)


@pytest.mark.parametrize(
    "case", ["abalone", "albacore", "albacore_gaps", "hake", "lobster", "yellowfin"]
)
def test_catch_and_index_alone(reference, tmp_path, case):
    path = series_file(reference(f"prod_dynamic_{case}")[0], tmp_path)
    settings = (
        {'model="fox"': 'model="fox", initial_depletion="estimate"'} if case == "abalone" else {}
    )
    result = run(["series", "production"], settings, path=path)
    msy = result["refits"].summary().loc["msy"]
    assert 0 < msy["lower"] < msy["estimate"] < msy["upper"]
    assert result["refits"].kobe_matrix(result["limits"]).iloc[:, -1].is_monotonic_decreasing


def test_iotc_catch_and_index(external, tmp_path):
    catch = read_table(external / "records" / "bet_catch_annual.csv").query("vintage == 2016")
    index = read_table(external / "records" / "bet_cpue_japan_longline.csv")
    table = catch.merge(index, how="left").rename(
        columns={"total": "catch", "cpue_tropical": "index"}
    )
    result = run(["series", "production"], path=saved(table, tmp_path / "bigeye.csv"))
    assert 50_000 < result["refits"].fit.msy < 200_000
