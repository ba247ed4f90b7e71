import pytest

from solderrel.errors import InputError
from solderrel.formats.xml import parse_xml


def test_namespaces_are_dropped_and_skipped_elements_left_out():
    text = '<n:a xmlns:n="urn:x"><n:big><b/></n:big><b v="1 &amp; 2"/></n:a>'
    root = parse_xml(text, skips=lambda name, _: name == "big")
    assert [(node.tag, node.get("v")) for node in root.iter()] == [("a", None), ("b", "1 & 2")]


@pytest.mark.parametrize(
    "declaration",
    [
        '[<!ENTITY e "text">]',
        '[<!ENTITY e SYSTEM "{other}">]',
        '[<!ENTITY % p SYSTEM "{other}"> %p;]',
        'SYSTEM "{other}"',
    ],
)
def test_no_entity_or_external_reference_is_expanded(declaration, tmp_path):
    other = tmp_path / "other.dtd"
    other.write_text('<!ENTITY e "text">')
    with pytest.raises(InputError, match="document type"):
        parse_xml(f'<!DOCTYPE a {declaration.format(other=other.as_uri())}><a v="&e;"/>')


@pytest.mark.parametrize(
    ("text", "cause"), [("\n<a>\n<b></a>", "line 3: not valid XML"), ("<a>" * 100, "too deeply")]
)
def test_broken_xml_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_xml(text)
