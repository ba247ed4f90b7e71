"""LEDs: an indicator's base is laminate or a lead frame, and a power LED's is ceramic."""

from solderrel.readers.boards.formats.layout import Footprint, Point
from solderrel.readers.boards.identify.package import BodySource, Package
from solderrel.readers.boards.identify.styles import plain, word_start

_POWER = r"CERAMIC|POWER|XLAMP|CREE-?X|X[BHMPQT]-?[DEGLP]|LUXEON|OSLON|OSTAR|OSCONIQ|NICHIA|CSP"
_INDICATOR = r"RG[BW]|LED-?RGB|DUO|BI-?COLOU?R|CHIPLED|PLCC|WS28|SK68|SK98|APA10"
_AS_CERAMIC = "It is modelled with a ceramic base; a laminate or lead-frame LED would last longer."
_AS_LAMINATE = "It is modelled as an indicator on laminate; a ceramic LED would fail much sooner."


def led(footprint: Footprint, body: Point, source: BodySource, code: str = "") -> Package:
    """Return an LED's package. One that nothing shows to be an indicator gets the worse base."""
    words = plain(footprint.name)
    is_indicator = (code and source == "name") or word_start(_INDICATOR).search(
        plain(f"{footprint.name} {footprint.value}")
    )
    on_laminate = is_indicator and not word_start(_POWER).search(words)
    return Package(
        "led",
        "LED",
        label=f"{code} LED".strip(),
        body=body,
        body_source=source,
        substrate="laminate" if on_laminate else "",
        caveat=_AS_LAMINATE if on_laminate else _AS_CERAMIC,
    )
