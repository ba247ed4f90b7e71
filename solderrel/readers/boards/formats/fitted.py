"""The ways in which designers write that a part is left off the board."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

from solderrel.errors import quote
from solderrel.notices import Notice
from solderrel.readers.boards.formats.layout import Footprint
from solderrel.readers.boards.formats.references import is_reference, letters, words_of
from solderrel.words import some_of

_PHRASES = (
    r"DN[PIFM]|NO[ _-]?(?:POP|STUFF|LOAD|FIT|MOUNT)|UN(?:POPULATED|FITTED|STUFFED)"
    r"|(?:DO[ _-]?NOT|DON'?T)[ _-]?(?:POPULATE|PLACE|INSTALL|FIT|MOUNT|STUFF|LOAD|ASSEMBLE)"
    r"|NOT[ _-]?(?:POPULATED|PLACED|INSTALLED|FITTED|MOUNTED|STUFFED|LOADED|ASSEMBLED)"
    r"|NICHT[ _-]?BEST(?:Ü|UE)CK(?:T|EN)|UNBEST(?:Ü|UE)CKT|NON[ _-]?MONT[ÉE]E?"
)
_MARK = re.compile(rf"(?<![A-Z0-9])(?:{_PHRASES})(?![A-Z0-9])", re.IGNORECASE)
_ONLY_MARK = re.compile(rf"\W*(?:{_PHRASES})\W*", re.IGNORECASE)
# These also mean nanofarads, nanometres and normally closed, so they count only in a value, in
# capitals, and apart from any number.
_SHORT_MARK = re.compile(
    r"N[./]?[CFMP]\.?|.*[(\[/_,] ?N[FMP][)\]]?|.*[^\d ] N[FMP]"
    r"|N[ACFMP] ?[(\[]\d[^()]*[)\]]|N[CM][/_]\d.*|\d[^(\[/_]*[(\[/_]NC[)\]]?"
)
_NOT_ASSEMBLED = re.compile(r"N[./]?A\.?")
"""Or not applicable, unless the same board also writes NA(10k)."""
_PROVISO = re.compile(
    r"\b(?:if|when|unless|except|instead|replaces?|was|only|for|not dn[pif]|no dn[pif]"
    r"|(?:in|on) \w+|rev|variant|proto\w*|[CDLQRU][1-9]\d{0,2}[ :=]+(?:is )?dn[pif])\b",
    re.IGNORECASE,
)
_FITTED_LATER = re.compile(
    r"(?i)hand[ -]?(?:solder|plac|fit|mount)|by hand|manual(?:ly)? (?:solder|plac|fit|assembl)"
    r"|(?:solder|fit|plac|install)\w* (?:manually|later|after|in.house|by (?:us|customer))"
)
_NON_POLAR = re.compile(r"\d ?[uµμ]F.*NP")
"""NP after microfarads may mean non-polar, and a part that is fitted must not be dropped."""
_WITH_CONTACTS = frozenset({"SW", "S", "K", "RLY"})
_FITTED_FIELD = re.compile(r"fit(ted)?|populated?|install(ed)?|mount(ed)?|stuff|assembl[ey]d?")
_NO = frozenset({"no", "n", "false", "0", "nein", "falsch", "non", "faux", "nee", "否"})
_YES = frozenset(
    {
        "yes",
        "y",
        "true",
        "1",
        "x",
        "*",
        "✓",
        "✔",
        "ja",
        "j",
        "wahr",
        "oui",
        "vrai",
        "si",
        "sí",
        "是",
    }
)
_BLANK = frozenset({"", "~", "-", "--", "n/a", "na", "none"})
_FILLER = re.compile(
    r"-*|THESE|THE|ALL|FOLLOWING|BELOW|PARTS?|COMPONENTS?|ITEMS?|LIST|SECTION|NOTE|IS|ARE|AND|&"
    r"|TO|BE|PLEASE"
)


def has_mark(text: str) -> bool:
    """Tell whether the text holds a phrase such as DNP or "do not install"."""
    return bool(_MARK.search(text))


def says_fitted_later(text: str) -> bool:
    """Tell a remark that a part is left off by the assembler alone."""
    return bool(_FITTED_LATER.search(text))


def not_fitted_reason(
    *, value: str = "", name: str = "", fields: Iterable[tuple[str, str]] = ()
) -> str:
    """Say how a part's texts mark it as left off, or return nothing if they do not."""
    is_short = _SHORT_MARK.fullmatch(value.strip()) and not _NON_POLAR.search(value)
    if (has_mark(value) and not _PROVISO.search(value)) or is_short:
        return f"its value is {quote(value)}"
    if has_mark(name):
        return f"its footprint is {quote(name)}"
    answers = [(field, text, text.strip().lower()) for field, text in filter(_may_tell, fields)]
    # With a column for each variant, a part that one of them fits may be on the board.
    is_fitted_somewhere = any(_FITTED_FIELD.fullmatch(answer) for *_, answer in answers)
    for field, text, answer in answers:
        if _ONLY_MARK.fullmatch(field):
            marked = answer in _YES or bool(_ONLY_MARK.fullmatch(text) or _SHORT_MARK.match(text))
        elif is_fitted_field(field):
            marked = answer in _NO or (has_mark(text) and not _PROVISO.search(text))
        else:
            marked = bool(_ONLY_MARK.fullmatch(text)) and not is_fitted_somewhere
        if marked:
            return f"its field {quote(field)} says {quote(text)}"
    return ""


@lru_cache(maxsize=4096)
def _may_tell(field: tuple[str, str]) -> bool:
    """Most of a part's fields are about other things, and most recur on other parts."""
    return any(map(is_fitted_field, field))


@lru_cache(maxsize=1024)
def is_fitted_field(heading: str) -> bool:
    """Tell whether a field's name asks if the part is fitted, in either sense."""
    return bool(_ONLY_MARK.fullmatch(heading) or _FITTED_FIELD.fullmatch(heading.strip().lower()))


def is_plain_answer(text: str) -> bool:
    """Tell whether such a field surely says yes, no or nothing."""
    answer = text.strip().lower()
    return answer in _YES | _NO | _BLANK or is_fitted_field(text)


def left_off_by(note: str) -> list[str] | None:
    """Return the references that a sentence leaves off, or none for a heading over such parts.

    The result is None if it says anything more than that, as "R9 is DNP, use R1" does.
    """
    words = [word.strip("()[]!*=#") for word in words_of(_MARK.sub(" ", note))]
    rest = [word for word in words if not _FILLER.fullmatch(word)]
    return rest if has_mark(note) and all(map(is_reference, rest)) else None


def _hints(footprint: Footprint) -> list[str]:
    """Return answers such as NM to whether a part is fitted, which mean several things."""
    answers = (text for field, text in footprint.fields if is_fitted_field(field))
    return [text for text in answers if _SHORT_MARK.fullmatch(text.strip("<> "))]


def _may_be_normally_closed(footprint: Footprint) -> bool:
    """Tell a switch or a relay that only its value, NC, marks as left off."""
    return (
        footprint.value.replace(".", "") == "NC"
        and not _WITH_CONTACTS.isdisjoint(letters(footprint.ref))
        and footprint.not_fitted == not_fitted_reason(value=footprint.value)
    )


def with_unfitted_values(
    footprints: Sequence[Footprint],
) -> tuple[Sequence[Footprint], list[Notice]]:
    """Settle values such as NA by the board's own habit, and name those that stay unclear."""
    has_habit = any(each.not_fitted and each.value.startswith("NA(") for each in footprints)
    settled, unclear = list(footprints), []
    for index, footprint in enumerate(footprints):
        is_na = footprint.ref[:1] in ("R", "C", "L") and _NOT_ASSEMBLED.fullmatch(footprint.value)
        if _may_be_normally_closed(footprint):
            settled[index] = replace(footprint, not_fitted="")
            unclear.append(f"{footprint.ref} ({quote(footprint.value)})")
        if footprint.not_fitted:
            continue
        if not (is_na or has_mark(footprint.value)):
            unclear += [f"{footprint.ref} ({quote(text)})" for text in _hints(footprint)[:1]]
            continue
        if is_na and has_habit:
            settled[index] = replace(footprint, not_fitted=f"its value is {quote(footprint.value)}")
        else:
            unclear.append(f"{footprint.ref} ({quote(footprint.value)})")
    message = (
        f"Taken as fitted, though a value or field may mean otherwise: {some_of(unclear, 4)}. "
        "Set fitted = false on a part that is left off."
    )
    return settled, [Notice("may-be-unfitted", message)] if unclear else []
