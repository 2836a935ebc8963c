// Workbooks as openpyxl, XlsxWriter and LibreOffice really write them.
import assert from "node:assert/strict";
import { parseLines } from "../support/feeds.js";
import { inFolder, PYTHON, SOFFICE } from "../support/shell.js";

const WRITERS = `
from datetime import date, datetime, timedelta
import openpyxl, xlsxwriter
rows = [["id", "deadline", "length", "weight"],
        ["Müller & <Co>", datetime(2027, 1, 4, 16), timedelta(minutes=90), 1200.5],
        ["007", date(2027, 1, 5), timedelta(hours=5), 0.1 + 0.2]]
book = openpyxl.Workbook()
for row in rows: book.active.append(row)
book.save("openpyxl.xlsx")
for name, options in {"plain": {}, "inline": {"constant_memory": True}, "mac": {"date_1904": True}}.items():
    with xlsxwriter.Workbook(name + ".xlsx", options) as book:
        book.add_worksheet("Notes").write(0, 0, "Read me")
        sheet = book.add_worksheet("Orders")
        formats = [book.add_format({"num_format": code}) for code in ("@", "d.m.yyyy h:mm", "[h]:mm", "#,##0.00 [$€-407]")]
        for y, row in enumerate(rows):
            for x, cell in enumerate(row): sheet.write(y + 2, x + 1, cell, formats[x])
`;

Deno.test("each program's workbook gives the same jobs", () =>
  inFolder({ "write.py": WRITERS }, async (sh) => {
    await sh.ok(
      `${PYTHON} write.py; ${SOFFICE} --convert-to xlsx --outdir office mac.xlsx openpyxl.xlsx`,
    );
    for (const name of ["openpyxl", "plain", "inline", "mac", "office/mac", "office/openpyxl"]) {
      const text = await sh.ok(
        `punctual ${name}.xlsx --start 2027-01-04 --length length --emit accepted`,
      );
      assert.deepEqual(parseLines(text), [
        { id: "Müller & <Co>", deadline: "2027-01-04 16:00:00", length: "1:30:00", weight: 1200.5 },
        { id: "007", deadline: "2027-01-05", length: "5:00:00", weight: 0.3 },
      ], name);
    }
    await sh.ok(`${SOFFICE} --convert-to xls plain.xlsx; ${SOFFICE} --convert-to ods plain.xlsx`);
    for (const name of ["plain.xls", "plain.ods"]) {
      assert.match((await sh(`punctual ${name}`)).err, /Save it as \.xlsx/);
    }
  }));
