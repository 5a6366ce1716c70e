"""Workbooks with typed cells, in the least XML that spreadsheets accept."""

import datetime
import io
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

SAVED = Path(__file__).parent / "workbooks"
"""What cannot be written in a few lines: an `.xls` from xlwt, and an `.xlsx` that msoffcrypto-tool has locked."""
HIDDEN = "hidden"
"""A sheet of this name is hidden."""

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_EPOCH = datetime.datetime(1899, 12, 30)
_STYLES = "".join(f'<xf numFmtId="{number}"/>' for number in (0, 14, 22, 21, 9))  # plain, date, both, time, percent


class Percent(float):
    pass


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def xlsx(sheets):
    return xlsx_of_xml({name: xlsx_rows(rows) for name, rows in sheets.items()})


def xlsx_rows(rows):
    cells = (
        "".join(_xlsx_cell(f"{chr(ord('A') + place)}{number}", cell) for place, cell in enumerate(row) if cell != "")
        for number, row in enumerate(rows, 1)
    )
    return "".join(f"<row>{row}</row>" for row in cells).encode()


def xlsx_of_xml(sheets):
    listed, links, parts = "", "", {}
    for number, (name, rows) in enumerate(sheets.items(), 1):
        state = "hidden" if name == HIDDEN else "visible"
        listed += f'<sheet name={quoteattr(name)} sheetId="{number}" state="{state}" r:id="s{number}"/>'
        links += f'<Relationship Id="s{number}" Type="{_OFFICE}/worksheet" Target="worksheets/{number}.xml"/>'
        parts[f"xl/worksheets/{number}.xml"] = b"<worksheet><sheetData>%b</sheetData></worksheet>" % rows
    book = f'<Relationship Id="b" Type="{_OFFICE}/officeDocument" Target="xl/workbook.xml"/>'
    parts["_rels/.rels"] = f"<Relationships>{book}</Relationships>"
    parts["xl/workbook.xml"] = f'<workbook xmlns:r="{_OFFICE}"><sheets>{listed}</sheets></workbook>'
    parts["xl/_rels/workbook.xml.rels"] = f"<Relationships>{links}</Relationships>"
    parts["xl/styles.xml"] = f"<styleSheet><cellXfs>{_STYLES}</cellXfs></styleSheet>"
    return zipped(parts)


def _xlsx_cell(place, cell):
    kind, style = "n", 0
    match cell:
        case "#N/A":
            kind = "e"
        case str():
            return f'<c r="{place}" t="inlineStr"><is><t>{escape(cell)}</t></is></c>'
        case bool():
            kind, cell = "b", int(cell)
        case datetime.datetime():
            style, cell = 2, (cell - _EPOCH) / datetime.timedelta(1)
        case datetime.date():
            style, cell = 1, (cell - _EPOCH.date()).days
        case datetime.time():
            style, cell = 3, (cell.hour + cell.minute / 60) / 24
        case Percent():
            style = 4
    return f'<c r="{place}" t="{kind}" s="{style}"><v>{cell}</v></c>'


def ods(sheets, manifest=""):
    return ods_of_xml({name: ods_rows(rows) for name, rows in sheets.items()}, manifest)


def ods_rows(rows):
    return "".join(
        f"<table:table-row>{''.join(map(_ods_cell, row or ['']))}</table:table-row>" for row in rows
    ).encode()


def ods_of_xml(sheets, manifest=""):
    hidden = f'<style:style style:name="{HIDDEN}" style:family="table">'
    content = f'<office:document-content>{hidden}<style:table-properties table:display="false"/></style:style>'.encode()
    for name, rows in sheets.items():
        content += f"<table:table table:name={quoteattr(name)} table:style-name={quoteattr(name)}>".encode()
        content += rows + b"</table:table>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f"<manifest:manifest>{manifest}</manifest:manifest>",
            "content.xml": content + b"</office:document-content>",
        }
    )


def _ods_cell(cell):
    match cell:
        case "":
            return "<table:table-cell/>"
        case str():
            return f'<table:table-cell office:value-type="string"><text:p>{escape(cell)}</text:p></table:table-cell>'
        case bool():
            kind, field, cell = "boolean", "boolean-value", str(cell).lower()
        case datetime.date():
            kind, field, cell = "date", "date-value", cell.isoformat()
        case datetime.time():
            kind, field, cell = "time", "time-value", f"PT{cell:%HH%MM%SS}"
        case _:
            kind, field = "percentage" if isinstance(cell, Percent) else "float", "value"
    return f'<table:table-cell office:value-type="{kind}" office:{field}="{cell}"/>'


def locked_xls():
    """The saved `.xls`, with its second record made the one that announces a password."""
    data = (SAVED / "chain-and-class.xls").read_bytes()
    second = data.index(b"\x09\x08\x10\x00") + 20
    return data[:second] + b"\x2f\x00" + data[second + 2 :]
