// Says why the page is waiting, and notices when the user's grammar has changed.

import { html } from "./dom.js";
import { request } from "./server.js";

const POLL_MS = 300;
const PATIENCE_MS = 800;
const [status, faults, result] = ["status", "faults", "result"].map((id) =>
  document.getElementById(id),
);

let waitingSince = null;

export function setWaiting(isWaiting) {
  waitingSince = isWaiting ? (waitingSince ?? performance.now()) : null;
  result.ariaBusy = String(isWaiting);
}

const isSlow = () => waitingSince !== null && performance.now() - waitingSince > PATIENCE_MS;

function explanation({ preparing, file }, target) {
  if (file?.loading) return `Compiling ${target}…`;
  if (!isSlow()) return "";
  if (!preparing.length) return "Searching…";
  return `Preparing ${preparing.at(-1)}. A grammar compiles on first use, in about a minute.`;
}

function fault({ error, revision }, target) {
  const fallback = revision ? " The last good version is still in use." : "";
  const heading = html("p", {}, html("b", {}, `${target} has an error.`), fallback);
  return error ? html("div", { class: "notice" }, heading, html("pre", {}, error)) : "";
}

/** Calls `onChange` whenever the followed file has been loaded again, or the server restarted. */
export async function watchServer(target, onChange) {
  let file = null;
  let isCutOff = false;
  for (let isFirst = true; ; isFirst = false) {
    let message = "";
    if (isFirst || file || isCutOff || isSlow()) {
      try {
        const [state] = await request("page/state");
        if (isCutOff || (file && state.file?.revision !== file.revision)) onChange();
        if (state.file?.error !== file?.error)
          faults.replaceChildren(fault(state.file ?? {}, target));
        [file, isCutOff, message] = [state.file, false, explanation(state, target)];
      } catch (error) {
        [isCutOff, message] = [true, error.message];
      }
    }
    // Setting the same text again would have a screen reader repeat it.
    if (status.textContent !== message) status.textContent = message;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}
