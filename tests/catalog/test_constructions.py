"""Each kind is built as what it is, and any standard package can be typed by its name."""

from pathlib import Path

import pytest

from solderrel.catalog.lookup import BUILT_IN
from solderrel.engine.cycles import Cycles
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.model import MODEL
from solderrel.mechanisms.thermal_fatigue.parts import inputs_of
from solderrel.mechanisms.thermal_fatigue.runner import run_model
from solderrel.readers.assembly import assembly_from_table
from solderrel.readers.conditions import read_test_cycle
from solderrel.units import MM


class Typed:
    """One typed part, through -40 to 125 C."""

    def __init__(self, **keys):
        table = {"part": [{"ref": "X1", **keys}]}
        assembly = assembly_from_table(table, Path("a.toml"), BUILT_IN)
        [self.part] = assembly.parts
        self.inputs = inputs_of(assembly, self.part)
        cycles = Cycles.of([read_test_cycle("TC3", BUILT_IN)])
        [outcome] = run_model(MODEL, self.inputs, cycles, BUILT_IN)
        self.used, self.life = outcome.parts.used, outcome.lives.cycles.item()
        self.least = (outcome.lives.cycles * outcome.lives.low).item()

    def sides_mm(self, key):
        return sorted(self.used[key].value.ravel() / MM)


@pytest.mark.parametrize(
    ("name", "family", "joints", "body_mm"),
    [
        ("DPAK", "qfn", 3, (6.1, 6.5)),
        ("TO-263", "qfn", 3, (9.2, 10)),
        ("SOT-223", "gull-wing", 4, (3.5, 6.5)),
        ("DO-214AA", "j-lead", 2, (3.6, 4.3)),
        ("SOIC-16W", "gull-wing", 16, (7.5, 10.3)),
        ("TSOP-6", "gull-wing", 6, (1.6, 2.9)),
        ("LFPAK56", "qfn", 8, (5, 6)),
        ("DFN2020-6", "qfn", 6, (2, 2)),
        ("EIA-7343", "j-lead", 2, (4.3, 7.3)),
        ("3216-18", "j-lead", 2, (1.6, 3.2)),
        ("SOT-669", "qfn", 8, (5, 6)),
        ("SOT-883", "qfn", 3, (0.6, 1)),
    ],
)
def test_a_standard_name_gives_its_nominal_outline(name, family, joints, body_mm):
    known = Typed(package=name).inputs
    assert (known["family"].value, known["joints"].value) == (family, joints)
    assert sorted(side / MM for side in known["body"].value) == pytest.approx(body_mm, rel=0.02)


@pytest.mark.parametrize(
    ("metric", "inch"), [("6332M", "2512"), ("0603M", "0201"), ("3216", "1206")]
)
def test_a_metric_chip_is_the_listed_one(metric, inch):
    assert Typed(package=metric).life == Typed(package=inch).life


@pytest.mark.parametrize(
    ("name", "kind", "size"),
    [
        ("R0805", "chip-resistor", "2 x 1.2 mm"),
        ("0603C", "ceramic-capacitor", "1.6 x 0.8 mm"),
        ("L_0402_1005Metric", "chip-inductor", "1 x 0.5 mm"),
        ("0204", "ceramic-chip", "3.6 x 1.4 mm"),
    ],
)
def test_a_chip_s_name_tells_what_it_is_made_of(name, kind, size):
    assert Typed(package=name).life == pytest.approx(Typed(kind=kind, body=size).life)


def test_a_terminal_at_a_coarse_pitch_is_no_wider_than_jedec_draws_it():
    used = Typed(package="WSON-8_6x5mm_P1.27mm").used
    assert used["joint.width"].value.item() == pytest.approx(0.4 * MM, rel=0.02)


def test_a_name_that_leaves_the_size_open_says_so():
    assert [notice.code for notice in Typed(package="QFN-56").part.notices] == ["estimated-body"]
    assert not Typed(package="QFN-56", body="7 mm").part.notices


@pytest.mark.parametrize("name", ["QFN", "QFN-49", "SOT-233", "0630", "TO-220"])
def test_a_slip_is_no_package(name):
    with pytest.raises(InputError, match="is no package"):
        Typed(package=name)


def test_beside_a_family_an_unlisted_name_stays_a_label():
    described = {"family": "qfn", "body": "7 mm"}
    assert Typed(package="DFN-8", **described).life == Typed(**described).life


@pytest.mark.parametrize("name", ["DPAK", "SOT-223", "SMB", "QFN-56", "6332M", "SOIC-16W", "0612"])
def test_a_typed_package_has_the_life_of_a_placed_one(name, run, tmp_path):
    path, ref = tmp_path / "placed.csv", "R1" if name[0].isdigit() else "Q1"
    path.write_text(f"Ref,Package,X,Y\n{ref},{name},1,1\n")
    [part] = run("predict", path, "--env", "TC3", "--format", "json").json["assemblies"][0]["parts"]
    assert part["loads"][0]["characteristic_cycles"] == pytest.approx(Typed(package=name).life)


@pytest.mark.parametrize("kind", BUILT_IN.entries("kind"), ids=lambda kind: kind.name)
def test_every_kind_has_a_life_at_any_size(kind):
    assert all(Typed(kind=kind.name, body=f"{side} mm").life > 10 for side in (2, 30))


def test_a_tab_is_a_land_and_no_lead():
    dpak = Typed(package="DPAK")
    assert "stiffness" not in dpak.used
    assert dpak.used["joint.area"].value.item() > 10 * MM**2


@pytest.mark.parametrize("kind", ["aluminium-can", "tantalum", "clip-inductor", "connector"])
def test_what_has_no_die_is_given_none(kind):
    assert "die" not in Typed(kind=kind, body="10 mm").used


def test_a_diode_s_die_is_small():
    """Bourns declares 1.3 mg of die for an SMA, which is under 2 mm square."""
    assert max(Typed(package="SMA").sides_mm("die")) < 2


def test_clips_outlast_plated_ferrite():
    plated, clips = (Typed(kind=f"{each}-inductor", body="8 mm") for each in ("power", "clip"))
    assert clips.life > 1.5 * plated.life


def test_a_sot_s_range_reaches_below_alloy_42_until_its_frame_is_stated():
    unsaid = Typed(package="SOT-23")
    copper, alloy = (Typed(package="SOT-23", lead_frame=each) for each in ("copper", "alloy-42"))
    assert unsaid.life == copper.life > 1.5 * alloy.life
    assert unsaid.least < min(0.9 * copper.least, alloy.life)
    assert Typed(package="SOIC-8").least == Typed(package="SOIC-8", lead_frame="copper").least


def test_a_connector_fails_sooner_if_it_is_longer_or_expands_more():
    def header(length=30, **more):
        return Typed(kind="connector", body=f"{length} x 5 mm", pitch="1.27 mm", **more)

    assert header(80).life < header().life < header(10).life
    assert header().least < header(substrate="polyamide").life < header().life
    assert header(cte="17 ppm/K").life > header().life
    assert "Mating forces" in header().part.notices[0].message


def test_another_family_drops_a_kind_s_typical_sizes():
    assert "tab" not in Typed(kind="power-tab", family="gull-wing", body="6 mm", sides=2).used
