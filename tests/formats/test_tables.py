import gzip
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from workbooks import workbook

from solderrel.errors import InputError
from solderrel.formats import spreadsheets
from solderrel.formats.sheet_choice import choosing_sheets
from solderrel.formats.tables import parse_table, read_table

CLEAN = "ref,x (mm),note\nR1,1.5,first\nC2,-20.25,two words\nU3,300,\n"
SAME = {
    "semicolons": "ref;x (mm);note\nR1;1,5;first\nC2;-20,25;two words\nU3;300;\n",
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "declared": "sep=~\n" + CLEAN.replace(",", "~"),
    "blanks": '## Made\n# ref x(mm) note\nR1  1.5 first\nC2 -20.25 "two words"\nU3 300 ""\n## End',
    "title": "Report, of today,,\nRows,3,\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,\n\n"),
    "ragged": CLEAN.replace("first", "first,,").replace("300,", "300"),
    "repeated header": CLEAN.replace("U3", "ref,x (mm),note\nU3"),
    "row of units": CLEAN.replace(" (mm),note", ",note\n,[mm],"),
    "dashes for no unit": CLEAN.replace(" (mm),note", ",note\n-,mm,-"),
    "quoted": CLEAN.replace("1.5", '"1,5"').replace("-20.25", ' "−20,25"'),
    "wide brackets": CLEAN.replace("(mm)", "（mm）"),
    "old Mac": CLEAN.replace("\n", "\r"),
}


def table(text, **options):
    return parse_table(text.encode(), Path("t.csv"), **options)


@pytest.mark.parametrize("expect", [(), ("ref", "x")])
@pytest.mark.parametrize("name", SAME)
def test_a_table_saved_another_way_reads_the_same(name, expect):
    read = table(SAME[name], expect=expect)
    assert read.texts(read.require("REF")) == ["R1", "C2", "U3"]
    assert read.numbers(read.require("x")).tolist() == [1.5, -20.25, 300]
    assert read.unit(1) == "mm"
    assert read.texts(2) == ["first", "two words", ""]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings_and_gzip(tmp_path, encoding):
    path = tmp_path / "t.csv.gz"
    path.write_bytes(gzip.compress(CLEAN.replace("mm", "µm").encode(encoding)))
    assert read_table(path).header == ("ref", "x (µm)", "note")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('n,s\n"1,200",F\n450,F', [1200, 450]),
        ("n;s\n1.200;F\n450;F", [1200, 450]),
        ("n;s\n1.234,5;F\n2.000;F", [1234.5, 2000]),
        ("n;s\n1 234;F\n2'000;F", [1234, 2000]),
        ("n;x\n1,234;0,5\n2,345;1,5", [1.234, 2.345]),
        ("n,s\n1.234,F\n2.345,F", [1.234, 2.345]),
        ("n,s\n1.200,F\n45,F\n0.5,F", [1.2, 45, 0.5]),
        ("n\n20,5\n21,25", [20.5, 21.25]),
        ("n,s\n３８．５,F\n－２,F", [38.5, -2]),
        ("100\n200", [100, 200]),
        ("n;s\n1.497E+03;F\n2.350E+00;F", [1497, 2.35]),
    ],
)
def test_the_decimal_mark_is_decided_over_the_column(text, expected):
    assert table(text).numbers(0).tolist() == expected


def test_small_values_have_no_thousands():
    assert table("x;s\n1,234;a\n2,345;b").numbers(0, small=True).tolist() == [1.234, 2.345]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("n;s\n2.7;F\n10.593.230;F", "line 3, .* points for thousands"),
        ("n;s\n1,234;F\n2,345;F", 'line 2, column "n": the mark .* thousands or for decimals'),
        ("n;s\n1.5;F\n2,5;F", "line 3.*decimal comma"),
        ("n,s\n1,F\n1,200,F\n3,F", "line 3: has more cells"),
        ("n,s\nabc,F\n450,S\n3,S", 'line 2, column "n": "abc" is not a number'),
        ("n,s\n1,F\n\nnan,F\n3,F", "line 4.*not a number"),
        ("n,s\n1,F\n1e999,F\n3,F", "line 3.*not a number"),
        ("n,s\n1,F\n,F\n3,F", "line 3.*is empty"),
        ('n,s\n1,"F\n2,F\n3,F', "line 2: a quotation mark"),
        ("n,n\n1,2\n3,4", "both headed"),
        ("m,s\n1,F\n2,F", 'no column "n"; its columns are "m", "s"'),
        ("n\n" + "1" * 200_000, "too long"),
        ("n\n" + "1\n" * 1_000_001, "too large"),
    ],
    ids=range(13),
)
def test_faults_are_named(text, message):
    def column():
        read = table(text, expect=["n"])
        return read.numbers(read.require("n"))

    with pytest.raises(InputError, match=f"t.csv: .*{message}"):
        column()


def test_a_quoted_cell_may_span_lines_and_hold_quotes():
    read = table('n,note\n1,"a,\n""b"""\n2,5" disc\n,c')
    assert read.texts(1) == ['a,\n"b"', '5" disc', "c"]
    assert read.lines == (2, 4, 5)
    assert np.isnan(read.numbers(0, blanks=True)[2])


def test_a_workbook_is_read_from_the_sheet_with_the_expected_headings():
    parts = {"A1": "Title", "A3": "Ref", "B3": "X", "A4": "R1", "B4": 1.2, "A5": "R2", "B5": 402}
    read = parse_table(workbook({"A1": "Notes"}, parts), Path("t.xlsx"), expect=["ref"])
    assert read.rows == (("R1", "1.2"), ("R2", "402"))
    assert (read.preamble, read.place(0, 1)) == (("Title",), 'row 4, column "X"')
    with pytest.raises(InputError, match="several sheets"):
        parse_table(workbook(parts, parts), Path("t.xlsx"), expect=["ref"])


def test_a_huge_or_damaged_workbook_is_refused(monkeypatch):
    with pytest.raises(InputError, match="too large"):
        parse_table(workbook({"A1": 1, "XFD1048576": 2}), Path("t.xlsx"))
    with pytest.raises(InputError, match="neither text nor"):
        parse_table(workbook({"A1": 1})[:200], Path("t.xlsx"))
    monkeypatch.setattr(spreadsheets, "MAX_UNPACKED_BYTES", 10_000)
    with pytest.raises(InputError, match="too large"):
        parse_table(workbook({"A1": "x" * 20_000}), Path("t.xlsx"))


CELL = "<c><v>1</v></c>"
SHARED = '<row><c t="s"><v>0</v></c></row>'


@pytest.mark.parametrize(
    "content",
    [
        workbook(f'<row>{CELL * 100}</row><row r="1000000">{CELL}</row>'),
        workbook(f"<row>{CELL * 1000}</row>{'<row/>' * 5000}<row>{CELL}</row>"),
        workbook(SHARED * 2000, strings=f"<si><t>{'x' * 100_000}</t></si>"),
        workbook(*[{"A1": 1}] * 201),
    ],
    ids=["far row", "empty rows", "shared text", "sheets"],
)
def test_a_small_workbook_that_would_fill_the_memory_is_refused(content):
    with pytest.raises(InputError, match="too large a workbook"):
        parse_table(content, Path("t.xlsx"))


def test_one_long_shared_text_is_no_fault():
    strings = f"<si><t>a</t></si><si><t>{'x' * 100_000}</t></si>"
    assert parse_table(workbook(SHARED * 2000, strings=strings), Path("t.xlsx")).header == ("a",)


@given(st.integers(0, 80), st.integers(0, 5), st.sampled_from([*'<>/"9Z-', "", "<row>", ' t="s"']))
def test_a_damaged_sheet_gives_a_table_or_an_input_error(place, length, scrap):
    sheet = f'<row r="1"><c r="B1"><v>2</v></c>{CELL}</row>{SHARED}'
    content = workbook(sheet[:place] + scrap + sheet[place + length :], strings="<si><t>a</t></si>")
    with suppress(InputError):
        read = parse_table(content, Path("t.xlsx"))
        assert all(len(row) == len(read.header) for row in read.rows)


@settings(max_examples=300)
@given(
    st.lists(st.sampled_from([*'\n\n\n,,;\t "#.-|12', "ref", "sep=", "(mm)", "000"]), max_size=40)
)
def test_any_text_gives_a_rectangular_table_or_an_input_error(pieces):
    with suppress(InputError):
        read = table("".join(pieces), expect=["ref"])
        assert all(len(row) == len(read.header) for row in read.rows)
        for column in range(len(read.header)):
            assert not np.isinf(read.numbers(column, blanks=True)).any()


@pytest.mark.parametrize(
    "text",
    [
        "ref,x,note\nR1,1.5,first\nNote,X,Ref\ntwo words,-20.25,C2\n,300,U3",
        "ref,x,note\nR1,1.5,first\nC2,-20.25,two words\nx,ref\n300,U3",
        "ref,x\nU3,300\nnote,ref,x\nfirst,R1,1.5\ntwo words,C2,-20.25",
        "ref,x,note\n,mm,\nR1,1.5,first\nx,ref,note\nmm,,\n-20.25,C2,two words\n300,U3,",
    ],
    ids=["another order", "fewer columns", "more columns", "rows of units"],
)
def test_rows_under_a_later_header_go_to_their_own_columns(text):
    read = table(text, expect=["ref", "x", "note"])
    assert sorted(read.rows) == sorted(table(CLEAN).rows)


@pytest.mark.parametrize("header", ["ref,x (mil),note", "designator,x (mm),note"])
def test_a_later_header_in_other_words_or_units_is_refused(header):
    with pytest.raises(InputError, match="line 4: starts a second table"):
        table(CLEAN.replace("U3", f"{header}\nU3"), expect=["ref", "designator", "x"])


def test_blanks_inside_cells_are_not_taken_for_the_separator():
    text = "Comment\tDesignator\tLCSC Part #\n10m\tR1\t\n100n\tC1 C2 C3 C4 C5\t\n"
    read = table(text, expect=["comment", "designator", "part"])
    assert read.texts(1) == ["R1", "C1 C2 C3 C4 C5"]


def test_what_is_not_used_is_said():
    read = table("R0,7,early\n" + CLEAN, expect=["ref"])
    read = read.without((row[0] == "C2" for row in read.rows), "It is a total.")
    said = [notice.message for notice in (*read.notices, *read.ignored_columns([0, 1]))]
    assert said == [
        "Ignored in t.csv: line 1. Move the header above them.",
        'Ignored in t.csv: line 4 ("C2"). It is a total.',
        'Ignored in t.csv: column "note".',
    ]


def test_sheets_are_picked_or_joined():
    top = {"A1": "Ref", "B1": "X", "A2": "R1", "B2": 1, "D2": "check"}
    bottom = {"A1": "X", "B1": "Ref", "A2": 2, "B2": "R2"}
    content = workbook(top, {"A1": "Notes"}, bottom)

    def read(*names, join=False):
        with choosing_sheets(names):
            return parse_table(content, Path("t.xlsx"), expect=["ref", "x"], join=join)

    assert read("s3").rows == (("2", "R2"),)
    for joined in (read("S1", "S3"), read("all"), read(join=True)):
        assert joined.rows == (("R1", "1"), ("R2", "2"))
        assert joined.place(1) == 'sheet "S3", row 2'
        sheet, cell = (notice.message for notice in joined.notices)
        assert 'sheet "S2"' in sheet
        assert 'cell "check"' in cell
    with pytest.raises(InputError, match=r'no sheet "S33"\. Did you mean "S3"'):
        read("S33")


def test_a_first_table_is_not_taken_for_the_title_of_a_fuller_second():
    with pytest.raises(InputError, match="line 4: starts a second table"):
        table(
            "ref,value\nR1,a\nR2,b\npart,x,note\nU1,1,c",
            expect=["ref", "value", "part", "x", "note"],
        )


PLACED = "Ref,Package,X,Y\nR1,0603,1,2\nR2,0603,3,4\n"


def parsed(text):
    return parse_table(text.encode(), Path("t.csv"), expect=["ref", "package", "x", "y", "rise"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLACED + PLACED.replace(",", ";"), "joins two tables"),
        (PLACED + "R3\t2512\t5\t6\n", "line 4: joins two tables"),
        ('Ref,Note,X,Y\nR1,"a,1,2\nR2,b,3,4\nR3,1/4",5,6\n', "line 2: a quotation mark"),
    ],
)
def test_rows_that_would_be_swallowed_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        parsed(text)


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("R9,2512,5,6\n" + PLACED, ["ignored-input"]),
        (PLACED + "# R9,2512,5,6\n", ["ignored"]),
        ("Ambient,25\nRun 2,10\nref,rise\nR1,40\nR2,5\n", []),
        ('Ref,Note,X,Y\n"C1,C2,C3,\nC4",a,1,2\n', []),
    ],
)
def test_a_row_outside_the_table_is_named_and_a_setting_is_not(text, codes):
    assert [notice.code for notice in parsed(text).notices] == codes


@pytest.mark.parametrize(
    ("second", "code"),
    [
        ([("R1", 40, 20), ("R2", 5, 2)], "ignored-input"),
        ([("part", "dT"), ("R1", 40)], "ignored-input"),
        ([("Made by", "Year"), ("Lab", 2024)], "ignored"),
    ],
)
def test_a_sheet_that_may_hold_more_of_the_table_is_a_doubt(second, code):
    def sheet(rows):
        return {
            f"{'ABC'[c]}{r}": cell for r, row in enumerate(rows, 1) for c, cell in enumerate(row)
        }

    content = workbook(sheet([("ref", "rise", "board"), ("R1", 1, 1)]), sheet(second))
    table = parse_table(content, Path("t.xlsx"), expect=["ref", "part", "rise", "dT", "board"])
    assert [notice.code for notice in table.notices] == [code]
