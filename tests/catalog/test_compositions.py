import pytest

from solderrel.catalog.lookup import BUILT_IN
from solderrel.errors import InputError

NAMES = {
    "SAC305": "Sn96.5Ag3.0Cu0.5; 96.5Sn/3.0Ag/0.5Cu; Sn-3Ag-0.5Cu; SnAg3Cu0,5; sn96.5 cu0.5 ag3; "
    "Sn/Ag/Cu 96.5/3/.5; 96.5% Sn 3% Ag 0.5% Cu; SAC305 (Sn96.5Ag3.0Cu0.5)",
    "SAC387": "Sn95.5Ag3.9Cu0.6",
    "SAC405": "Sn95.5Ag4Cu0.5",
    "SAC205": "Sn97.5Ag2.0Cu0.5",
    "SnPb": "63Sn/37Pb; Pb37Sn63; Sn63; 63/37; 62Sn36Pb2Ag",
    "Pb90Sn10": "Sn10Pb90",
    "SnAg": "Sn96.5Ag3.5",
    "SnBi": "Bi58Sn42",
    None: "Sn96.5Ag0.5Cu3.0; Sn95Ag3Cu0.5; Sn99.3Cu0.7Xx; Sn5; SAC105 (Sn96.5Ag3.0Cu0.5); 305",
}


@pytest.mark.parametrize("solder", NAMES)
def test_a_solder_is_found_by_its_make_up_and_by_no_other(solder):
    for name in NAMES[solder].split("; "):
        entry = BUILT_IN.find("solder", name)
        assert (entry and entry.name) == solder, name


@pytest.mark.parametrize("name", ["Sn5Pb95", "Sn37Pb63"])
def test_an_unknown_make_up_is_not_taken_for_a_misspelling(name):
    with pytest.raises(InputError, match="lists them"):
        BUILT_IN.entry("solder", name)
