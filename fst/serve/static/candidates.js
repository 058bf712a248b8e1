// The best outputs, as a lattice and as a ranked list.

import { withChanges } from "./changes.js";
import { html, lightTogether, stack, written } from "./dom.js";
import { lattice } from "./lattice.js";

export const formatWeight = (weight) => weight.toFixed(2).replace("-", "−");

/** `split` cuts a text into the tokens that are compared, and `show` makes a node of a token. */
export function candidates(outputs, script, { split = (text) => [...text], show } = {}) {
  const paths = outputs.map(({ text }) => split(text));
  const rows = outputs.map(({ weight }, rank) => {
    // A weight is a negated logarithm, so this is the likelihood beside the best.
    const share = html("span");
    share.style.width = `${100 * Math.exp(outputs[0].weight - weight)}%`;
    return html(
      "li",
      { tabindex: outputs.length > 1 && 0 },
      html("span", { class: "rank" }, rank + 1),
      written(script, withChanges(paths[0], paths[rank], show)),
      html("span", { class: "share" }, share),
      html("span", { class: "weight" }, formatWeight(weight)),
    );
  });
  const list = html("ol", { class: "candidates" }, rows);
  if (outputs.length < 2 || script.vertical) return list;
  const { figure, edgesOfPaths } = lattice(paths, script);
  rows.forEach((row, rank) => lightTogether([row], [row, ...edgesOfPaths[rank]]));
  return stack(figure, list);
}
