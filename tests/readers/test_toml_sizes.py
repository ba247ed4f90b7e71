import pytest

from solderrel.errors import InputError
from solderrel.readers.toml_sizes import check_table_counts


def parts(count, lines):
    return "".join(f'\n[[part]]\nref = "R{n}"\n{lines.format(n)}\n' for n in range(count))


def test_too_many_distinct_parts_are_refused_unread():
    with pytest.raises(InputError, match="20,000 distinct parts, the limit"):
        check_table_counts(parts(30_000, 'body = "1.{} mm"'))


@pytest.mark.parametrize("lines", ['at = "{}, 1 mm"', "# row {}", 'waive = "report {}"'])
def test_parts_that_differ_in_nothing_that_counts_are_let_through(lines):
    assert check_table_counts(parts(30_000, f'package = "0603"\n{lines}')) is None
