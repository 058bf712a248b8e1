// The control for each of a view's options.

import { html } from "./dom.js";

/** The value of each option: the wanted one if it is possible, or else the default. */
export function settle(options, wanted) {
  const value = ({ name, choices }) => {
    if (!choices) return String(wanted[name]) === "true";
    return Object.hasOwn(choices, wanted[name]) ? wanted[name] : Object.keys(choices)[0];
  };
  return Object.fromEntries(options.map((option) => [option.name, value(option)]));
}

export function control({ name, label, choices, menu }, value, set) {
  const id = `option-${name}`;
  if (!choices) {
    const change = (event) => set(event.target.checked);
    const box = html("input", { id, type: "checkbox", checked: value, change });
    return html("label", { class: "option" }, box, label);
  }
  const change = (event) => set(event.target.value);
  const entries = Object.entries(choices);
  if (menu) {
    const item = ([key, text]) => html("option", { value: key, selected: key === value }, text);
    return html(
      "label",
      { class: "option" },
      label,
      html("select", { id, change }, entries.map(item)),
    );
  }
  const radio = ([key, text]) => {
    const attributes = { id: `${id}-${key}`, type: "radio", name, value: key, change };
    return html("label", {}, html("input", { ...attributes, checked: key === value }), text);
  };
  return html(
    "div",
    { class: "option", role: "radiogroup", "aria-label": label },
    label,
    html("span", { class: "segments" }, entries.map(radio)),
  );
}
