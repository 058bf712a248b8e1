// The open view: its text and options, and the answer that follows them.

import { control, settle } from "./controls.js";
import { html, notice } from "./dom.js";
import { request } from "./server.js";
import { setWaiting } from "./status.js";

const part = (id) => document.getElementById(id);
const input = part("text");

// For each view that has been open, its text (if the user chose one) and its options.
const remembered = new Map();
let current = null;
// What an input method is still composing is not yet the user's text.
let isComposing = false;

/**
 * Show a view. One whose options depend on the server has `resolve(wanted, signal)`, which gives
 * the rest of it.
 */
export async function open(entry, wanted = {}) {
  current?.stop.abort();
  wanted = { ...remembered.get(entry.id), ...wanted };
  remembered.set(entry.id, wanted);
  const session = { entry, wanted, stop: new AbortController(), view: null, isAsking: false };
  const isNew = current?.entry !== entry;
  current = session;
  if (isNew) {
    for (const id of ["result", "options", "samples"]) part(id).replaceChildren();
    part("source").hidden = true;
    input.value = wanted.text ?? "";
    showHeading(entry);
  }
  setWaiting(true);
  let resolved, failure;
  try {
    resolved = await entry.resolve?.(wanted, session.stop.signal);
  } catch (error) {
    failure = error;
  }
  if (current !== session) return;
  const view = { options: [], samples: [], ...entry, ...resolved };
  session.options = settle(view.options, wanted);
  showForm(view, session);
  if (failure) return showResult([notice(failure.message)]);
  session.view = view;
  refresh();
}

export const reopen = () => open(current.entry);

function showHeading({ title, heading = title, summary }) {
  document.title = `${heading} · fst playground`;
  part("title").textContent = heading;
  part("summary").textContent = summary;
}

function showForm(view, session) {
  const { entry, wanted, options } = session;
  const setter = (option) => (value) => {
    const forgotten = Object.fromEntries((option.resets ?? []).map((name) => [name, undefined]));
    open(entry, { ...forgotten, [option.name]: value });
  };
  const focused = document.activeElement.id;
  showHeading(view);
  const controls = view.options.map((o) => control(o, options[o.name], setter(o)));
  part("options").replaceChildren(...controls);
  if (focused) part(focused)?.focus();

  const samples = typeof view.samples === "function" ? view.samples(options) : view.samples;
  const button = (text) => {
    const click = () => edit((input.value = text));
    return html("button", { type: "button", lang: view.lang, click }, text);
  };
  part("samples").replaceChildren(...samples.map(button));
  input.lang = view.lang ?? "";
  session.text = wanted.text ?? samples[0] ?? "";
  if (input.value !== session.text && !isComposing) input.value = session.text;
}

function edit(text) {
  current.text = current.wanted.text = text;
  refresh();
}

/** One request is under way at a time, and only the answer to the newest text is shown. */
async function refresh() {
  const session = current;
  session.isStale = true;
  if (session.isAsking || !session.view) return;
  session.isAsking = true;
  setWaiting(true);
  let shown;
  while (session.isStale) {
    session.isStale = false;
    shown = await answer(session, session.text).catch((error) => [[notice(error.message)]]);
    if (current !== session) return;
  }
  session.isAsking = false;
  showResult(...shown);
  const chosen = Object.entries({ ...session.options, text: session.wanted.text });
  const query = new URLSearchParams(chosen.filter(([, value]) => value || value === ""));
  try {
    history.replaceState(null, "", `#${session.entry.id}${query.size ? "?" : ""}${query}`);
  } catch {
    // Safari limits how often the address may change.
  }
}

async function answer({ view, options, stop }, text) {
  const lines = text.split("\n").filter((line) => line.trim());
  if (!lines.length) return [[]];
  const post = (path, fields) => request(path, fields, stop.signal);
  const ask = (command, texts, fields) =>
    post(`api/${command.join("/")}`, { ...fields, text: texts.join("\n") });
  const fields = { ...view.fields, ...options };
  const answers = await ask(view.command, lines, fields);
  const nodes = [];
  for (const one of answers) {
    const isShown = !one.error || view.showsErrors;
    const node = isShown ? await view.render(one, { options, ask, post }) : notice(one.error);
    nodes.push(html("article", {}, node));
  }
  return [nodes, commandLine(view, fields, lines), answers];
}

function showResult(nodes, command, answers = []) {
  setWaiting(false);
  part("result").replaceChildren(...nodes);
  part("source").hidden = !command;
  part("command").textContent = command ?? "";
  part("json").textContent = answers.map((one) => JSON.stringify(one, null, 2)).join("\n");
}

function commandLine({ command, positional = [] }, fields, lines) {
  const flags = Object.entries(fields)
    .filter(([name, value]) => value && !positional.includes(name))
    .flatMap(([name, value]) => (value === true ? [`--${name}`] : [`--${name}`, String(value)]));
  const ending = lines.some((line) => line.startsWith("-")) ? ["--"] : [];
  const words = [...command, ...positional.map((name) => fields[name]), ...flags, "--json"];
  const quoted = (word) =>
    /^[\p{L}\p{N}_+./-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return ["fst", ...words, ...ending, ...lines].map(quoted).join(" ");
}

input.addEventListener("compositionstart", () => (isComposing = true));
input.addEventListener("compositionend", () => {
  isComposing = false;
  edit(input.value);
});
input.addEventListener("input", () => isComposing || edit(input.value));
