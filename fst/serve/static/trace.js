// The view that every grammar has: the string after each stage of a rule.

import { candidates, formatWeight } from "./candidates.js";
import { withChanges } from "./changes.js";
import { html, notice, stack, titled, written } from "./dom.js";
import { request } from "./server.js";

const NBEST = 8;
const MOST_SAMPLES = 6;

const choicesOf = (names) => Object.fromEntries(names.map((name) => [name, name]));

/** `samplesOf(grammar)` stands in for the examples of a rule that has none. */
export function traceView({ grammars, target: given }, samplesOf) {
  const targets = {
    name: "target",
    label: "Grammar",
    choices: choicesOf([given ?? grammars[0], ...grammars]),
    menu: true,
    resets: ["rule", "inverse", "text"],
  };
  return {
    id: "trace",
    group: "Any rule",
    title: "Trace",
    summary: "The string after each stage of a rule.",
    command: ["trace"],
    positional: ["target", "rule"],
    showsErrors: true,
    options: [targets],
    async resolve(wanted, signal) {
      const target = grammars.includes(wanted.target) ? wanted.target : (given ?? grammars[0]);
      const [{ rules, symbols }] = await request("page/rules", { target }, signal);
      if (!rules.length) throw new Error(`${target} has no rules`);
      const rule = rules.find(({ name }) => name === wanted.rule) ?? rules[0];
      const choices = choicesOf(rules.map(({ name }) => name));
      const rulesMenu = {
        name: "rule",
        label: "Rule",
        choices,
        menu: true,
        resets: ["inverse", "text"],
      };
      const inverse = { name: "inverse", label: "Inverse", resets: ["text"] };
      const tokens = notation(symbols);
      // The stage whose best strings are shown stays chosen as the text changes.
      const choice = { count: Infinity };
      const examples = rule.examples.slice(0, MOST_SAMPLES);
      return {
        ...(rule.doc && { summary: `${rule.name}: ${rule.doc}` }),
        options: [targets, rulesMenu, ...(rule.invertible ? [inverse] : [])],
        samples({ inverse }) {
          if (inverse) return examples.map(([, outputs]) => outputs[0]);
          return examples.length ? examples.map(([text]) => text) : samplesOf(target);
        },
        render: (answer, context) => rendered(answer, context, rule, tokens, choice),
      };
    },
  };
}

/** How to cut a stage's string into tokens, of which a private symbol is one, and to show each. */
function notation(symbols) {
  const named = new Set(symbols.map((name) => `<${name}>`));
  const longest = symbols.reduce((most, name) => Math.max(most, name.length + 2), 0);
  // A label that is no character has no glyph either.
  const isUnprintable = (token) => /^[\p{Cn}\p{Co}\p{Cc}]$/u.test(token);
  const symbolAt = (text, at) => {
    for (let end = at + 1; text[at] === "<" && (end = text.indexOf(">", end) + 1);) {
      if (end - at > longest) break;
      if (named.has(text.slice(at, end))) return text.slice(at, end);
    }
    return null;
  };
  return {
    split(text) {
      const tokens = [];
      for (let at = 0; at < text.length;) {
        const code = text.codePointAt(at);
        const token = symbolAt(text, at) ?? String.fromCodePoint(code);
        tokens.push(
          isUnprintable(token) ? `<U+${code.toString(16).toUpperCase().padStart(4, 0)}>` : token,
        );
        at += token.length;
      }
      return tokens;
    },
    show: (token) =>
      token.length > 2 ? html("span", { class: "symbol" }, token.slice(1, -1)) : token,
  };
}

async function rendered({ text, stages, error }, { options, post }, rule, tokens, choice) {
  const outputs = html("div");
  const buttons = new Map();
  let chosen;
  async function choose(count) {
    chosen = count;
    for (const [number, button] of buttons) button.ariaPressed = String(number === count);
    const shown = await post("page/stage", { ...options, text, stages: count, nbest: NBEST }).then(
      ([found]) => (found.error ? notice(found.error) : candidates(found.outputs, {}, tokens)),
      (failure) => notice(failure.message),
    );
    const title = ["Best strings after ", html("code", {}, stages[count - 1].stage)];
    const hint = stages.length > 1 && html("span", { class: "hint" }, "Choose any stage above.");
    if (chosen === count) outputs.replaceChildren(titled([title, hint], shown));
  }

  const row = (name, content, weight = "") =>
    html("li", {}, name, written({}, content), html("span", { class: "weight" }, weight));
  const rows = [
    row(html("span", { class: "stage" }, "input"), tokens.split(text).map(tokens.show)),
  ];
  let before = { text, weight: 0 };
  let idle = null;
  stages.forEach((after, index) => {
    async function click() {
      choice.count = index + 1;
      await choose(choice.count);
      outputs.scrollIntoView({ block: "nearest" });
    }
    const title = rule.stages[after.stage];
    const button = html("button", { type: "button", class: "stage", title, click }, after.stage);
    buttons.set(index + 1, button);
    if (after.text !== before.text || after.weight !== before.weight) {
      const content = withChanges(tokens.split(before.text), tokens.split(after.text), tokens.show);
      const doc = title && html("span", { class: "doc" }, title);
      rows.push(row(button, [content, doc], formatWeight(after.weight)));
      idle = null;
    } else {
      // Most stages of a long cascade leave a given word alone, so they share a row.
      if (!idle) {
        idle = html("span", { class: "names" });
        rows.push(
          html("li", { class: "idle" }, html("span", { class: "stage" }, "unchanged"), idle),
        );
      }
      idle.append(button, " ");
    }
    before = after;
  });
  if (stages.length) await choose(Math.min(choice.count, stages.length));
  return stack(
    html("ol", { class: "trace" }, rows),
    error && notice(error),
    stages.length > 0 && outputs,
  );
}
