// An interlinear gloss.

import { html, written } from "./dom.js";

/**
 * Each word is `{text, note, parts}`, and each of its parts `{form, gloss, isStem, hint}`.
 * A stem's gloss is text in the script; any other gloss is a tag.
 */
export function interlinear(words, script) {
  const part = ({ form, gloss, isStem, hint }, number) => {
    const hyphen = number ? "-" : "";
    return html(
      "span",
      { class: isStem ? "part stem" : "part", title: hint },
      html("span", { class: "form" }, hyphen, form),
      isStem ? written(script, hyphen, gloss) : html("span", { class: "tag" }, hyphen, gloss),
    );
  };
  const word = ({ text, note, parts }) =>
    html(
      "li",
      {},
      written(script, text),
      html("span", { class: "parts" }, parts.map(part)),
      html("span", { class: "note" }, note),
    );
  return html("ol", { class: "interlinear" }, words.map(word));
}
