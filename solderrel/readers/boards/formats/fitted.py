"""The ways in which designers write that a part is left off the board."""

import re
from collections.abc import Iterable

from solderrel.errors import quote

_PHRASES = (
    r"DN[PIFM]|NO[ _-]?(?:POP|STUFF|LOAD|FIT|MOUNT)|UN(?:POPULATED|FITTED|STUFFED)"
    r"|(?:DO[ _-]?NOT|DON'?T)[ _-]?(?:POPULATE|PLACE|INSTALL|FIT|MOUNT|STUFF|LOAD|ASSEMBLE)"
    r"|NOT[ _-]?(?:POPULATED|PLACED|INSTALLED|FITTED|MOUNTED|STUFFED|LOADED|ASSEMBLED)"
)
_MARK = re.compile(rf"(?<![A-Z0-9])(?:{_PHRASES})(?![A-Z0-9])", re.IGNORECASE)
_ONLY_MARK = re.compile(rf"\W*(?:{_PHRASES})\W*", re.IGNORECASE)
# These also mean nanofarads, nanometres and normally closed, so they count only in a value, in
# capitals, and apart from any number.
_SHORT_MARK = re.compile(r"N[./]?[CFMP]\.?|.*[(\[/_,] ?N[FMP][)\]]?|.*[^\d ] N[FMP]")
_NON_POLAR = re.compile(r"\d ?[uµμ]F.*NP")
"""NP after microfarads may mean non-polar, and a part that is fitted must not be dropped."""
_FITTED_FIELD = re.compile(r"fit(ted)?|populated?|install(ed)?|mount(ed)?|stuff|assembl[ey]d?")
_NO = frozenset({"no", "n", "false", "0"})


def has_mark(text: str) -> bool:
    """Tell whether the text holds a phrase such as DNP or "do not install"."""
    return bool(_MARK.search(text))


def not_fitted_reason(
    *, value: str = "", name: str = "", fields: Iterable[tuple[str, str]] = ()
) -> str:
    """Say how a part's texts mark it as left off, or return nothing if they do not."""
    is_short = _SHORT_MARK.fullmatch(value.strip()) and not _NON_POLAR.search(value)
    if has_mark(value) or is_short:
        return f"its value is {quote(value)}"
    if has_mark(name):
        return f"its footprint is {quote(name)}"
    for field, text in fields:
        answer = text.strip().lower()
        if _ONLY_MARK.fullmatch(field):
            marked = answer not in _NO | {"", "~", "-"} and not _FITTED_FIELD.fullmatch(answer)
        elif _FITTED_FIELD.fullmatch(field.strip().lower()):
            marked = answer in _NO or has_mark(text)
        else:
            marked = bool(_ONLY_MARK.fullmatch(text))
        if marked:
            return f"its field {quote(field)} says {quote(text)}"
    return ""
