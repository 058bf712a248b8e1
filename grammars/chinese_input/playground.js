// The view of `fst serve` for Chinese sentence input.

import { alignment, candidates, stack, titled } from "../static/widgets.js";
import { CHINESE } from "./chinese.js";

const SAMPLES = {
  pinyin: ["tamenzaiyanjiuzhegeshishi", "woaibeijing", "huiyi jinxing de hen shunli", "tm s ls"],
  "initial-final": ["lAOshI"],
  "sound-stroke": ["lhshs", "l1sh2"],
  strokes: ["hzss", "1522"],
};

function render({ text, outputs, words, unread }) {
  const units = words.map(({ text: output, start, end }) => ({
    text: [...text].slice(start, end).join(""),
    start,
    end,
    output,
    known: !unread.some((kept) => kept.start === start),
  }));
  return stack(
    alignment({ text, outputs, units }, {}, CHINESE),
    titled("Candidates", candidates(outputs, CHINESE)),
  );
}

export const views = [
  {
    group: "Chinese",
    rank: 41,
    title: "Pinyin input",
    heading: "Chinese sentence input",
    summary: "Keys to characters. Grammar and statistics choose among the homophones.",
    command: ["zh", "input"],
    fields: { nbest: 6 },
    options: [
      {
        name: "keys",
        label: "Keys",
        choices: {
          pinyin: "Pinyin",
          "initial-final": "Initial, final",
          "sound-stroke": "Sound, stroke",
          strokes: "Strokes",
        },
        resets: ["text"],
      },
      { name: "words", label: "A space ends a word" },
    ],
    samples: ({ keys }) => SAMPLES[keys],
    render,
  },
];
