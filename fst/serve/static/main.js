// Gathers the views, and chooses among them by the address.

import { html, notice } from "./dom.js";
import { request } from "./server.js";
import { watchServer } from "./status.js";
import { traceView } from "./trace.js";
import { open, reopen } from "./workbench.js";

const [setup] = await request("page/setup");

async function viewsOf(grammar) {
  try {
    const { views } = await import(`../views/${encodeURIComponent(grammar)}.js`);
    return views.map((view) => ({ id: view.command.join("/"), group: grammar, grammar, ...view }));
  } catch (error) {
    // One grammar's broken script must not take the others' views with it.
    const message = `The playground.js of ${grammar} did not load: ${error.message}`;
    document.querySelector("main").prepend(notice(message));
    return [];
  }
}

const brought = (await Promise.all(setup.with_views.map(viewsOf))).flat();
const samplesOf = (grammar) =>
  brought.find((view) => view.grammar === grammar && Array.isArray(view.samples))?.samples ?? [];
const trace = traceView(setup, samplesOf);
const byRank = (a, b) => (a.rank ?? 100) - (b.rank ?? 100);
const views = [...brought.sort(byRank), trace];
const first = setup.target ? (views.find((v) => v.grammar === setup.target) ?? trace) : views[0];

const links = new Map(views.map((view) => [view, html("a", { href: `#${view.id}` }, view.title)]));
for (const group of new Set(views.map((view) => view.group))) {
  const members = views.filter((view) => view.group === group).map((view) => links.get(view));
  document
    .getElementById("views")
    .append(html("div", { role: "group", "aria-label": group }, html("p", {}, group), members));
}

function follow() {
  const [id, query] = location.hash.slice(1).split(/\?(.*)/s);
  const chosen = views.find((view) => view.id === id) ?? first;
  for (const [view, link] of links) link.ariaCurrent = view === chosen ? "page" : null;
  links.get(chosen).scrollIntoView({ block: "nearest", inline: "center" });
  open(chosen, Object.fromEntries(new URLSearchParams(query)));
}

addEventListener("hashchange", follow);
follow();
watchServer(setup.target, reopen);
