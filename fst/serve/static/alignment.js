// A text above its translation, with each unit joined to what it became.

import { html, lightTogether, onLayout, svg, written } from "./dom.js";

const TONES = 6;
const WORDLIKE = /[\p{L}\p{N}]/u;

/** `answer` has `text`, `outputs` and `units`; `from` and `to` are the two scripts. */
export function alignment({ text, outputs, units }, from, to) {
  const source = [...text];
  const sourceOwners = source.map(() => null);
  units.forEach(({ start, end }, number) => sourceOwners.fill(number, start, end));
  const target = [...outputs[0].text];

  const sides = [
    side(source, sourceOwners, units, from, "source"),
    side(target, locate(units, target), units, to, "target"),
  ];
  const ribbons = units.map((unit, number) => svg("path", { class: classOf(unit, number) }));
  units.forEach((unit, number) => {
    const [above, below] = sides.map(({ pieces }) => pieces[number]);
    for (const piece of above) {
      Object.assign(piece, { tabIndex: 0, title: unit.known ? "" : "Not in the lexicon" });
      piece.ariaDescription = unit.known ? unit.output : `unknown: ${unit.output}`;
    }
    lightTogether([...above, ...below], [...above, ...below, ribbons[number]]);
  });

  const canvas = svg("svg", { class: "overlay", "aria-hidden": "true" }, ribbons);
  const figure = html("div", { class: "alignment" }, canvas, sides[0].line, sides[1].line);
  onLayout(figure, (box) => {
    figure.classList.remove("wrapped");
    const [above, below] = sides.map(({ pieces }) => pieces.map((own) => own.map(box)));
    // Ribbons would run through the text of a side that has wrapped.
    const isDrawn = isOneLine(above.flat()) && isOneLine(below.flat());
    figure.classList.toggle("wrapped", !isDrawn);
    ribbons.forEach((path, number) => {
      const ends = below[number].filter((_, n) => isWord(sides[1].pieces[number][n]));
      const shapes = above[number].flatMap((start) => ends.map((end) => ribbon(start, end)));
      path.setAttribute("d", isDrawn ? shapes.join("") : "");
    });
  });

  const unknown = units.filter((unit) => !unit.known);
  const names = unknown.map((unit) => [" ", written({ ...from, vertical: false }, unit.text)]);
  const legend = html("p", { class: "legend" }, html("u", {}, "Not in the lexicon"), ":", names);
  return html("div", {}, figure, unknown.length > 0 && legend);
}

const classOf = (unit, number) => `unit ${unit.known ? `tone-${number % TONES}` : "unknown"}`;
const isWord = (piece) => WORDLIKE.test(piece.textContent);
const isOneLine = (boxes) => boxes.every((box) => Math.abs(box.top - boxes[0].top) < 8);

function side(characters, owners, units, script, name) {
  const pieces = units.map(() => []);
  const line = html("p", { class: `side ${name}` });
  for (let start = 0, end = 1; start < characters.length; start = end++) {
    while (end < characters.length && owners[end] === owners[start]) end++;
    const piece = written(script, characters.slice(start, end).join(""));
    if (owners[start] !== null) {
      piece.className += ` ${classOf(units[owners[start]], owners[start])}`;
      pieces[owners[start]].push(piece);
    }
    line.append(piece);
  }
  return { line, pieces };
}

function ribbon(above, below) {
  const [top, bottom] = [above.bottom, below.top];
  const middle = (top + bottom) / 2;
  const [a, b, c, d] = [above.left, above.right, below.right, below.left];
  return `M${a} ${top}H${b}C${b} ${middle} ${c} ${middle} ${c} ${bottom}H${d}C${d} ${middle} ${a} ${middle} ${a} ${top}Z`;
}

/**
 * The number of the unit that wrote each character of the target, or null. The answer has no
 * offsets on this side, and a unit's output may have been moved or even split.
 */
function locate(units, target) {
  const owners = target.map(() => null);
  const outputs = units.map((unit) => [...unit.output]);
  const find = (wanted, from) => {
    for (let at = from; at + wanted.length <= target.length; at++) {
      if (wanted.every((c, n) => target[at + n] === c && owners[at + n] === null)) return at;
    }
    return -1;
  };
  const claim = (number, wanted, from) => {
    const at = find(wanted, from);
    if (at >= 0) owners.fill(number, at, at + wanted.length);
    return at < 0 ? -1 : at + wanted.length;
  };

  let done = 0;
  if (outputs.every((output, number) => (done = claim(number, output, done)) >= 0)) return owners;

  owners.fill(null);
  const longestFirst = [...outputs.keys()].sort((a, b) => outputs[b].length - outputs[a].length);
  for (const number of longestFirst.filter((n) => claim(n, outputs[n], 0) < 0)) {
    let [rest, from] = [outputs[number], 0];
    while (rest.length) {
      let length = rest.length;
      while (length > 1 && find(rest.slice(0, length), from) < 0) length--;
      from = Math.max(from, claim(number, rest.slice(0, length), from));
      rest = rest.slice(length);
    }
  }
  return owners;
}
