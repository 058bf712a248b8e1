// Cells in rows and columns.

import { html } from "./dom.js";

/** The first cell names its row. A cell is text, an element or a list of those. */
export function table(headings, rows) {
  const heading = (text) => html("th", { scope: "col" }, text);
  const row = ([name, ...cells]) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, name),
      cells.map((cell) => html("td", {}, cell)),
    );
  const head = headings.length > 0 && html("thead", {}, html("tr", {}, headings.map(heading)));
  const body = html("tbody", {}, rows.map(row));
  return html("div", { class: "scrolls" }, html("table", { class: "table" }, head, body));
}

/** Lists of cells, side by side with their rows in line. They wrap where a table would scroll. */
export function columns(lists) {
  const column = (cells) => {
    const element = html("div", {}, cells);
    element.style.gridRow = `span ${cells.length}`;
    return element;
  };
  return html("div", { class: "columns" }, lists.map(column));
}
