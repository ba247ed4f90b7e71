"""Each limit is lowered until a small file passes it."""

import pytest

from solderrel.readers.boards.assemble import overrides
from solderrel.readers.boards.formats import layout, source

CIRCLE = "(gr_circle (center 0 0) (end 9 0) (layer Edge.Cuts))"


@pytest.mark.parametrize(
    ("module", "limit", "cause"),
    [
        (source, "MAX_BOARD_BYTES", "the limit for this kind of file"),
        (layout, "MAX_FOOTPRINTS", "more than 1 footprints"),
        (layout, "MAX_PADS", "more than 1 pads"),
        (layout, "MAX_PADS_IN_FOOTPRINT", "more than 1 pads"),
        (layout, "MAX_POINTS_IN_DRAWING", "points in one drawing"),
        (overrides, "MAX_PATTERNS", "patterns"),
        (overrides, "MAX_MATCHES", "times in all"),
    ],
)
def test_a_file_past_a_limit_is_refused(module, limit, cause, kicad, write, run, monkeypatch):
    kicad.board(CIRCLE, kicad.chip("R1"), kicad.chip("R2", at="5 0"))
    text = '[board]\nfile = "board.kicad_pcb"\n[[part]]\nref = ["R*", "?1"]\nbeta = 5'
    assert run("import", write("a.toml", text)).code == 0
    monkeypatch.setattr(module, limit, 1)
    result = run("import", write("a.toml", text))
    assert (result.code, cause in result.text) == (2, True)
