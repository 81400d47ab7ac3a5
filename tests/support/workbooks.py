"""Writes rows as each kind of file, with libraries other than those that read them."""

import csv
import io
from datetime import date

import openpyxl
import xlwt
from odf import opendocument, table, text

import megablock


def read(source, yard_length=100, **options):
    """The blocks and the notices. A string is the content of a file."""
    notices = []
    source = source.encode() if isinstance(source, str) else source
    problem = megablock.read(source, yard_length, on_notice=notices.append, **options)
    return problem.blocks, notices


def as_text(rows, separator=",", line_end="\r\n"):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=line_end).writerows(rows)
    return out.getvalue()


def as_xlsx(rows, adjust=None, **other_sheets):
    book = openpyxl.Workbook()
    book.active.title = "List"
    for name, own in {"List": rows, **other_sheets}.items():
        sheet = book[name] if name in book else book.create_sheet(name, 0)
        for row in own:
            sheet.append(row)
    if adjust:
        adjust(book["List"])
    book.save(out := io.BytesIO())
    return out.getvalue()


def as_xls(rows, adjust=None):
    book, dated = xlwt.Workbook(encoding="utf-8"), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    sheet = book.add_sheet("List", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            sheet.write(number, column, value, *[dated] * isinstance(value, date))
    if adjust:
        adjust(sheet)
    book.save(out := io.BytesIO())
    return out.getvalue()


def as_ods(rows, hidden=()):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="List")
    for number, row in enumerate(rows):
        sheet.addElement(
            line := table.TableRow(visibility="collapse" if number in hidden else "visible")
        )
        for value in row:
            if isinstance(value, date):
                cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
            elif isinstance(value, int | float):
                cell = table.TableCell(valuetype="float", value=value)
            else:
                cell = table.TableCell(valuetype="string")
                cell.addElement(text.P(text=value))
            line.addElement(cell)
    book.spreadsheet.addElement(sheet)
    book.write(out := io.BytesIO())
    return out.getvalue()
