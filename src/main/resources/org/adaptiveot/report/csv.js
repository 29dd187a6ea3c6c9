"use strict";

/** Saves records with every digit. Text that a spreadsheet would run as a formula gets an apostrophe. */
function downloadCsv(name, records) {
  const columns = [...new Set(records.flatMap(Object.keys))];
  const cell = (value) => typeof value !== "string" ? value ?? "" : `"${value.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;
  const lines = [columns, ...records.map((record) => columns.map((column) => cell(record[column])))];
  const href = URL.createObjectURL(new Blob(["\ufeff", ...lines.map((cells) => `${cells.join(",")}\r\n`)], { type: "text/csv" }));
  Dom.make("a", { href, download: name }).click();
}
