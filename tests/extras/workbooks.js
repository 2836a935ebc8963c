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

Deno.test("a plan that LibreOffice has saved, in either locale or as a workbook, is the same plan", () =>
  inFolder({
    jobs:
      "Order,deadline,length,weight\n007,2027-01-20,90,1\n=b,2027-01-20,300,1\nc,2027-01-20,200,1\n",
  }, async (sh) => {
    const options = "jobs --length length:m --hours 08:00-16:00 -m Ana,Bo";
    await sh.ok(
      `punctual ${options} --start 2027-01-04 --csv >plan.csv; ${SOFFICE} --infilter=CSV:44,34,76,1,,1033,false,true --convert-to xlsx plan.csv`,
    );
    await sh.ok(`${PYTHON} -c 'import openpyxl
book = openpyxl.load_workbook("plan.xlsx")
for cell in book.active["A"] + book.active["B"]: cell.number_format = "m/d/yy h:mm"
book.save("local.xlsx")'`);
    const saved = [["plan.xlsx", "en-US"]];
    for (const [locale, separator] of [["en-US", 44], ["de-DE", 59]]) {
      const office = `LC_ALL=${locale.replace("-", "_")}.UTF-8 ${SOFFICE}-${locale}`;
      await sh.ok(
        `${office} --convert-to 'csv:Text - txt - csv (StarCalc):${separator},34,76' --outdir ${locale} local.xlsx`,
      );
      saved.push([`${locale}/local.csv`, locale]);
    }
    assert.match(await sh.ok("cat de-DE/local.csv"), /04\.01\.(20)?27 0?8:00;/);
    for (const [plan, locale] of saved) {
      assert.equal(
        await sh.ok(
          `punctual ${options} --locale ${locale} --start 2027-01-04T09:00 --from ${plan} --emit changes`,
        ),
        "",
        plan,
      );
      assert.equal(
        JSON.parse(
          await sh.ok(
            `punctual verify ${options} --locale ${locale} --start 2027-01-04 --schedule ${plan}`,
          ),
        ).accepted,
        3,
      );
    }
  }));
