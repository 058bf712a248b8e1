// Draws the smallest graph whose paths spell the given strings of tokens, and no others.

import { html, svg } from "./dom.js";

const FONT_SIZE = 16;
const [LANE, BEND, PADDING, MARGIN] = [36, 32, 9, 20];
const LONGEST_LABEL = 24;

/** The first path runs straight. `edgesOfPaths` has the elements along each path. */
export function lattice(paths, script) {
  const { start, end, routes } = merged(paths);
  const edges = [...new Set(routes.flat())];
  const font = script.font ?? getComputedStyle(document.body).getPropertyValue("--serif");
  const ruler = new OffscreenCanvas(1, 1).getContext("2d");
  ruler.font = `${FONT_SIZE}px ${font}`;
  for (const edge of edges) {
    edge.label = label(edge.tokens);
    edge.width = ruler.measureText(edge.label).width + 2 * PADDING;
  }
  placeAlong(start, edges);
  placeAcross(start, routes);

  const elements = new Map(edges.map((edge) => [edge, drawn(edge, routes[0].includes(edge))]));
  const dot = ({ x, y }, r, name) => svg("circle", { cx: x, cy: y, r, class: name });
  const lanes = edges.map((edge) => edge.y);
  const top = Math.min(...lanes) - MARGIN;
  const [width, height] = [end.x + MARGIN, Math.max(...lanes) + MARGIN - top];
  const picture = svg(
    "svg",
    { class: "lattice", width, height, viewBox: `-8 ${top} ${width} ${height}`, lang: script.lang },
    [...elements.values()].reverse(),
    [...new Set(edges.map((edge) => edge.from))].map((node) => dot(node, 4, "node")),
    dot(end, 7.5, "final"),
    dot(end, 4, "node"),
  );
  Object.assign(picture.style, { fontFamily: font, fontSize: `${FONT_SIZE}px` });
  const about = { role: "img", "aria-label": `The lattice of the ${paths.length} best outputs` };
  return {
    figure: html("div", { class: "scrolls", ...about }, picture),
    edgesOfPaths: routes.map((route) => route.map((edge) => elements.get(edge))),
  };
}

/** A trie whose equal futures are merged, and whose unbranching runs are single edges. */
function merged(paths) {
  const spelled = paths.map((path) => [...path, ""]);
  const trie = [{ next: new Map() }];
  for (const path of spelled) {
    path.reduce((node, token) => {
      if (!node.next.has(token)) node.next.set(token, trie[trie.push({ next: new Map() }) - 1]);
      return node.next.get(token);
    }, trie[0]);
  }
  const byFuture = new Map();
  for (const node of trie.reverse()) {
    for (const [token, child] of node.next) node.next.set(token, child.same);
    const future = JSON.stringify([...node.next].map(([token, to]) => [token, to.id]).sort());
    if (!byFuture.has(future)) {
      byFuture.set(future, Object.assign(node, { id: byFuture.size, waysIn: 0, edges: new Map() }));
      for (const child of node.next.values()) child.waysIn++;
    }
    node.same = byFuture.get(future);
  }

  const start = trie.at(-1);
  const routes = spelled.map((path) => {
    const route = [];
    let [from, node, tokens] = [start, start, []];
    for (const token of path) {
      tokens.push(token);
      node = node.next.get(token);
      if (node.waysIn === 1 && node.next.size === 1) continue;
      if (!from.edges.has(tokens[0])) from.edges.set(tokens[0], { from, to: node, tokens });
      route.push(from.edges.get(tokens[0]));
      [from, tokens] = [node, []];
    }
    return route;
  });
  // An end that every path reaches by the same empty edge is the node before it.
  const last = routes[0].at(-1);
  if (!last.tokens[0] && routes.every((route) => route.at(-1) === last)) {
    for (const route of routes) route.pop();
  }
  return { start, end: routes[0].at(-1).to, routes };
}

function label(tokens) {
  const half = LONGEST_LABEL / 2;
  const shown =
    tokens.length > LONGEST_LABEL
      ? [...tokens.slice(0, half), " … ", ...tokens.slice(-half)]
      : tokens;
  const text = shown.join("");
  return text.trim() || (text ? "␣" : "ε");
}

/** Labels stand in columns and wires bend only between those, so no wire passes behind a label. */
function placeAlong(start, edges) {
  start.column = 0;
  // A node's id is above those of all that follow it.
  for (const { from, to } of edges.toSorted((a, b) => b.from.id - a.from.id)) {
    to.column = Math.max(to.column ?? 0, from.column + 1);
  }
  const span = ({ from, to }) => to.column - from.column;
  const widths = [];
  for (const edge of edges.toSorted((a, b) => span(a) - span(b))) {
    const spanned = widths.slice(edge.from.column, edge.to.column);
    edge.column = edge.from.column + (span(edge) > 1 ? spanned.indexOf(Math.max(...spanned)) : 0);
    widths[edge.column] = Math.max(widths[edge.column] ?? 0, edge.width);
  }
  const lefts = [0];
  for (const width of widths) lefts.push(lefts.at(-1) + width + 2 * BEND);
  for (const edge of edges) {
    for (const node of [edge.from, edge.to]) node.x = lefts[node.column];
    edge.middle = (lefts[edge.column] + lefts[edge.column + 1]) / 2;
  }
}

/** Each detour from the paths before it takes the nearest lane that is free along its length. */
function placeAcross(start, routes) {
  const taken = [];
  start.y = 0;
  for (const route of routes) {
    let detour = [];
    for (const edge of route.filter(({ y }) => y === undefined)) {
      detour.push(edge);
      if (edge.to.y === undefined && edge !== route.at(-1)) continue;
      const { x: left, y: near } = detour[0].from;
      const right = edge.to.x;
      const isTaken = (y) => taken.some((t) => t.y === y && t.left < right && left < t.right);
      let y = near;
      for (let step = 1; isTaken(y); step++)
        y = near + LANE * Math.ceil(step / 2) * (-1) ** (step + 1);
      taken.push({ y, left, right });
      for (const one of detour) [one.y, one.to.y] = [y, one.to.y ?? y];
      detour = [];
    }
  }
}

function drawn({ from, to, y, middle, label, width }, isBest) {
  const bend = (x, y1, y2) => `C${x + BEND / 2} ${y1} ${x + BEND / 2} ${y2} ${x + BEND} ${y2}`;
  const d = `M${from.x} ${from.y}${bend(from.x, from.y, y)}H${to.x - BEND}${bend(to.x - BEND, y, to.y)}`;
  return svg(
    "g",
    { class: isBest ? "edge best" : "edge" },
    svg("path", { d }),
    svg("rect", { x: middle - width / 2, y: y - 14, width, height: 28, rx: 7 }),
    svg("text", { x: middle, y }, label),
  );
}
