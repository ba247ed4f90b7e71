"""Särkkä 2008, chapters 4 to 6.

In the data, ``computed`` is an independent recalculation to six digits. ``printed`` is the
thesis's, and holds within ``tolerance`` where the status is ``reproduced``.
"""

import math
import re
from dataclasses import replace
from statistics import mean

import numpy as np
import pytest

from solderrel.catalog.constant_sets import stress_ductility
from solderrel.catalog.lookup import BUILT_IN
from solderrel.design.inline_conditions import inline_load
from solderrel.engine.cycles import Cycles
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import cycle_of
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import Case
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import method_for
from solderrel.physics import board_severity, engelmaier, ifit, paste
from solderrel.physics.board_severity import REFERENCE_BOARD, Laminate, built_up, severity_against
from solderrel.readers.conditions import read_condition
from solderrel.roots import increasing_root
from solderrel.stats import weibull
from solderrel.stats.failure_rate import hazard_rate_of, time_to_hazard_rate
from solderrel.stats.system import redundant_hazard
from solderrel.units import FIT, GPA, MINUTE, MM, PPM, YEAR, ZERO_CELSIUS

STUDY = "examples/cost/thesis-variants.toml"
SLOTS = ("processor", "memory", "oscillator", "resistor")
TABLE_23_REFERENCE = Laminate(2.35 * MM, 22.4 * GPA, 16.2 * PPM)
TABLE_29_REFERENCE = built_up(thickness=2.35 * MM, copper_layers=8)
# The thesis's factors are of dummy parts, whose lives in TC3 are those of its Tables 12 and 49.
TABLE_49_CYCLES = 1003.91


def check(row, value):
    assert value == pytest.approx(row["computed"], rel=1e-4, abs=1e-12), row
    if row["status"] == "reproduced":
        assert value == pytest.approx(row["printed"], abs=row["tolerance"] * 1.0001), row


def terms(row):
    return {key: float(text) for key, text in re.findall(r"(\w+)=(-?[\d.]+)", row["inputs"])}


def where(rows, quantity, expected):
    found = [row for row in rows if re.match(quantity, row["quantity"])]
    assert len(found) == expected
    return found


def about_45(swing, per_day):
    return inline_load(f"{45 - swing / 2}..{45 + swing / 2} C, {per_day}/day")


def loads(name):
    return read_condition(name, BUILT_IN).loads


def case(environment, family="plastic-bga", test="TC3", extra=(), **boards):
    method, service = method_for(family, "SAC305", BUILT_IN), Cycles.of((*environment, *extra))
    return Case(
        method,
        loads(test)[0],
        service,
        extras=range(len(environment), len(service.names)),
        **boards,
    )


def rebased(board, reference):
    """Return the board that is to our reference as this one is to the thesis's."""
    return Laminate(*np.array(board) / reference * REFERENCE_BOARD)


def test_the_default_table_is_tables_24_and_25(run, published):
    rows = run("iFIT", "--env", "installed-telecom", "--format", "json").json["rows"]

    for row, expected in zip(rows, published("sarkka-ifit-default.csv"), strict=True):
        assert row["years"] == [1, 3, 7, 10]
        assert row["category"] == expected["category"]
        for key in ("test_cycles", "beta", "characteristic_years"):
            assert row[key] == pytest.approx(expected[key], rel=1e-4)
        for key, column in (("hazard_fit", "fit"), ("fraction_failed", "fraction_failed")):
            values = [expected[f"{column}_{year}y"] for year in (1, 3, 7, 10)]
            assert row[key] == pytest.approx(values, rel=1e-4)
        assert row["chain"]["reference_years"] == pytest.approx(
            expected["years_at_45C_360min"], rel=1e-4
        )


def test_the_1000_cycle_plastic_bga_lasts_10_32_years_at_40_2_fit(run):
    result = run("iFIT", "--env", "installed-telecom", "--family", "plastic-bga",
                 "--characteristic-cycles", 1000, "--format", "json")  # fmt: skip

    (row,) = result.json["rows"]
    assert row["characteristic_years"] == pytest.approx(10.32, abs=0.005)
    assert row["hazard_fit"][0] == pytest.approx(40.2, abs=0.05)
    assert row["fraction_failed"][-1] == pytest.approx(0.5856, abs=5e-5)
    assert row["handbook_fit"] == pytest.approx(5.1, abs=0.05)


def test_the_weibull_values_of_every_table(published):
    rows = published("sarkka-weibull.csv")
    per_year = FIT * YEAR
    formulas = {
        "fit": lambda x, **shape: (
            hazard_rate_of(lambda t: weibull.cumulative_hazard(t, **shape), x) / per_year
        ),
        "failed_pct": lambda x, **shape: 100 * weibull.fraction_failed(x, **shape),
        "failed_ppm": lambda x, **shape: 1e6 * weibull.fraction_failed(x, **shape),
        "survive_pct": lambda x, **shape: 100 * math.exp(-weibull.cumulative_hazard(x, **shape)),
        "time_to_pct": lambda x, **shape: weibull.time_to_fraction(x / 100, **shape),
        "years_to_fit": lambda x, **shape: time_to_hazard_rate(x * per_year, **shape),
    }

    assert len(rows) == 374
    for row in rows:
        check(row, formulas[row["quantity"]](row["argument"], eta=row["eta"], beta=row["beta"]))


def test_the_catalog_holds_the_thesis_conditions(published):
    rows = [
        row
        for row in published("sarkka-conditions.csv")
        if row["name"] not in ("reference-design-minor-cycle", "validation-field")
    ]

    assert len(rows) == 12
    for row in rows:
        (load,) = loads(row["name"])
        ends = [load.cold - ZERO_CELSIUS, load.hot - ZERO_CELSIUS]
        assert ends == pytest.approx([row["cold_C"], row["hot_C"]])
        if row["c"]:
            assert load.per_day == row["cycles_per_day"]
            assert load.hot_dwell / MINUTE == pytest.approx(row["dwell_min"])
            assert cycle_of(load).exponent == pytest.approx(row["c"], abs=1e-6)


def test_the_environment_factors_of_tables_26_and_27(published):
    *table_26, desktop, portable = where(published("sarkka-factors.csv"), "environment life", 12)

    for row in table_26:
        field = (about_45(terms(row)["delta_T"], 1),)
        check(row, case(field).chain(TABLE_49_CYCLES).environment_factor)
    for row, name in ((desktop, "desktop-pc"), (portable, "portable-telecom")):
        of_table_49 = case(loads(name))
        kind = replace(
            of_table_49.method.kind,
            ductility=stress_ductility(BUILT_IN.entry("constants", "sarkka-sac"), "plastic-bga"),
        )
        bga1 = replace(of_table_49, method=replace(of_table_49.method, kind=kind))
        check(row, bga1.chain(2819.02).environment_factor)


def test_the_design_factors_of_table_31(published):
    for row in where(published("sarkka-factors.csv"), "design life", 16):
        extra = (about_45(*terms(row).values()),)
        chain = case(loads("installed-telecom-45c"), extra=extra).chain(TABLE_49_CYCLES)
        check(row, chain.design_factor)


def test_the_test_severities_of_table_22(published):
    for row in where(published("sarkka-factors.csv"), "test severity", 13):
        cold, hot, minutes, thickness, modulus, cte = terms(row).values()
        board = rebased(Laminate(thickness * MM, modulus * GPA, cte * PPM), TABLE_23_REFERENCE)
        test = f"{cold}..{hot} C, {1440 / minutes}/day"
        chain = case(loads("desktop-pc"), test=test, test_board=board).chain(1000)
        check(row, chain.test_cycle_severity * chain.test_board_severity)


def test_the_boards_of_tables_23_and_29(published):
    for row in where(published("sarkka-factors.csv"), "copper|board ", 33):
        made_of = {"thickness": terms(row)["board_mm"] * MM, "copper_layers": terms(row)["layers"]}
        board = built_up(**made_of)
        values = {
            "copper per cent": 100 * board_severity.copper_fraction(**made_of),
            "board cte ppm": board.cte / PPM,
            "board modulus GPa": board.modulus / GPA,
            "board life factor": 1 / severity_against(board, TABLE_29_REFERENCE),
        }
        check(row, values[row["quantity"]])


def test_the_equal_tests_of_fig_29_and_section_5_2_3(published):
    cycles, hours = where(published("sarkka-factors.csv"), "(cycles|hours) equal", 2)

    thinner = board_severity.board_severity(
        thickness_ratio=1.6 / 2.35, modulus_ratio=1, cte_ratio=16 / 18
    )
    check(cycles, 1000 / thinner)
    check(hours, 1000 / case(loads("desktop-pc"), test="TC1").chain(1000).test_cycle_severity / 2)


def test_example_5_7_with_the_thesis_boards(published):
    example = case(
        loads("desktop-pc"),
        test="TC1-60min",
        extra=(about_45(5, 48),),
        test_board=rebased(Laminate(1.6 * MM, 19.9 * GPA, 16.2 * PPM), TABLE_23_REFERENCE),
        product_board=rebased(built_up(thickness=1.6 * MM, copper_layers=6), TABLE_29_REFERENCE),
    )

    def life(test_cycles):
        return 1 / example.damage(test_cycles).rate.item()

    def to_one_per_cent(test_cycles):
        return weibull.time_to_fraction(0.01, eta=life(test_cycles), beta=4)

    chain = example.chain(2000)
    values = (
        chain.reference_cycles,
        life(2000),
        to_one_per_cent(2000),
        100 * weibull.fraction_failed(2, eta=life(2000), beta=4),
        increasing_root(lambda cycles: to_one_per_cent(float(cycles)) - 2, 1e3, 1e4),
    )
    rows = [row for row in published("sarkka-examples.csv") if "minor=" in (row["inputs"] or "")]
    for row, value in zip(rows, values, strict=True):
        check(row, value)
    assert [load.characteristic_years for load in chain.loads] == pytest.approx(
        [6.7565, 8.2701], abs=1e-4
    )


def test_example_5_7_from_the_command_line(run):
    """The thesis rounds its boards and uses two references; here one serves, unrounded.

    Its two references give 3.9116 and 3.9790 years, and 3288.5 and 3230.6 cycles.
    """
    result = run(
        "qualify", "--family", "plastic-bga", "--characteristic-cycles", 2000,
        "--test", "0..100 C, 24/day", "--test-board-thickness", "1.6 mm",
        "--test-board-copper-layers", 4, "--board-thickness", "1.6 mm",
        "--board-copper-layers", 6, "--env", "desktop-pc", "--extra", "42.5..47.5 C, 48/day",
        "--beta", 4, "--years", 2, "--max-failed", "1 %", "--law", "ifit", "--format", "json",
    )  # fmt: skip

    assert (result.code, result.json["verdict"]) == (1, "no")
    assert 3.9116 < result.json["characteristic_years"] < 3.9790
    assert 3230.6 < result.json["needed_test_cycles"] < 3288.5
    assert 0.0618 < result.json["fraction_failed"] < 0.0661


def test_the_seven_measures_of_tables_33_and_34(run, published):
    # The table starts from a field life rounded to 10.4 years.
    cycles = 1000 * (10.4 / 10.3218) ** (0.458945 / 0.411492)
    result = run("qualify", "--env", "installed-telecom", "--characteristic-cycles", cycles,
                 "--law", "ifit", "--format", "json")  # fmt: skip

    measures = result.json["measures"]
    table_34 = [row for row in published("sarkka-weibull.csv") if row["source"] == "Table 34"]
    for row, measure in zip(table_34[:5], measures[2:], strict=True):
        check(row, measure["value"] * (1e6 if measure["unit"] == "fraction" else 1))
    (limit,) = where(published("sarkka-examples.csv"), "eta for 0.1 %", 1)
    check(limit, measures[0]["needed_test_cycles"])
    assert measures[0]["value"] / cycles == pytest.approx(0.421723, rel=1e-5)
    assert [each["answer"] for each in measures[:2]] == ["no", "yes"]


def test_field_lives_and_rates_of_single_examples(run, published):
    examples = published("sarkka-examples.csv")

    def row_of(env, family, cycles, *more):
        return run("iFIT", "--env", env, "--family", family, "--characteristic-cycles", cycles,
                   "--format", "json", *more).json["rows"][0]  # fmt: skip

    families = ("plastic-bga", "ceramic-leadless")
    for row, family in zip(where(examples, "field eta for 2380", 2), families, strict=True):
        check(row, row_of("installed-telecom", family, 2380)["characteristic_years"])
    (leaded,) = where(examples, "hazard of a Cu-leaded", 1)
    check(
        leaded, row_of("installed-telecom-45c", "cu-leaded", 9000, "--years", 25)["hazard_fit"][-1]
    )
    for row in where(examples, "RIAC hazard", 4):
        swing, family = terms(row)["delta_T"], "chip" if "ceramic" in row["quantity"] else "qfn"
        check(row, row_of(f"20..{20 + swing} C, 1/day", family, 1000)["handbook_fit"])
    for row in where(examples, "RIAC multiplier", 2):
        check(row, ifit.handbook_multiplier(terms(row)["delta_T"]))
    (screening,) = where(examples, "eta for 1 % failed", 1)
    check(screening, 10 / weibull.time_to_fraction(0.01, eta=1, beta=4))


def test_the_redundant_joints_of_fig_2(published):
    for row in where(published("sarkka-examples.csv"), "joint reliability", 3):
        needed, total = map(int, terms(row).values())

        def excess(hazard, needed=needed, total=total):
            return redundant_hazard(hazard, needed=needed, total=total) + math.log(0.9)

        check(row, 100 * math.exp(-increasing_root(excess, 1e-6, 10.0)))


@pytest.fixture
def variants(run, root):
    def of(env="installed-telecom-45c", years=10, path=root / STUDY):
        return run("cost", path, "--env", env, "--years", years, "--format", "json").json[
            "variants"
        ]

    return of


@pytest.mark.parametrize("years", [5, 10])
@pytest.mark.parametrize("env", ["installed-telecom-45c", "portable-telecom", "desktop-pc"])
def test_the_81_variants_and_table_16(variants, published, env, years):
    found = {tuple(each["choices"][slot] for slot in SLOTS): each for each in variants(env, years)}

    for row in published("sarkka-design-variants.csv"):
        variant = found[tuple(row[slot] for slot in SLOTS)]
        expected = row[f"R_{env.replace('-', '_')}_{years}y"]
        assert variant["price"] == pytest.approx(row["cost_eur"])
        assert variant["reliability"] == pytest.approx(expected, rel=1e-4, abs=1e-12)
    assert len(found) == 81
    table_16 = where(published("sarkka-examples.csv"), r"\w+ board reliability", 18)
    rows = [row for row in table_16 if row["inputs"] == f"env={env};years={years}"]
    for row, summary in zip(rows, (min, mean, max), strict=True):
        check(row, 100 * summary(each["reliability"] for each in found.values()))


def test_the_best_of_81_variants_survives_at_88_percent_for_37_eur(run, root, published):
    found = run("cost", root / STUDY, "--format", "json").json["variants"]

    best = found[0]
    assert list(best["choices"].values()) == ["BGA3", "TSOP_Cu", "LLP", "R0201"]
    assert (best["price"], best["reliability_rank"]) == (37, 1)
    assert best["reliability"] == pytest.approx(0.88, abs=0.005)
    assert best["life_cycle_cost"] == pytest.approx(41.45, abs=0.005)
    assert best["total_profit"] == pytest.approx(1000 * (80 - 37) - 4452.22, abs=0.01)
    assert [each["rank"] for each in found if each["unbeaten"]] == [1]
    assert sum(each["meets_target"] for each in found) == 4
    costs = {tuple(each["choices"].values()): each["total_failure_cost"] for each in found}
    for row in published("sarkka-design-variants.csv"):
        assert costs[tuple(row[slot] for slot in SLOTS)] == pytest.approx(
            row["failure_cost_eur_per_1000_installed_45c_10y"], rel=1e-4
        )


def test_the_remarks_on_figs_19_to_22(variants, published, root, tmp_path):
    single = tmp_path / "single.toml"
    single.write_text(re.sub(r"quantity = \d+", "", (root / STUDY).read_text("utf-8")), "utf-8")
    found = variants()
    worst = max(variants(years=9), key=lambda each: each["reliability_rank"])

    values = {
        "lowest variant cost": min(each["price"] for each in found),
        "highest variant cost": max(each["price"] for each in found),
        "variants with R >= 99 %$": sum(each["reliability"] >= 0.99 for each in found),
        "variants with R >= 99 %,": sum(e["reliability"] >= 0.99 for e in variants(path=single)),
        "variants with R < 1e-6": sum(each["reliability"] < 1e-6 for each in found),
        "cost of the most reliable": found[0]["price"],
        "failure cost of the most reliable": found[0]["total_failure_cost"],
        "failure cost of the least reliable": worst["total_failure_cost"],
    }
    for quantity, value in values.items():
        check(*where(published("sarkka-examples.csv"), quantity, 1), value)


def test_the_study_holds_the_parts_of_tables_9_and_17(run, root, published):
    options = run("cost", root / STUDY, "--format", "json").json["options"]

    for option, row in zip(options, published("sarkka-parts.csv"), strict=True):
        assert [option[key] for key in ("slot", "ref", "quantity", "beta")] == [
            row[key] for key in ("slot", "part", "quantity", "beta")
        ]
        assert option["price"] == pytest.approx(row["quantity"] * row["unit_price_eur"])


def test_the_quoted_accuracy_is_that_on_the_four_measured_lives(run, published):
    ratios = []
    for row in published("sarkka-measured-lives.csv")[:4]:
        cycle = cycle_of(
            inline_load(f"{row['cold_C']}..{row['hot_C']} C, {1440 / row['period_min']}/day")
        )
        slip = row["neutral_distance_mm"] * (row["cte_board_ppm"] - row["cte_part_ppm"]) * PPM
        median = engelmaier.median_cycles(
            damage=row["F"] * slip * cycle.swing / row["h_mm"],
            ductility=engelmaier.Ductility(row["As"], row["Bs"]).at(cycle.swing),
            exponent=cycle.exponent,
        )
        eta = weibull.eta_from_median(median, beta=4)
        assert eta == pytest.approx(row["predicted_eta_cycles"], rel=1e-4)
        ratios.append(eta / row["measured_eta_cycles"])

    quoted = f"{min(ratios):.2f} to {max(ratios):.2f} times"
    assert quoted in run("iFIT", "--env", "installed-telecom").text


def test_measured_ratios_between_tests_lie_within_the_stated_range(run, published):
    tin_lead, lead_free = where(published("sarkka-measured-ratios.csv"), "life TC1", 2)

    for row, solder in ((tin_lead, "SnPb"), (lead_free, "SAC405")):
        result = run(
            "iFIT", "--test", "TC3", "--env", "TC1", "--solder", solder, "--format", "json"
        )
        carried = result.json["rows"][3]
        low, high = carried["range_factors"].values()
        assert low < row["value"] / carried["chain"]["cycles_factor"] < high


@pytest.fixture
def life(run, tmp_path):
    """Return the cycles of Table 37's BGA or carrier by the thesis's model."""

    def of(family, solder, cycle):
        path = tmp_path / "part.toml"
        path.write_text(
            f'format = 1\nsolder = "{solder}"\n[board]\ncte = "18 ppm/K"\n[[part]]\nref = "U1"\n'
            f'family = "{family}"\nmodel = "engelmaier-stress"\nneutral_distance = "4.17 mm"\n'
            f'cte = "8 ppm/K"\njoint.height = "0.2 mm"\n'
            + "engelmaier.power_law = true"
            * (family == "plastic-bga")
        )
        (result,) = run("predict", path, "--env", cycle, "--format", "json").json["assemblies"]
        return result["parts"][0]["loads"][0]["characteristic_cycles"]

    return of


def test_the_alloy_ratios_of_section_6_1(life, published):
    def ratio(family, swing, mean, dwell):
        cycle = f"{mean - swing / 2}..{mean + swing / 2} C, {360 / dwell}/day"
        return life(family, "SAC387", cycle) / life(family, "SnPb", cycle)

    examples = published("sarkka-examples.csv")
    for row in where(examples, r"\w+ life SnAgCu / SnPb", 6):
        family = "plastic-bga" if row["quantity"].startswith("BGA") else "lccc"
        check(row, ratio(family, *terms(row).values()))
    (equal,) = where(examples, "CLLCC swing of equal life", 1)
    assert ratio("lccc", equal["computed"], 45, 360) == pytest.approx(1, rel=1e-4)


def test_the_paste_of_section_6_3(run, published):
    examples = published("sarkka-examples.csv")
    for row in where(examples, "height change", 6):
        given = terms(row)
        factor = paste.height_factor(
            paste_change=given["change"] / 100, paste_share=round(3 * given.get("share", 1)) / 3
        )
        check(row, 100 * (factor - 1))
    for row in where(examples, "transfer efficiency", 2):
        stencil, deposit, aperture = terms(row).values()  # um, and thousandths of a mm3
        result = run(
            "c4", "shape", "--chip-pad-diameter", "0.5 mm", "--land-diameter", "0.5 mm",
            "--ball-diameter", "0.6 mm", "--stencil", f"{stencil} um",
            "--aperture-size", f"1 x {aperture / stencil} mm", "--deposit", f"{deposit / 1000} mm3",
            "--format", "json",
        )  # fmt: skip
        check(row, 100 * result.json["paste"]["transfer_efficiency"])
