// The views of `fst serve` for Japanese.

import { interlinear } from "../static/widgets.js";

export const JAPANESE = {
  lang: "ja",
  font: '"Noto Serif CJK JP", "Hiragino Mincho ProN", "Yu Mincho", serif',
};

function glossed({ text, kind, morphemes }) {
  const parts = morphemes.map(({ underlying, tag, role, gloss }) => ({
    form: underlying,
    gloss: role === "stem" ? gloss : tag.replaceAll("+", "."),
    isStem: role === "stem",
    hint: role === "stem" ? tag : `${gloss} (${role} suffix)`,
  }));
  return { text, note: kind, parts };
}

export const views = [
  {
    group: "Japanese",
    rank: 20,
    title: "Morphemes",
    heading: "Japanese morphemes",
    summary:
      "Each bunsetsu as a stem and suffixes. A bracketed sound surfaces only after a stem of the other type.",
    command: ["ja", "analyze"],
    lang: "ja",
    samples: [
      "先生が学生に手紙を書かせた。",
      "野菜を食べさせられたくなかった。",
      "雨が降れば、静かな部屋で本を読みましょう。",
    ],
    render: ({ bunsetsu }) => interlinear(bunsetsu.map(glossed), JAPANESE),
  },
];
