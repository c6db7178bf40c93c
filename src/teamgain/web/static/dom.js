// Elements are built from nodes and text only, so a name can never become markup.

export function h(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  element.classList.add(...classes.filter(Boolean));
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (key.startsWith("aria-")) element.setAttribute(key, value);
    else if (value !== false && value != null) element.setAttribute(key, value === true ? "" : value);
  }
  element.append(...nodes(children));
  return element;
}

const nodes = (children) => children.flat(Infinity).filter((child) => child || child === 0);

// Replace a part of the page. The focus stays on the element with the same id.
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement.id;
  element.replaceChildren(...nodes(children));
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

export const button = (id, label, onclick, kind = "", attributes = {}) =>
  h(`button.${kind}`, { id, type: "button", onclick, ...attributes }, label);

export const heading = (step, title, id) =>
  h("h2", { id, tabindex: -1 }, h("span.step", { "aria-hidden": true }, step), title);

export const field = (label, control, help) =>
  h("label.field", {}, h("span", {}, label), control, help && h("small", {}, help));

export const group = (legend, ...children) =>
  h("fieldset", {}, h("legend", {}, legend), h("div.stack", {}, children));

export const alertBox = (message) => message && h("p.error", { role: "alert" }, message);

export function select(id, choices, value, onchoose) {
  const options = choices.map(([key, label]) => h("option", { value: key, selected: key === value }, label));
  return h("select", { id, onchange: (event) => onchoose(event.target.value) }, options);
}

export function fileButton(id, label, onfile, kind = "") {
  const onchange = (event) => event.target.files[0] && onfile(event.target.files[0]);
  const input = h("input", { id: `${id}-file`, type: "file", hidden: true, onchange });
  return [button(id, label, () => input.click(), kind), input];
}

const opened = new Map();

// A part that folds. Its content is built when it is first opened, and it stays as the user left it.
export function folding(id, title, content, openAtFirst = false) {
  const open = opened.get(id) ?? openAtFirst;
  const body = h("div.stack", {}, open && content());
  const ontoggle = ({ target }) => {
    if (target.open !== open || opened.has(id)) opened.set(id, target.open);
    if (target.open && !body.firstChild) fill(body, content());
  };
  return h("details", { open, ontoggle }, h("summary", { id }, title), body);
}
