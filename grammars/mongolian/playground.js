// The views of `fst serve` for Mongolian.

import {
  alignment,
  columns,
  html,
  notice,
  stack,
  table,
  titled,
  written,
} from "../static/widgets.js";

export const SCRIPTS = {
  cyrillic: { lang: "mn" },
  // A font that came first and had the narrow space would break the joining of suffixes.
  traditional: {
    lang: "mn-Mong",
    font: '"Noto Sans Mongolian", "Mongolian Baiti", serif',
    vertical: true,
  },
  latin: { lang: "mn-Latn" },
};
export const SCRIPT_NAMES = {
  cyrillic: "Cyrillic",
  traditional: "Traditional",
  latin: "Romanised",
};

const CASES = ["", "GEN", "ACC", "DAT", "ABL", "INS", "COM", "DIR"];
const NOUN = {
  Singular: CASES,
  Plural: CASES.map((tag) => (tag ? `PL+${tag}` : "PL")),
  Reflexive: CASES.map((tag) => (tag ? `${tag}+REFL` : "REFL")),
};
const VERB = {
  "Tense and mood": ["NPST", "PST.DIR", "PST.EVID", "PST.SIMP", "IMP", "IMP.POL", "VOL", "JUSS"],
  "Participles and voice": ["FUT", "PST", "HAB", "IPFV", "PST+NEG", "NPST+NEG", "CAUS", "PASS"],
  Converbs: [
    "CVB.IPFV",
    "CVB.PFV",
    "CVB.MOD",
    "CVB.CONT",
    "CVB.CONC",
    "CVB.TERM",
    "CVB.IMM",
    "COND",
  ],
};

function scriptOf(text) {
  if (/[\u1820-\u1878]/.test(text)) return SCRIPTS.traditional;
  return /\p{Script=Cyrillic}/u.test(text) ? SCRIPTS.cyrillic : SCRIPTS.latin;
}

const inItsScript = (text) => written(scriptOf(text), text);
const tag = (text) => html("span", { class: "tag" }, text);

function readings(words) {
  const reading = ({ lemma, tags, known }) => [
    inItsScript(lemma),
    tag(tags.map((name) => ` +${name}`).join("")),
    html("span", { class: "note" }, known ? "" : " (guessed)", "\u2003"),
  ];
  const rows = words.map(({ text, analyses }) => [inItsScript(text), analyses.map(reading)]);
  return table(["Word", "Readings, best first"], rows);
}

async function paradigm({ lemma, tags: typed }, ask) {
  const generate = async (list, script) => {
    const inputs = list.map((tags) => (tags ? `${lemma}+${tags}` : lemma));
    const answers = await ask(["mn", "generate"], inputs, { script });
    return answers.map(({ outputs }) => outputs[0]);
  };
  // The grammar tells a verb from a noun in -х: the wrong one is a guess, which weighs more.
  const [asNoun, asVerb] = await generate(["PL", "PST"], "cyrillic");
  if (!asNoun && !asVerb) return notice(`${lemma} does not inflect.`);
  const groups = asVerb && asVerb.weight <= (asNoun?.weight ?? Infinity) ? VERB : NOUN;

  const group = async ([title, list]) => {
    const names = Object.keys(SCRIPTS);
    const forms = await Promise.all(names.map((script) => generate(list, script)));
    const cell = (row, column) => {
      const text = forms[row][column]?.text;
      if (!text) return html("span", { class: "note" }, "—");
      const isTyped = list[column] === typed.join("+");
      return written(SCRIPTS[names[row]], isTyped ? html("mark", {}, text) : text);
    };
    const cells = list.map((tags, column) => [
      tag(tags || "NOM"),
      ...names.map((_, row) => cell(row, column)),
    ]);
    return titled(title, columns(cells));
  };
  return Promise.all(Object.entries(groups).map(group));
}

export const views = [
  {
    group: "Mongolian",
    rank: 30,
    title: "Paradigms",
    heading: "Mongolian paradigms",
    summary:
      "The readings of each word, in either script. A single word also gets its other forms.",
    command: ["mn", "analyze"],
    lang: "mn",
    samples: ["усны", "ном", "гэртээ", "бичсэн", "явах", "ᠭᠡᠷ"],
    async render({ words }, { ask }) {
      if (!words.length) return notice("There is no Mongolian word here.");
      const best = words.length === 1 && words[0].analyses[0];
      return stack(readings(words), best && (await paradigm(best, ask)));
    },
  },
  {
    group: "Mongolian",
    rank: 31,
    title: "Scripts",
    heading: "Mongolian scripts",
    summary: "Convert between Cyrillic, the traditional script and its romanisation.",
    command: ["mn", "convert"],
    lang: "mn",
    options: [{ name: "to", label: "To", choices: { traditional: "", ...SCRIPT_NAMES } }],
    samples: ["Багш номын санд монгол бичиг уншив.", "Би өвөл гэртээ харина.", "ᠮᠣᠩᠭᠣᠯ ᠪᠢᠴᠢᠭ"],
    render: (answer, { options }) => alignment(answer, scriptOf(answer.text), SCRIPTS[options.to]),
  },
];
