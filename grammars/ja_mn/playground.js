// The view of `fst serve` for translating Japanese into Mongolian.

import { alignment, candidates, html, stack, table, titled, written } from "../static/widgets.js";
import { JAPANESE } from "./japanese.js";
import { SCRIPT_NAMES, SCRIPTS } from "./mongolian.js";

function morphemes(units) {
  const tagged = (text) =>
    text
      .split(/(\+[A-Z0-9.+]*[A-Z0-9])/)
      .map((piece, n) => (n % 2 ? html("span", { class: "tag" }, piece) : piece));
  const row = ({ text, japanese, mongolian }) => [
    written(JAPANESE, text),
    written({}, html("i", {}, japanese)),
    written(SCRIPTS.cyrillic, tagged(mongolian)),
  ];
  return table(["Bunsetsu", "Japanese morphemes", "Mongolian morphemes"], units.map(row));
}

function render(answer, { options }) {
  const script = SCRIPTS[options.script];
  const byWords = { split: (text) => text.split(/(?= )/) };
  const hasOthers = answer.outputs.length > 1 && !script.vertical;
  return stack(
    alignment(answer, JAPANESE, script),
    answer.units.length > 0 && morphemes(answer.units),
    hasOthers && titled("Other senses and suffixes", candidates(answer.outputs, script, byWords)),
  );
}

export const views = [
  {
    group: "Translation",
    rank: 10,
    title: "Japanese → Mongolian",
    heading: "Japanese to Mongolian",
    summary: "Stem for stem and suffix for suffix. Point at a unit to see it on both sides.",
    command: ["translate", "ja-mn"],
    fields: { explain: true, nbest: 4 },
    lang: "ja",
    options: [{ name: "script", label: "Script", choices: SCRIPT_NAMES }],
    samples: [
      "先生が学生に手紙を書かせた。",
      "私は友達と山へ行きたい。",
      "母は市場でズッキーニを買いました。",
    ],
    render,
  },
];
