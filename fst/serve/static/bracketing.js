// Tagged words, with brackets under groups of them and arcs between distant parts.

import { html, lightTogether, onLayout, svg, written } from "./dom.js";

const ARC_HEIGHT = 30;

/**
 * `words` are `{text, start, end, tag, hint, known}`, `groups` are `{start, end, label}`, and `arcs`
 * are `{from, to, label}`, each end being `{start, end}`.
 */
export function bracketing({ words, groups = [], arcs = [] }, script) {
  // An arc may end inside a word, so every character is an element.
  const characters = [];
  const word = ({ text, start, tag, hint, known = true }) =>
    html(
      "span",
      { class: known ? "word" : "word guessed", title: hint },
      written(
        script,
        [...text].map((c, n) => (characters[start + n] = html("span", {}, c))),
      ),
      html("span", { class: "note" }, tag),
    );
  const items = words.map((one) => {
    const group = groups.find(({ start, end }) => start <= one.start && one.start < end);
    if (!group) return word(one);
    const inside = words.filter(({ start }) => group.start <= start && start < group.end);
    if (one !== inside[0]) return null;
    const members = html("span", { class: "members" }, inside.map(word));
    return html("span", { class: "group" }, members, html("span", { class: "label" }, group.label));
  });

  const drawn = arcs.map(({ from, to, label }) => {
    const ends = [from, to].sort((a, b) => a.start - b.start);
    const halves = ends.map(({ start, end }) => characters.slice(start, end).filter(Boolean));
    const [path, caption] = [svg("path"), svg("text", { lang: script.lang }, label)];
    const arc = svg("g", { class: "arc" }, path, caption);
    for (const character of halves.flat()) character.classList.add("joined");
    lightTogether(halves.flat(), [...halves.flat(), arc]);
    return { halves, path, caption, arc };
  });

  const canvas = svg(
    "svg",
    { class: "overlay" },
    drawn.map(({ arc }) => arc),
  );
  const figure = html("div", { class: `bracketing${arcs.length ? " arched" : ""}` }, canvas, items);
  onLayout(figure, (box) => {
    for (const { halves, path, caption } of drawn) {
      const [from, to] = halves.map((half) => box(half[0]));
      const [left, right] = [from, to].map((end) => end.x + end.width / 2);
      const isBroken = Math.abs(from.top - to.top) > 8;
      const shape = isBroken
        ? halfArc(left, figure.clientWidth, from.top) + halfArc(right, 0, to.top)
        : halfArc(left, (left + right) / 2, from.top) + halfArc(right, (left + right) / 2, to.top);
      path.setAttribute("d", shape);
      caption.setAttribute("x", isBroken ? left : (left + right) / 2);
      caption.setAttribute("y", from.top - ARC_HEIGHT - 7);
    }
  });
  return figure;
}

function halfArc(foot, summit, base) {
  const top = base - ARC_HEIGHT;
  return `M${foot} ${base}C${foot} ${top + 10} ${(foot * 2 + summit) / 3} ${top} ${summit} ${top}`;
}
