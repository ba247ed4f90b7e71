"""Maps as cameras and simulations save them: each gives the true rise, or keeps a pass away."""

import numpy as np
import pytest

import solderrel

PLACES = {"R1": (20, 10), "R2": (80, 45), "R3": (50, 30)}
AIR = {"thermal_map_air": "25 C"}
FROM_THE_TOP = {"thermal_map_origin": "upper left"}


def rise(x, y):
    """A hot spot under R1."""
    return 5 + 50 * np.exp(-((x - 20) ** 2 + (y - 10) ** 2) / 400)


def rows(cells, header="x,y,rise"):
    points = ((x, y) for y in range(0, 61, 2) for x in range(0, 101, 2))
    return "\n".join([header, *(",".join(map(str, cells(x, y))) for x, y in points)])


def picture(separator=",", before=lambda row: "", degrees=lambda celsius: celsius, height=30):
    x = np.arange(1, 100, 2)
    return "\n".join(
        before(row) + separator.join(f"{degrees(25 + each):.2f}" for each in rise(x, 59 - 2 * row))
        for row in range(height)
    )


@pytest.fixture
def predicted(tmp_path):
    def predict(text, hot=(), **keys):
        (tmp_path / "map.csv").write_text(text, encoding="utf-8")
        parts = [
            {"ref": ref, "package": "0603", "at": f"{x}, {y} mm"} for ref, (x, y) in PLACES.items()
        ]
        parts[0] |= dict(hot)
        board = {"size": "100 x 60 mm", "thermal_map": tmp_path / "map.csv", **keys}
        load = {"cold": "10 C", "hot": "40 C", "per_day": 1}
        return solderrel.predict({"board": board, "load": [load], "part": parts}, years=1)

    return predict


FORMS = {
    "y downwards": (rows(lambda x, y: (x, 60 - y, rise(x, y))), FROM_THE_TOP),
    "negative y": (rows(lambda x, y: (x, y - 60, rise(x, y))), {}),
    "negative y, stated": (rows(lambda x, y: (x, y - 60, rise(x, y))), FROM_THE_TOP),
    "centred": (rows(lambda x, y: (x - 50, y - 30, rise(x, y))), {}),
    "from below": (
        rows(lambda x, y: (100 - x, 60 - y, rise(x, y))),
        {"thermal_map_origin": "upper right"},
    ),
    "both faces": (
        rows(lambda x, y: (x, y, 0, 25), "X Location (mm),Y Location (mm),Z (mm),Temperature (C)")
        + rows(lambda x, y: (x, y, 1.6, 25 + rise(x, y)), ""),
        AIR,
    ),
    "masked corner": (rows(lambda x, y: (x, y, "NaN" if x + y > 150 else rise(x, y))), {}),
    "grid": (picture(";").replace(".", ","), AIR | FROM_THE_TOP),
    "grid below settings": (
        "File:,a.jpg\nUnits:,Temperature (F)\n\n"
        + picture(before=lambda row: "," if row else "Frame 1,", degrees=lambda c: 1.8 * c + 32),
        AIR | FROM_THE_TOP,
    ),
    "numbered grid": (
        f",{','.join(map(str, range(1, 51)))}\n" + picture(before=lambda row: f"{row + 1},"),
        AIR | FROM_THE_TOP,
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_true_rises(predicted, form):
    text, keys = FORMS[form]
    result = predicted(text, **keys)
    found = {part.ref: part.inputs["board_rise"].value for part in result.parts}
    assert found == pytest.approx({ref: rise(*at) for ref, at in PLACES.items()}, rel=0.02)
    assert not result.doubts


@pytest.mark.parametrize("hot", [{}, {"dissipation": "0.1 W"}])
@pytest.mark.parametrize("mirror", [lambda x, y: (x, 60 - y), lambda x, y: (100 - x, y)])
def test_a_mirrored_map_does_not_pass(predicted, mirror, hot):
    result = predicted(rows(lambda x, y: (*mirror(x, y), rise(x, y))), hot)
    assert [each.code for each in result.doubts] == ["thermal-map-place"]


def test_a_map_is_said_to_replace_the_cooling(predicted):
    result = predicted(rows(lambda x, y: (x, y, 9)), cooling="50 W/m2K")
    assert any("cooling is not used" in each.message for each in result.warnings)


def test_pixels_are_not_passed_as_millimetres(predicted):
    result = predicted(rows(lambda x, y: (4 * x, 4 * y, 9)))
    assert "pixels" in result.doubts[0].message


def test_a_part_on_empty_cells_is_not_mapped(predicted):
    result = predicted(rows(lambda x, y: (x, y, "" if rise(x, y) > 40 else rise(x, y))))
    assert ("thermal-map-partial", True) in [(d.code, "R1" in d.message) for d in result.doubts]


@pytest.mark.parametrize(
    ("height", "keys", "words"),
    [
        (30, AIR, "thermal_map_origin"),
        (30, FROM_THE_TOP, "thermal_map_air"),
        (38, AIR | FROM_THE_TOP, "not the shape of the board"),
    ],
)
def test_a_grid_is_not_laid_by_guessing(predicted, height, keys, words):
    with pytest.raises(solderrel.InputError, match=words):
        predicted(picture(height=height), **keys)
