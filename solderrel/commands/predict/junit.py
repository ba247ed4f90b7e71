"""Predictions as JUnit XML: a suite for each file, a case for its board and for each part."""

from collections import Counter
from collections.abc import Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from solderrel.commands.predict.comparison_blocks import board_change, reason, regression
from solderrel.commands.predict.verdict_words import verdict
from solderrel.engine.prediction import Comparison, Prediction
from solderrel.engine.verdict import answer_of
from solderrel.render.life_words import allowed, kind, life_scale
from solderrel.words import count, printable, some_of, stated_percent

_BOARD_OUTCOMES = {
    "fail": "failure",
    "incomplete": "error",
    "error": "error",
    "no-target": "skipped",
}
_FINDING_OUTCOMES = {"fail": "failure", "cannot-tell": "error"}
_TALLIES = {"failures": "failure", "errors": "error", "skipped": "skipped"}


def junit(predictions: Sequence[Prediction]) -> str:
    root = Element("testsuites", name="solderrel")
    root.extend(map(_suite, predictions, _distinct_names(predictions)))
    _add_tallies(root, ("failures", "errors"))
    ElementTree.indent(root)
    # Character references keep the file right whatever the encoding of the stream it goes to.
    body = ElementTree.tostring(root, encoding="us-ascii").decode()
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'


def _distinct_names(predictions: Sequence[Prediction]) -> list[str]:
    """A CI server merges suites of one name, so a shared name gets its file, then a number."""
    shared = Counter(each.name for each in predictions)
    seen: Counter[str] = Counter()
    names = []
    for each in predictions:
        name = each.name if shared[each.name] == 1 else f"{each.name} ({each.source})"
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} {seen[name]}")
    return names


def _suite(prediction: Prediction, name: str) -> Element:
    suite = Element("testsuite", name=printable(name), file=printable(prediction.source))

    def case(name: str, outcome: str | None, message: str) -> None:
        element = SubElement(
            suite, "testcase", name=printable(name), classname=suite.attrib["name"], time="0"
        )
        if outcome:
            SubElement(element, outcome, message=printable(message)).text = printable(message)
        else:
            SubElement(element, "system-out").text = printable(message)

    doubts = (doubt.message for doubt in (*prediction.doubts, *prediction.accepted_doubts))
    summary = " ".join(prediction.errors or (verdict(prediction).text, *doubts))
    case("board", _BOARD_OUTCOMES.get(prediction.verdict), summary)
    if comparison := prediction.baseline:
        why = "; ".join(
            f"{part.ref}: {words}" for part in comparison.worse if (words := reason(part))
        )
        if worse := regression(comparison):
            case("baseline", "failure", f"{worse[0].text} {why}".rstrip())
        elif comparison.worse:
            case("baseline", None, f"{_tolerated(comparison)} {why}".rstrip())
        else:
            case("baseline", None, "No part got worse.")
    scale = life_scale(prediction.assembly)
    for part in prediction.sites:
        message = (
            f"{kind(part)}: {scale.unit} to {allowed(prediction)} failed: "
            f"{scale.life(part.years_to_target)} (range {scale.span(part.years_to_target_range)})."
        )
        case(part.ref, "failure" if prediction.misses_alone(part) else None, message)
    for finding in prediction.findings:
        case(finding.subject, _FINDING_OUTCOMES.get(answer_of(finding)), finding.summary)
    for each in prediction.skipped:
        if each.kind in ("unassessed", "waived", "not-covered") and not each.is_copy:
            outcome = "error" if each.kind == "unassessed" else "skipped"
            case(each.ref, outcome, f"{each.kind}: {each.reason}")
    _add_tallies(suite, tuple(_TALLIES))
    return suite


def _tolerated(comparison: Comparison) -> str:
    refs, beyond = [part.ref for part in comparison.worse], len(comparison.beyond_margin)
    return (
        f"{count(len(refs), 'part')} got worse, {beyond or 'none'} by more than "
        f"{stated_percent(comparison.margin)}: {some_of(refs)}.{board_change(comparison)}"
    )


def _add_tallies(element: Element, names: tuple[str, ...]) -> None:
    element.set("tests", str(len(element.findall(".//testcase"))))
    for name in names:
        element.set(name, str(len(element.findall(f".//{_TALLIES[name]}"))))
    element.set("time", "0")
