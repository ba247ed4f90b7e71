"""Spectra and pulses, as people type them and as their programs save them."""

import pytest
from workbooks import workbook

from solderrel.design.shaking import Pulse, parse_pulse, parse_spectrum
from solderrel.errors import InputError
from solderrel.mechanisms.vibration.spectrum_file import read_spectrum

G = 9.80665
ANALYSED = "".join(f"{line * 20},0.04\n" for line in range(101))


def read(tmp_path, content, name="psd.csv", **options):
    path = tmp_path / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_spectrum(path, **options)[0]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Frequency (Hz),PSD (g2/Hz)\n20,0.04\n2000,0.04\n", {}),
        ("Shaker 3\n\nFreq [Hz];ASD [g²/Hz]\n20;0,04\n2000;0,04\n", {}),
        ("f (kHz)\tPSD ((m/s^2)^2/Hz)\n0.02\t3.846815\n2\t3.846815\n", {}),
        ("Frequency,PSD\nHz,(m/s²)²/Hz\n20,3.846815\n2000,3.846815\n", {}),
        ("Frequency,PSD\n[Hz],[g^2/Hz]\n20,4E-2\n2000,4E-2\n", {}),
        ("20,0.04\n2000,0.04\n", {"unit": "g2/Hz"}),
        ("Hz,X (g2/Hz),Z (g2/Hz)\n20,1,0.04\n2000,1,0.04\n", {"column": "Z"}),
        ("Frequency (Hz),Bandwidth (Hz),g2/Hz\n20,5,0.04\n2000,460,0.04\n", {}),
        ("frequency_hz,psd_g2_per_hz\n20,0.04\n2000,0.04\n", {}),
        ("Frequenz [Hz];LDS [g²/Hz]\n20;0,04\n2000;0,04\nGrms;8,9\n", {}),
        ("Hz,X (g2/Hz),Hz,Z (g2/Hz)\n5,1,20,0.04\n50,1,2000,0.04\n500,1,,\n", {"column": "Z"}),
        ("Hz,g2/Hz\n" + ANALYSED, {}),
    ],
)
def test_one_spectrum_however_it_is_saved(tmp_path, text, options):
    spectrum = read(tmp_path, text, **options)
    assert spectrum.rms == pytest.approx(G * (0.04 * 1980) ** 0.5, rel=1e-6)


def test_a_workbook_is_read(tmp_path):
    sheet = (
        '<row><c r="A1" t="inlineStr"><is><t>Frequency (Hz)</t></is></c>'
        '<c r="B1" t="inlineStr"><is><t>PSD (g2/Hz)</t></is></c></row>'
        '<row><c r="A2"><v>20</v></c><c r="B2"><v>0.04</v></c></row>'
        '<row><c r="A3"><v>2000</v></c><c r="B3"><v>0.01</v></c></row>'
    )
    spectrum = read(tmp_path, workbook(sheet), "psd.xlsx")
    assert spectrum.frequencies == (20, 2000)
    assert spectrum.levels == pytest.approx((0.04 * G**2, 0.01 * G**2))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Frequency,PSD\n20,0.04\n2000,0.04\n", {}, "does not give the unit of its levels"),
        ("Hz,g2/Hz\n20,1\n2000,1\n", {"unit": "(m/s2)2/Hz"}, "gives its levels in g2/Hz"),
        ("Hz,PSD (g)\n20,1\n2000,1\n", {}, "neither a spectral density nor"),
        ("Hz,g2/Hz\n20,1\n2000,1\n100,1\n", {}, "line 4: the frequencies are out of order"),
        ("Hz,g2/Hz\n20,-1\n2000,1\n", {}, "line 2"),
        ("Hz,g2/Hz\n0,1\n500,1\n2000,1\n", {}, "line 2"),
        ("Hz,g2/Hz\n20,1\n500,1\n2000,0\n", {}, "from 500 to 2000 Hz the level runs to zero"),
        ("Hz,X (g2/Hz),Z (g2/Hz)\n20,1,1\n2000,1,1\n", {}, "several columns"),
        ("Hz,X (g2/Hz),Y,Z\n20,1,1,9\n2000,1,1,9\n", {}, "several columns"),
        ("Hz,Table (g2/Hz),Feedback (g2/Hz)\n20,1,9\n2000,1,9\n", {}, "several columns"),
        ("Hz,PSD two-sided (g2/Hz)\n20,1\n2000,1\n", {}, "two-sided"),
        ("Hz,PSD x 1e-3 (g2/Hz)\n20,1\n2000,1\n", {}, "has a factor"),
        ("Random PSD\nHz,Level (g)\n20,1\n2000,1\n", {}, "neither a spectral density nor"),
        ("SRS, Q = 10\nHz,Level (g)\n20,1\n2000,1\n", {}, "is a response"),
    ],
)
def test_a_file_that_could_be_misread_is_refused(tmp_path, text, options, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text, **options)


def test_a_fall_of_3_db_an_octave_has_a_logarithm_for_its_area():
    spectrum = parse_spectrum("100 Hz, 2 (m/s2)2/Hz; 200 Hz, 1 (m/s2)2/Hz")
    assert spectrum.rms**2 == pytest.approx(200 * 0.693147, rel=1e-6)


@pytest.mark.parametrize(
    "text",
    ["half-sine, 100 g, 6 ms", "Half sine 100g 6ms", "half-sine; 1e2 g; 0.006 s"],
)
def test_one_pulse_however_it_is_typed(text):
    assert parse_pulse(text) == Pulse("half-sine", pytest.approx(100 * G), pytest.approx(0.006))
