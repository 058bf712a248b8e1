// Making elements. A string among the children becomes a text node, and is never parsed.

const isPresent = (value) => value !== undefined && value !== null && value !== false;

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (isPresent(value)) element.setAttribute(name, value === true ? "" : value);
  }
  for (const child of children.flat(Infinity).filter(isPresent)) element.append(child);
  return element;
}

/** An attribute whose value is a function listens for the event of that name. */
export const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Text in a script, which is `{lang, font, vertical}`, each optional. */
export function written(script, ...children) {
  const element = html("span", { class: "written", lang: script.lang }, children);
  element.classList.toggle("vertical", Boolean(script.vertical));
  if (script.font) element.style.fontFamily = script.font;
  return element;
}

/** The parts of a result, one below the other. */
export const stack = (...children) => html("div", { class: "stack" }, children);

export const titled = (title, ...children) =>
  html("section", { class: "titled" }, html("h2", {}, title), children);

export const notice = (text) => html("p", { class: "notice" }, text);

/** While the pointer or the focus is on one of `triggers`, all of `lit` have the class "lit". */
export function lightTogether(triggers, lit = triggers) {
  const light = (isOn) => () => lit.forEach((element) => element.classList.toggle("lit", isOn));
  for (const trigger of triggers) {
    for (const event of ["pointerenter", "focus"]) trigger.addEventListener(event, light(true));
    for (const event of ["pointerleave", "blur"]) trigger.addEventListener(event, light(false));
  }
}

/** Calls `draw(box)` whenever the container is laid out; `box` measures an element within it. */
export function onLayout(container, draw) {
  const observer = new ResizeObserver(() => {
    if (!container.isConnected) return observer.disconnect();
    const origin = container.getBoundingClientRect();
    draw((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return new DOMRect(x - origin.x, y - origin.y, width, height);
    });
  });
  observer.observe(container);
}
