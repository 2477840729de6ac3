#!/usr/bin/python3
"""Makes the workbooks in this folder with the programs that they are named after. Everyone in them is made up.

On Debian: apt-get install libreoffice-calc python3-openpyxl python3-xlsxwriter
The files were made with LibreOffice 7.4, openpyxl 3.0 and XlsxWriter 3.0.
"""
import subprocess
import tempfile
from datetime import date, timedelta
from pathlib import Path

import openpyxl
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904

HERE = Path(__file__).parent
TITLES = ["Employer Code", "Pay Date", "SSN", "Classification", "Wages", "Rate of Pay", "Contribution",
          "Actual Units", "Full Time Units", "RSA-1"]
FORMATS = ["General", "mm/dd/yyyy", "000-00-0000", "General", "$#,##0.00", "$#,##0.00", "0.00", "[h]:mm", "General", "0.00"]
PAID = date(2017, 9, 29)


def pay(rsa1=(50, 0)):
    """Two members and their total. The second SSN is a number that has lost its leading zero."""
    return [
        TITLES,
        ["TXYZ", PAID, "421-55-0107", 10, 4000, 4000, 300, timedelta(hours=168), 160, rsa1[0]],
        ["TXYZ", PAID, 23780321, 10, 1234.56, 4000, 92.59, timedelta(hours=37, minutes=30), 160, rsa1[1]],
        ["Total", None, None, None, 5234.56, None, 392.59],
    ]


LAST_MONTH = pay(rsa1=(11, 11))
FORMULAS = pay(rsa1=("=25*2", "=E3*0"))


def with_openpyxl(name, rows, from_1904=False):
    book = openpyxl.Workbook()
    if from_1904:
        book.epoch = CALENDAR_MAC_1904
    book.active.title, book.active.sheet_state = "August", "hidden"
    for sheet, content in ((book.active, LAST_MONTH), (book.create_sheet("Pay"), rows)):
        for row in content:
            sheet.append(row)
        for row in sheet.iter_rows(min_row=2):
            for cell, number_format in zip(row, FORMATS):
                cell.number_format = number_format
    book.active = 1
    book.save(HERE / name)


def with_xlsxwriter(name, rows, finish=None, **options):
    with xlsxwriter.Workbook(HERE / name, options) as book:
        formats = [book.add_format({"num_format": each}) for each in FORMATS]
        august, sheet = book.add_worksheet("August"), book.add_worksheet("Pay")
        for each, content in ((august, LAST_MONTH), (sheet, rows)):
            for row, cells in enumerate(content):
                for column, value in enumerate(cells):
                    if value is not None:
                        each.write(row, column, value, formats[column] if row else None)
        sheet.activate()
        august.hide()
        if finish:
            finish(sheet)


def with_libreoffice(name, source):
    with tempfile.TemporaryDirectory() as folder:
        kind = Path(name).suffix[1:]
        subprocess.run(["soffice", f"-env:UserInstallation={Path(folder).as_uri()}/profile", "--headless",
                        "--convert-to", kind, "--outdir", folder, HERE / source], check=True)
        (HERE / name).write_bytes((Path(folder) / source).with_suffix(f".{kind}").read_bytes())


with_openpyxl("openpyxl.xlsx", pay())
with_openpyxl("openpyxl-1904.xlsx", pay(), from_1904=True)
with_openpyxl("openpyxl-formulas.xlsx", FORMULAS)
with_xlsxwriter("xlsxwriter.xlsx", pay())
with_xlsxwriter("xlsxwriter-streamed.xlsx", pay(), constant_memory=True)
with_xlsxwriter("xlsxwriter-formulas.xlsx", FORMULAS)
with_xlsxwriter("xlsxwriter-array.xlsx", pay(), lambda sheet: sheet.write_array_formula("J2:J3", "{=E2:E3/100}"))
with_xlsxwriter("xlsxwriter-result.xlsx", pay(), lambda sheet: sheet.write_formula("J2", "=25*2", None, 50))
# LibreOffice works the formulas out, and saves their results.
with_libreoffice("libreoffice.xlsx", "openpyxl-formulas.xlsx")
with_libreoffice("libreoffice.ods", "openpyxl.xlsx")
with_libreoffice("libreoffice.xls", "openpyxl.xlsx")
