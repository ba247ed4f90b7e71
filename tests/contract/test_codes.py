"""Every code of a warning or a doubt has its meaning in the manual."""

import codes
import pytest


def test_the_codes_in_the_source_are_those_that_the_manual_explains():
    explained = [code for meanings in codes.MEANINGS.values() for code in meanings]
    assert set(codes.in_source()) - set(explained) == set(), "give each its line in docs/codes.toml"
    assert set(explained) - set(codes.in_source()) == set(), "a public code is no longer raised"
    assert len(explained) == len(set(explained))


def test_each_doubt_and_no_warning_says_what_settles_it():
    entries = {code: each for group in codes.MEANINGS.values() for code, each in group.items()}
    with_remedy = {code for code, each in entries.items() if isinstance(each, dict)}
    doubts = {code for code, kinds in codes.in_source().items() if "doubt" in kinds}
    assert with_remedy == doubts, "give each doubt a .meaning and a .remedy in docs/codes.toml"


def test_each_way_to_raise_a_code_is_found():
    source = """
def helper(*, code="by-default"):
    return Notice(code, "")
helper(code="by-keyword")
parts.warn("of-a-part", "")
parts.warn(notice.code, "")
Doubt("a-doubt", "")
"""
    assert dict(codes.codes_in(source, "a.py")) == {
        "by-default": "warning",
        "by-keyword": "warning",
        "of-a-part": "warning",
        "a-doubt": "doubt",
    }


def test_a_code_that_is_built_at_run_time_is_refused():
    with pytest.raises(ValueError, match=r"a\.py, line 1"):
        list(codes.codes_in('Notice(f"log-{fault}", "")', "a.py"))
