"""An alloy is data: what each model takes from it, says of it, and will vouch for."""

import math
import re

import pytest
import tomli_w

from solderrel.catalog.entries import SOLDER_GROUPS
from solderrel.catalog.lookup import BUILT_IN
from solderrel.mechanisms.thermal_fatigue.models.registry import get_model
from solderrel.readers.measured.lives import read_measured_lives

CHAMBER = {"cold": "-40 C", "hot": "125 C", "hot_dwell": "15 min", "cold_dwell": "15 min"}
CHAMBER |= {"ramp": "15 min", "per_day": 24}
GENTLE = {"cold": "0 C", "hot": "100 C", "per_day": 24}
DAILY = {"cold": "20 C", "hot": "60 C", "per_day": 1}
TEST = {"condition": "IPC-9701-TC1", "characteristic_cycles": 1500}
BGA = {"family": "plastic-bga", "body": "17 mm", "pitch": "1 mm", "joints": 256, "die": "8 mm"}
DESCRIBED = BGA | {"cte": "10 ppm/K", "joint": {"height": "0.4 mm"}}
STATED = {"silver": "3.8 %", "modulus": "52 GPa", "poisson": 0.34, "cte": "21 ppm/K"}
CREEP = {
    "law": "garofalo",
    "solder": "House",
    "rate_factor": "277984 /s",
    "stress_factor_per_mpa": 0.02447,
    "stress_exponent": 6.41,
    "activation_temperature": "6500 K",
}
"""Schubert's constants for SnAgCu, as a library would state them."""


@pytest.fixture
def library(tmp_path):
    def write(sets=None, name="House", **alloy):
        tables = {"solder": {name: {"melting_point": "206 C", **alloy}}}
        path = tmp_path / "library.toml"
        path.write_text(tomli_w.dumps(tables | ({"constants": sets} if sets else {})), "utf-8")
        return "--library", path

    return write


def messages(part, code):
    return " ".join(each["message"] for each in part.json["warnings"] if each["code"] == code)


def is_validated(part):
    return part.json["validation"]["validated"]


@pytest.mark.parametrize(
    ("model", "part", "group", "tested"),
    [
        ("load-sharing", BGA, "sac", "SAC305"),
        ("load-sharing", BGA, "tin-lead", "SnPb"),
        ("srs", DESCRIBED, "tin-lead", "SnPb"),
        ("engelmaier", DESCRIBED, "tin-lead", "SnPb"),
        ("engelmaier-stress", DESCRIBED, "tin-lead", "SnPb"),
    ],
)
def test_an_untested_alloy_takes_its_groups_life_but_not_its_record(
    one_part, library, model, part, group, tested
):
    part = part | {"model": model}
    known = one_part(part, CHAMBER, solder=tested)
    own = one_part(part, CHAMBER, *library(group=group, **STATED), solder="House")

    assert is_validated(known)
    assert not known.codes & {"borrowed-constants", "untested-alloy"}
    assert tested not in messages(known, "unused-input")
    assert own.cycles == known.cycles
    assert not is_validated(own)
    assert f"gives House the constants of {tested}" in messages(own, "untested-alloy")
    assert "borrowed-constants" not in own.codes
    assert "House: silver, modulus, poisson, cte." in messages(own, "unused-input")
    for wider, narrower in zip(own.band, known.band, strict=True):
        added = math.sqrt(math.log(wider) ** 2 - math.log(narrower) ** 2)
        assert added == pytest.approx(1.645 * 0.4)


def test_a_model_of_named_sets_says_what_it_leaves_of_an_alloy(one_part, library):
    part = BGA | {"model": "darveaux", "fe": {"energy": "0.2 MPa"}}

    own = one_part(part, CHAMBER, *library(group="tin-lead", modulus="30 GPa"), solder="House")

    assert "House: modulus." in messages(own, "unused-input")
    assert "for SnPb, not House" in messages(own, "outside-range")


def test_a_published_check_validates_its_own_alloy_alone(parts_of, library):
    options = (*library(group="tin-lead"), "--solder", "House")

    assert is_validated(parts_of("examples/ceramic-bga.toml")["U1"])
    assert not is_validated(parts_of("examples/ceramic-bga.toml", *options)["U1"])


def test_a_built_in_alloy_is_warned_of_only_if_it_is_untested(one_part):
    tested, softened = (one_part(BGA, CHAMBER, solder=name) for name in ("SAC405", "SAC105"))

    assert is_validated(tested)
    assert not is_validated(softened)
    assert (tested.codes, softened.codes) == (set(), {"extension"})


@pytest.mark.parametrize(
    ("alloy", "like"),
    [
        ("SnBi", "SnPb"),
        ("Sn42Bi58", "SnPb"),
        ("SN100C", "SAC305"),
        ("Innolot", "SAC305"),
        ("Sn96.5Ag3.5", "SAC305"),
    ],
)
def test_an_alloy_with_no_constants_has_a_life_once_it_is_tested(one_part, alloy, like):
    tested = BGA | {"test": TEST}
    in_test = one_part(tested, DAILY, "--env", TEST["condition"], solder=alloy)
    in_field, known = (one_part(tested, DAILY, solder=name) for name in (alloy, like))

    assert "give it a test" in one_part(BGA, DAILY, solder=alloy).reason
    assert in_test.cycles == pytest.approx(1500)
    assert in_field.cycles == pytest.approx(known.cycles, rel=1e-3)
    assert in_test.band[1] == pytest.approx(math.exp(1.645 * math.hypot(0.3, 0.4)))
    assert in_field.band[0] < known.band[0] < known.band[1] < in_field.band[1]
    assert f"creep law of {like}" in messages(in_field, "carried-alloy")


@pytest.mark.parametrize(("tested", "product"), [("SAC305", "SnBi"), ("SnBi", "SAC305")])
def test_a_test_in_another_alloy_gives_it_no_life(one_part, tested, product):
    part = one_part(BGA | {"test": TEST | {"solder": tested}}, DAILY, solder=product)

    assert f"its test is in {tested}" in part.reason


def test_a_sweep_does_not_take_a_test_to_an_alloy_with_no_constants(run, tmp_path):
    path = tmp_path / "a.toml"
    part = {"ref": "U1", "test": TEST, **BGA}
    path.write_text(tomli_w.dumps({"load": [DAILY], "part": [part]}), "utf-8")

    assert "its test is in SAC305" in run("sweep", path, "--vary", "solder=SAC305,SnBi").text


def test_a_calibration_gives_its_own_alloy_a_life(run, one_part, tmp_path):
    path, library = tmp_path / "tested.toml", tmp_path / "scale.toml"
    part = {"ref": "U1", "measured_cycles": 1500, **BGA}
    path.write_text(tomli_w.dumps({"solder": "SnBi", "load": [GENTLE], "part": [part]}), "utf-8")
    assert run("calibrate", path, "--output", library).code == 0

    own, other = (
        one_part(BGA, GENTLE, "--library", library, solder=name) for name in ("SnBi", "SN100C")
    )

    assert own.cycles == pytest.approx(1500, rel=1e-3)
    assert not is_validated(own)
    assert "no constants for SN100C" in other.reason


def test_an_alloy_with_its_own_creep_law_has_its_modulus_and_expansion_used(one_part, library):
    def house(creep=CREEP, **changed):
        alloy = {"group": "other", "constants": "own", "modulus": "38 GPa", "cte": "22 ppm/K"}
        return one_part(BGA, CHAMBER, *library({"own": creep}, **alloy | changed), solder="House")

    same, known = house(), one_part(BGA, CHAMBER, solder="SAC305")

    assert same.cycles == pytest.approx(known.cycles, rel=1e-5)  # It has no gain in ripples.
    assert not same.codes & {"borrowed-constants", "unused-input"}
    assert not is_validated(same)
    assert "unfitted-creep-law" in same.codes - known.codes
    assert same.band[1] > known.band[1]
    assert house(cte="26 ppm/K").cycles < same.cycles
    assert house(modulus="50 GPa").cycles < same.cycles
    assert house(CREEP | {"rate_factor": "1e4 /s"}).cycles > same.cycles


def test_an_alloy_with_its_own_ductility_follows_engelmaiers_law(one_part, library):
    part = DESCRIBED | {"model": "engelmaier"}
    sets = {"own": {"law": "engelmaier", "ductility": 2 * 0.65}}

    own = one_part(part, CHAMBER, *library(sets, group="other", constants="own"), solder="House")

    exponent = -0.442 - 6e-4 * 42.5 + 1.74e-2 * math.log(1 + 360 / 15)
    assert own.cycles / one_part(part, CHAMBER).cycles == pytest.approx(2 ** (-1 / exponent))


def test_a_set_that_the_alloy_does_not_name_is_said_to_be_unused(one_part, library):
    own = one_part(BGA, CHAMBER, *library({"spare": CREEP}, group="sac"), solder="House")

    assert "the library's spare, unless House names it" in messages(own, "unused-input")


def test_a_restated_alloy_stays_tested_only_with_the_tested_constants(one_part, library):
    restated = library(name="SAC305", group="sac", modulus="50 GPa")
    assert is_validated(part := one_part(BGA, CHAMBER, *restated, solder="SAC305"))
    assert "SAC305: modulus." in messages(part, "unused-input")

    changed = library(name="SAC305", group="sac", constants="motalab-2012-anand", **STATED)
    assert not is_validated(one_part(BGA, CHAMBER, *changed, solder="SAC305"))


@pytest.mark.parametrize(
    ("alloy", "reason"),
    [
        ({"group": "other"}, "load-sharing has no constants for House"),
        ({"group": "low-silver-sac"}, "needs the silver content of House"),
        ({"group": "sac", "constants": "hsieh-creep"}, "needs the modulus of House"),
    ],
)
def test_an_alloy_that_lacks_what_the_model_needs_is_unassessed(one_part, library, alloy, reason):
    assert reason in one_part(BGA, CHAMBER, *library(**alloy), solder="House").reason


@pytest.mark.parametrize(
    ("constants", "cause"),
    [
        (["hsieh-crep"], 'Did you mean "hsieh-creep"'),
        (["hsieh-creep", "motalab-2012-anand"], "names two sets of the creep law"),
    ],
)
def test_badly_named_constants_are_refused_with_their_place(
    run, carrier, library, constants, cause
):
    options = library(group="sac", constants=constants)

    result = run("predict", carrier(), *options, "--solder", "House", "--model", "load-sharing")

    assert result.code == 2
    assert all(words in result.text for words in ("library.toml", "solder.House, constants", cause))


def test_the_tested_alloys_are_those_of_the_published_tests():
    published = {test.solder for test in read_measured_lives().tests}

    assert set(get_model("load-sharing").tested_alloys) == published


def test_groups_are_named_in_data_alone(root):
    for group in SOLDER_GROUPS.values():
        assert all(BUILT_IN.find("constants", name) for name in group.get("constants", ()))
    sources = (root / "solderrel").rglob("*.py")
    reads_group = re.compile(r"(solder|alloy|entry|fitted)\w*\[.group.\]")

    assert [path.name for path in sources if reads_group.search(path.read_text("utf-8"))] == [
        "solders.py"
    ]
