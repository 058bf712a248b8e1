// Marking what differs between two strings of tokens.

import { html } from "./dom.js";

const MOST_CELLS = 1_000_000;

/** The tokens of `after`, each passed through `show`, with those that `before` lacks marked. */
export function withChanges(before, after, show = (token) => token) {
  const isKept = kept(before, after);
  const nodes = [];
  after.forEach((token, at) => {
    if (isKept[at]) return nodes.push(show(token));
    if (at === 0 || isKept[at - 1]) nodes.push(html("mark"));
    nodes.at(-1).append(show(token));
  });
  return nodes;
}

/** Whether each token of `after` is in a longest common subsequence; all are, if that is too dear. */
function kept(before, after) {
  if (before.length * after.length > MOST_CELLS) return after.map(() => true);
  const lengths = Array.from(
    { length: before.length + 1 },
    () => new Uint16Array(after.length + 1),
  );
  for (let i = before.length - 1; i >= 0; i--) {
    for (let j = after.length - 1; j >= 0; j--) {
      const skipping = Math.max(lengths[i + 1][j], lengths[i][j + 1]);
      lengths[i][j] = before[i] === after[j] ? lengths[i + 1][j + 1] + 1 : skipping;
    }
  }
  const isKept = after.map(() => false);
  for (let i = 0, j = 0; i < before.length && j < after.length;) {
    if (before[i] === after[j]) [isKept[j], i, j] = [true, i + 1, j + 1];
    else if (lengths[i + 1][j] >= lengths[i][j + 1]) i++;
    else j++;
  }
  return isKept;
}
