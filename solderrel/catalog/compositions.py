"""An alloy's make-up, however its name is written: Sn96.5Ag3.0Cu0.5 or 96.5Sn/3Ag/0.5Cu."""

import re
from functools import lru_cache

_METAL = r"sn|pb|ag|cu|bi|in|sb|ni|zn|au|ge|co"
_SHARE = r"\d{1,2}(?:[.,]\d{1,3})?|[.,]\d{1,3}"
_PIECE = re.compile(rf"({_METAL})|((?:{_SHARE})(?!\d))|wt\.?|[-–_/ %()]|(.)", re.DOTALL)


@lru_cache(maxsize=1024)
def composition(name: str) -> frozenset[tuple[str, float]] | None:
    """Return each metal's symbol with its per cent by mass, or None if a name does not give them.

    Shares stand in the order of the metals. If there is one too few, the first metal is the rest.
    """
    pieces = _PIECE.findall(name.lower())
    metals = [metal for metal, _, _ in pieces if metal]
    shares = [float(share.replace(",", ".")) for _, share, _ in pieces if share]
    if not shares or any(other for _, _, other in pieces):
        return None
    if metals == ["sn"] and len(shares) == 1:  # Sn63 is the trade's name for tin-lead.
        metals, shares = ["sn", "pb"], [shares[0], 100 - shares[0]]
    elif not metals and len(shares) == 2:  # So is 63/37.
        metals = ["sn", "pb"]
    elif len(shares) == len(metals) - 1:
        shares.insert(0, 100 - sum(shares))
    if len(shares) != len(metals) or abs(sum(shares) - 100) > 0.01:
        return None
    return frozenset(zip(metals, (round(share, 3) for share in shares), strict=True))
