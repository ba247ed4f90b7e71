"""Footprints as makers and other libraries name them. The kinds and sizes are the data sheets'."""

import pytest

from solderrel.readers.boards.assemble.parts import entry_of
from solderrel.readers.boards.formats.layout import Box, Footprint, Pad
from solderrel.readers.boards.identify.classify import classify
from solderrel.units import MM


def rows(each, pitch, apart, length, width):
    """Return two rows of lands."""
    places = [
        (side * apart / 2, (n - (each - 1) / 2) * pitch) for side in (-1, 1) for n in range(each)
    ]
    return tuple(
        Pad(str(n + 1), x * MM, y * MM, length * MM, width * MM) for n, (x, y) in enumerate(places)
    )


def ring(each, pitch, apart, length, width):
    two = rows(each, pitch, apart, length, width)
    return two + tuple(Pad(f"{p.number}0", p.y, p.x, p.height, p.width) for p in two)


def grid(side, pitch):
    places = [(row, column) for row in range(side) for column in range(side)]
    return tuple(
        Pad(f"{'ABCDEF'[r]}{c + 1}", c * pitch * MM, r * pitch * MM, MM / 4, MM / 4, round=True)
        for r, c in places
    )


def verdict_of(ref, name, value="", description="", pads=None, **more):
    return classify(
        Footprint(ref, name, 0, 0, value=value, description=description, pads=pads, **more)
    )


@pytest.mark.parametrize(
    ("ref", "name", "value", "kind", "joints", "body"),
    [
        ("R1", "CRCW12062R70JNEA", "", "chip-resistor", 2, (3.2, 1.6)),
        ("R1", "RES_ERJ3_PAN", "ERJ-3EKF1002V", "chip-resistor", 2, (1.6, 0.8)),
        ("C1", "CAP_GRM155_MUR", "", "ceramic-capacitor", 2, (1.0, 0.5)),
        ("C1", "EIA3216", "10uF", "tantalum", 2, (3.2, 1.6)),
        ("C1", "CAP-SMD_L3.2-W1.6-RD", "10uF", "tantalum", 2, (3.2, 1.6)),
        ("C1", "153CLV-0605", "100u", "aluminium-can", 2, (6.6, 6.6)),
        ("L1", "XAL6060-472MEB", "4.7u", "moulded-inductor", 2, (6, 6)),
        ("L", "CHIPLED_0805", "RED", "indicator-led", 2, (2.0, 1.2)),
        ("D1", "0603", "LTST-C190KGKT", "indicator-led", 2, (1.6, 0.8)),
        ("D1", "WS2812B", "", "plcc-led", 4, (5, 5)),
        ("D1", "DSOD123_01F", "", "small-outline", 2, (2.7, 1.6)),
        ("Y1", "ABM3", "12MHz", "crystal", 2, (5, 3.2)),
        ("Y1", "MC-306", "32.768kHz", "leaded-crystal", 4, (8, 3.8)),
        ("Q1", "SM49", "16MHz", "leaded-crystal", 2, (11.4, 4.7)),
        ("Q1", "DFN5X6", "", "power-qfn", 8, (5, 6)),
        ("Q1", "SOT669", "", "power-qfn", 8, (6, 5)),
        ("U1", "RTE0016C", "", "qfn", 16, (3, 3)),
        ("U1", "TPS62130RGTR", "", "qfn", 16, (3, 3)),
        ("U1", "DBV0006A_N", "", "small-outline", 6, (2.9, 1.6)),
        ("U1", "SOT617-1", "", "qfn", 32, (5, 5)),
        ("U1", "QFN80P400X400X100_HS-13N", "", "qfn", 12, (4, 4)),
    ],
)
def test_a_name_alone_gives_the_kind_and_the_size(ref, name, value, kind, joints, body):
    package = verdict_of(ref, name, value).package
    assert (package.kind.name, package.joints) == (kind, joints)
    assert [side / MM for side in package.body] == pytest.approx(body)


@pytest.mark.parametrize(
    "value", ["Shunt 1mOhm", "1% 2mR", "R_2m", "2mE", "0E002", "2 мОм", "LR2512-23R005F4"]
)
def test_a_shunt_s_resistance_is_found_however_it_is_written(value):
    assert verdict_of("R1", "R2512", value).package.kind.name == "metal-shunt"


@pytest.mark.parametrize("value", ["FC4L64R005FER", "1% 2M", "10R005", "RC2512FK-0710KL"])
def test_a_ceramic_resistor_is_no_shunt(value):
    assert verdict_of("R1", "R2512", value).package.kind.name == "chip-resistor"


CASE = rows(2, 2.5, 4.0, 1.6, 1.3)


@pytest.mark.parametrize(
    ("ref", "name", "description", "pads", "kind"),
    [
        ("U1", "USB2514B", "USB hub", ring(9, 0.5, 5.8, 0.85, 0.25), "qfn"),
        ("U1", "DRV8860", "", rows(8, 0.65, 5.7, 1.5, 0.4), "small-outline"),
        ("U1", "Mine", "", ring(36, 0.5, 21.3, 1.5, 0.3), "qfp"),
        ("U1", "Mine", "OSC TCXO 12.00MHZ HCMOS SMD", CASE, "crystal"),
        ("U1", "Mine", "", CASE, "lccc"),
        ("U1", "Mine", "Piezo Buzzer 9x9mm", rows(1, 0, 7.4, 2.6, 3.4), "housed-part"),
        ("U1", "Mine", "Piezo buzzer driver", rows(4, 1.27, 5.4, 1.5, 0.6), "small-outline"),
        ("U1", "Mine", "", rows(3, 0.95, 2.2, 1.06, 0.65), "small-outline"),
        ("T1", "Mine", "", rows(4, 2.5, 9, 2.2, 1.2), "transformer"),
        ("R1", "Mine", "", (*rows(1, 0, 2, 1.2, 1.2), Pad("3", 0, 3 * MM, MM, MM)), "housed-part"),
        ("L1", "C0402", "Bead. Chip Capacitor, ceramic", rows(1, 0, 1, 0.6, 0.5), "chip-inductor"),
        ("S1", "2512", "", rows(1, 0, 5.9, 1.2, 3.3), "ceramic-chip"),
        ("SH1", "R2512", "", rows(1, 0, 5.9, 1.2, 3.3), "chip-resistor"),
        ("PWR:R1", "2512", "", rows(1, 0, 5.9, 1.2, 3.3), "chip-resistor"),
        ("2C15", "1206", "", rows(1, 0, 2.8, 1.2, 1.7), "ceramic-capacitor"),
        ("R1", "R_BATT_SENSE_2512", "", rows(1, 0, 5.9, 1.2, 3.3), "chip-resistor"),
        ("P1", "AXP209", "", ring(12, 0.4, 5.9, 0.8, 0.2), "qfn"),
        ("S1", "MPU6050", "", ring(6, 0.5, 3.9, 0.85, 0.3), "qfn"),
        ("D1", "XC7A35T", "", grid(6, 1.0), "plastic-bga"),
        ("U1", "HDMI_TX", "", grid(6, 1.0), "plastic-bga"),
        (
            "TR1",
            "Mine",
            "",
            (*rows(1, 0, 1.9, 0.6, 1), Pad("3", 0, 2 * MM, 0.6 * MM, MM)),
            "small-outline",
        ),
        ("D1", "1206", "940nm Infrared LED", rows(1, 0, 2.8, 1.2, 1.7), "indicator-led"),
    ],
)
def test_lands_with_no_drawing(ref, name, description, pads, kind):
    assert verdict_of(ref, name, "", description, pads).package.kind.name == kind


@pytest.mark.parametrize(("height", "kind"), [(0.6, "wlcsp"), (1.15, "plastic-bga")])
def test_a_small_bga_that_is_too_thin_for_a_laminate_is_a_bare_die(height, kind):
    verdict = verdict_of("U1", "BGA36", pads=grid(6, 0.5), height=height * MM)
    assert verdict.package.kind.name == kind
    assert len(verdict.others) == 1


@pytest.mark.parametrize("name", ["USB_HUB", "RF_SWITCH", "BATT_CHARGER", "LED_DRV", "DRV8860"])
def test_a_circuit_is_not_taken_for_what_it_serves(name):
    assert verdict_of("U1", name).skip.kind == "unassessed"


def test_the_fingers_of_a_card_take_no_solder():
    faces = rows(20, 0.5, 0.25, 1.5, 0.35)
    pads = tuple(pad._replace(far_side=pad.x > 0) for pad in faces)
    assert verdict_of("J1", "M2_CARD", pads=pads, pasted=False).skip.kind == "no-joint"
    assert verdict_of("J1", "STRADDLE", pads=pads).package.kind.name == "connector"


@pytest.mark.parametrize(
    ("pitch", "land", "joint"),
    [(0.5, 0.22, 0.22), (0.5, 0.3, None), (1.27, 0.35, 0.35), (1.27, 0.5, None)],
)
def test_a_land_narrows_a_joint_but_never_widens_it_beyond_the_terminal(pitch, land, joint):
    footprint = Footprint("U1", "DFN-8", 0, 0, pads=rows(4, pitch, 5, 0.8, land))
    width = entry_of("U1", footprint, classify(footprint)).part.inputs.get("joint.width")
    assert (width and round(width.value / MM, 3)) == joint


def test_an_emmc_has_its_standard_balls():
    package = verdict_of("U1", "BGA_EMMC_11.5x13_153PIN").package
    assert package.pitch == pytest.approx(0.5 * MM)
    assert package.neutral_distance == pytest.approx(6.5 * MM / 2**0.5)


def test_a_memory_on_top_of_a_processor_has_no_joints_with_the_board():
    dot = (Pad("1", 0, 0, 0.02 * MM, 0.02 * MM),)
    verdict = verdict_of("XD1", "FBGA152_POP", pads=dot, outline=Box(0, 0, 14 * MM, 14 * MM))
    assert verdict.skip.kind == "unassessed"
    assert "stacked" in verdict.skip.reason
