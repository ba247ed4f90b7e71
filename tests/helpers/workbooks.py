"""The least that passes for an .xlsx file."""

from gateway import zipped

RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STYLES = ("General", "mm:ss", "[mm]:ss", "h:mm", "[h]:mm:ss.00", "yyyy-mm-dd hh:mm")


def workbook(*sheets, strings=""):
    """A sheet is XML, or values by address; a pair is a number and one of `STYLES`."""
    return zipped(workbook_parts(*sheets, strings=strings))


def workbook_parts(*sheets, strings=""):
    numbers = range(1, len(sheets) + 1)
    names = "".join(f'<sheet name="S{n}" sheetId="{n}" r:id="r{n}"/>' for n in numbers)
    links = "".join(
        f'<Relationship Id="r{n}" Type="{RELATION}/worksheet" Target="worksheets/s{n}.xml"/>'
        for n in numbers
    )
    top = f'<Relationship Id="r" Type="{RELATION}/officeDocument" Target="xl/workbook.xml"/>'
    codes = "".join(
        f'<numFmt numFmtId="{200 + n}" formatCode="{code}"/>' for n, code in enumerate(STYLES)
    )
    uses = "".join(f'<xf numFmtId="{200 + n}"/>' for n in range(len(STYLES)))
    styles = f"<numFmts>{codes}</numFmts><cellXfs>{uses}</cellXfs>"
    parts = {
        "_rels/.rels": f"<Relationships>{top}</Relationships>",
        "xl/workbook.xml": f'<workbook xmlns:r="{RELATION}"><sheets>{names}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f"<Relationships>{links}</Relationships>",
        "xl/sharedStrings.xml": f"<sst>{strings}</sst>",
        "xl/styles.xml": f"<styleSheet>{styles}</styleSheet>",
    }
    for n, sheet in zip(numbers, sheets, strict=True):
        rows = sheet if isinstance(sheet, str) else "".join(map(_row, sheet, sheet.values()))
        parts[f"xl/worksheets/s{n}.xml"] = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
    return parts


def _row(at, value):
    if isinstance(value, str):
        return f'<row><c r="{at}" t="inlineStr"><is><t>{value}</t></is></c></row>'
    number, style = value if isinstance(value, tuple) else (value, "General")
    return f'<row><c r="{at}" s="{STYLES.index(style)}"><v>{number}</v></c></row>'
