import pytest

from solderrel.errors import InputError
from solderrel.readers.toml_sizes import check_table_counts


def parts(count, lines):
    return "".join(f'\n[[part]]\nref = "R{n}"\n{lines.format(n)}\n' for n in range(count))


def test_too_many_distinct_parts_are_refused_unread():
    with pytest.raises(InputError, match="20,000 distinct parts, the limit"):
        check_table_counts(parts(20_001, 'body = "1.{}1 mm"'))


def test_a_file_at_the_limit_is_let_through():
    at_limit = parts(20_000, 'body = "1.{}1 mm"')
    again = '\n[[part]]\nref = "C1"\nbody="1.01 mm"\n\n[[load]]\ncold = "0 C"'
    assert check_table_counts(f"format = 1{at_limit}{again}") is None


@pytest.mark.parametrize("lines", ['at = "{}, 1 mm"', "# row {}", 'waive = "report {}"'])
def test_parts_that_differ_in_nothing_that_counts_are_let_through(lines):
    assert check_table_counts(parts(30_000, f'package = "0603"\n{lines}')) is None
