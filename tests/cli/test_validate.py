import csv
import math
from dataclasses import asdict, replace

import numpy as np
import pytest

from solderrel.mechanisms.thermal_fatigue.models.load_sharing.constants import Constants, shipped
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.fit import Fitter
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.model import model_with
from solderrel.mechanisms.thermal_fatigue.models.registry import MODELS
from solderrel.mechanisms.thermal_fatigue.record.predictions import predict_tests
from solderrel.readers.measured.lives import PUBLISHED, read_measured_lives
from solderrel.readers.measured.pairs import read_published_pairs


def rewritten(path, change):
    with PUBLISHED.open(encoding="utf-8") as file:
        rows = [row | change(number, row) for number, row in enumerate(csv.DictReader(file))]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path


def predictions(result):
    return [(row["predicted_cycles"], row["range_factors"]) for row in result.json["rows"]]


def test_the_scoreboard_is_the_documented_one(run, root):
    result = run("validate", "--model", "all", "--cross-validate", "--format", "json").json
    scores = {each["model"]: each["overall"] for each in result["summary"]["models"]}
    assert scores["load-sharing"]["tests"] == 67
    for name, model in MODELS.items():
        if model.data_sheet_error:
            assert scores[name]["rms_ln_error"] == pytest.approx(model.data_sheet_error, abs=0.02)
    page = (root / "docs/accuracy.md").read_text(encoding="utf-8")
    for name, score in scores.items():
        if score:
            cells = (
                f"`{name}` | {score['within_factor_2']} of {score['tests']} | "
                f"{score['median_error_factor']:.2f}× | {score['rms_ln_error']:.2f} |"
            )
            assert cells in page


def test_the_shipped_constants_are_the_refit():
    fit = Fitter(read_measured_lives().tests, read_published_pairs()).fit()
    assert asdict(shipped().constants) == pytest.approx(asdict(fit.constants), rel=0.01)
    for family, record in fit.record.families.items():
        stored, found = asdict(shipped().record.families[family]), asdict(record)
        spans = (np.ravel(list(each.pop("constructions").values())) for each in (stored, found))
        assert next(spans) == pytest.approx(next(spans), rel=0.01)
        assert stored == pytest.approx(found, rel=0.01)


def test_the_fit_recovers_the_constants_that_made_its_lives():
    truth = Constants(900, 0.7, 0.6, 0.37, 2.5, 0.2)
    made, _ = predict_tests(
        read_measured_lives().tests, model_with(replace(shipped(), constants=truth))
    )
    fitted = Fitter([replace(each.test, cycles=each.cycles) for each in made], []).constants()
    assert asdict(fitted) == pytest.approx(asdict(truth), rel=0.01)


def test_a_prediction_sees_no_life_id_or_source(run, tmp_path):
    def disguise(number, _):
        return {
            "id": number,
            "source": "x",
            "life_cycles": 7,
            "beta": "",
            "notes": "",
            "quality": "",
        }

    disguised = rewritten(tmp_path / "a.csv", disguise)
    assert predictions(run("validate", disguised, "--format", "json")) == predictions(
        run("validate", "--format", "json")
    )


def test_cross_validation_hides_a_source_from_its_own_predictions(run, tmp_path):
    def lives(factor):
        def scaled(_, row):
            is_own = row["id"].startswith("hsieh")
            return {"life_cycles": float(row["life_cycles"]) * (factor if is_own else 1)}

        path = rewritten(tmp_path / "a.csv", scaled)
        rows = run("validate", path, "--cross-validate", "--format", "json").json["rows"]
        return {row["id"]: row["predicted_cycles"] for row in rows}

    plain, changed = lives(1), lives(10)
    assert changed["hsieh-tv1"] == pytest.approx(plain["hsieh-tv1"], rel=1e-9)
    assert changed["yang22-1"] > 1.1 * plain["yang22-1"]


def test_it_gives_the_life_that_predict_gives(run, root, tmp_path):
    assembly = tmp_path / "a.toml"
    assembly.write_text(
        'format = 1\n[board]\nthickness = "1.6 mm"\ncopper_layers = 6\n'
        '[[part]]\nref = "R1"\npackage = "2512"\n'
    )
    predicted = run("predict", assembly, "--env", "-40..125 C, 24/day", "--format", "json").json
    (part,) = predicted["assemblies"][0]["parts"]
    rows = run("validate", root / "examples/own-tests.csv", "--format", "json").json["rows"]
    shunt = next(row for row in rows if row["id"] == "shunt")
    assert shunt["predicted_cycles"] == pytest.approx(part["loads"][0]["characteristic_cycles"])
    assert shunt["range_factors"] == pytest.approx(part["range_factors"])


def test_the_summary_follows_from_the_rows(run, root):
    result = run("validate", root / "examples/own-tests.csv", "--format", "json").json
    errors = [math.log(row["ratio"]) for row in result["rows"] if row["scored"]]
    overall = result["summary"]["models"][0]["overall"]
    assert (len(result["rows"]), overall["tests"]) == (5, 4)
    assert overall["within_factor_2"] == sum(abs(error) <= math.log(2) for error in errors)
    assert overall["unweighted_rms_ln_error"] == pytest.approx(math.hypot(*errors) / 2)


def test_tests_of_one_design_count_once(run, tmp_path):
    def overall(*rows):
        path = tmp_path / "a.csv"
        lines = (f"2512,{alloy},{cold},125,{life}" for alloy, cold, life in rows)
        path.write_text("package,alloy,t_min_c,t_max_c,life_cycles\n" + "\n".join(lines))
        result = run("validate", path, "--format", "json").json
        return result["summary"]["models"][0]["overall"], [row["ratio"] for row in result["rows"]]

    score, ratios = overall(("SAC305", -40, 100), ("SnPb", -40, 200), ("SAC305", 0, 300))
    assert (score["tests"], score["designs"], score["designs_within_factor_2"]) == (3, 1, 0)
    assert score["design_rms_ln_error"] == pytest.approx(np.sqrt(np.mean(np.log(ratios) ** 2)))


def test_a_model_that_suits_nothing_says_why(run, root):
    result = run("validate", root / "examples/own-tests.csv", "--model", "srs")
    assert result.code == 3
    assert "no constants for SAC305" in result.text


def test_cross_validation_needs_two_sources(run, tmp_path):
    result = run(
        "validate", rewritten(tmp_path / "a.csv", lambda *_: {"source": "us"}), "--cross-validate"
    )
    assert result.code == 2
    assert "from 1 source" in result.text


def test_tests_without_lives_are_predicted_but_not_scored(run, tmp_path):
    path = rewritten(tmp_path / "a.csv", lambda *_: {"life_cycles": ""})
    result = run("validate", path, "--format", "json").json
    assert len(result["rows"]) == 68
    assert result["summary"]["models"][0]["overall"] is None


@pytest.mark.parametrize("output_format", ["table", "csv", "markdown", "html"])
def test_every_format_names_the_rows(run, root, output_format):
    result = run("validate", root / "examples/own-tests.csv", "--format", output_format)
    assert result.code == 0
    assert "processor" in result.out
