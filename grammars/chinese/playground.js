// The view of `fst serve` for Chinese analysis.

import { bracketing, html, stack, table, written } from "../static/widgets.js";

export const CHINESE = { lang: "zh-Hans", font: '"Noto Serif CJK SC", "Songti SC", SimSun, serif' };

function insertions(separable) {
  const part = ({ text, role }) => [
    written(CHINESE, text),
    html("span", { class: "note" }, `\u00a0${role}\u2003`),
  ];
  const row = ({ lemma, kind, inserted }) => [written(CHINESE, lemma), kind, inserted.map(part)];
  return table(["Separable word", "Kind", "Inserted"], separable.map(row));
}

function render({ words, compounds, separable }) {
  const figure = {
    words: words.map((word) => ({ ...word, hint: word.upos })),
    groups: compounds.map(({ start, end, tag, rule }) => ({
      start,
      end,
      label: `${tag} · rule ${rule}`,
    })),
    arcs: separable.map(({ head, tail, lemma }) => ({ from: head, to: tail, label: lemma })),
  };
  return stack(bracketing(figure, CHINESE), separable.length > 0 && insertions(separable));
}

export const views = [
  {
    group: "Chinese",
    rank: 40,
    title: "Words",
    heading: "Chinese words",
    summary:
      "Tagged words, with a bracket under each compound and an arc between the halves of a separable word.",
    command: ["zh", "analyze"],
    lang: "zh-Hans",
    samples: [
      "机器翻译系统帮了我们的忙。",
      "那是翻译文献，别生我的气。",
      "我们见过两次面，还一起散了散步。",
    ],
    render,
  },
];
