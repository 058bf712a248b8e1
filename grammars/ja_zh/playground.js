// The view of `fst serve` for translating Japanese into Chinese.

import { alignment, html, stack, table, written } from "../static/widgets.js";
import { CHINESE } from "./chinese.js";
import { JAPANESE } from "./japanese.js";

function explained({ brackets, patterns, structure }) {
  const placed = structure
    .split(/([a-z]+):/)
    .map((piece, n) => (n % 2 ? html("span", { class: "symbol" }, piece) : piece));
  const row = (name, content) => [html("span", { class: "note" }, name), content];
  return table(
    [],
    [
      row("Phrases", written(JAPANESE, brackets)),
      row(
        "Patterns",
        patterns.map((pattern) => html("div", {}, written(JAPANESE, pattern))),
      ),
      row("Structure", written(CHINESE, placed)),
    ],
  );
}

export const views = [
  {
    group: "Translation",
    rank: 11,
    title: "Japanese → Chinese",
    heading: "Japanese to Chinese",
    summary:
      "Patterns give each phrase its place in the Chinese clause. Point at a unit to follow it.",
    command: ["translate", "ja-zh"],
    fields: { explain: true },
    lang: "ja",
    samples: [
      "私は図書館で本を読んだ。",
      "彼は友達に手紙を書きたい。",
      "母は市場でズッキーニを買いました。",
    ],
    render: (answer) => stack(alignment(answer, JAPANESE, CHINESE), explained(answer.explanation)),
  },
];
