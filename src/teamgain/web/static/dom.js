// Elements are built from nodes and text only, so a name can never become markup.

export function h(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  element.classList.add(...classes.filter(Boolean));
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (key.startsWith("aria-") && value != null) element.setAttribute(key, value);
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

const regions = new Map();

// A part that follows the server's answers. It holds no text field, so it can change at any moment.
export function region(tag, id, content) {
  regions.set(id, content);
  return h(tag, { id }, content());
}

// A region that looks the same is left alone, so that a click in progress still finds its button.
export function refresh() {
  for (const [id, content] of regions) {
    const element = document.getElementById(id);
    if (!element) continue;
    const fresh = element.cloneNode();
    fresh.append(...nodes([content()]));
    if (!fresh.isEqualNode(element)) fill(element, [...fresh.childNodes]);
  }
}

export const announce = (text) => (document.getElementById("announcer").textContent = text);

export const card = (title, ...children) => h("section.card", {}, title && h("h2", {}, title), children);

export const bullets = (items, kind = "") => items.length > 0 && h(`ul.${kind}`, {}, items.map((item) => h("li", {}, item)));

export const button = (id, label, onclick, kind = "", attributes = {}) =>
  h(`button.${kind}`, { id, type: "button", onclick, ...attributes }, label);

export const field = (label, control, help) =>
  h("label.field", {}, h("span", {}, label), control, help && h("small", {}, help));

export const group = (legend, ...children) =>
  h("fieldset", {}, h("legend", {}, legend), h("div.stack", {}, children));

export const alertBox = (message) => message && h("p.error", { role: "alert" }, message);

export function select(id, choices, value, onchoose, attributes = {}) {
  const options = choices.map(([key, label]) => h("option", { value: key, selected: key === value }, label));
  return h("select", { id, onchange: (event) => onchoose(event.target.value), ...attributes }, options);
}

export function fileButton(id, label, onfile, kind = "") {
  const onchange = ({ target }) => {
    const [file] = target.files;
    target.value = ""; // The same file may be chosen again, once it is corrected.
    if (file) onfile(file);
  };
  const input = h("input", { id: `${id}-file`, type: "file", hidden: true, onchange });
  return [button(id, label, () => input.click(), kind), input];
}

export function showDialog(title, closing, ...children) {
  const dialog = document.getElementById("dialog");
  fill(dialog, h("div.stack.loose", {},
    h("div.row.spread.tight", {}, h("h2", { id: "dialog-title" }, title), button("close-dialog", closing, () => dialog.close(), "small")), children));
  dialog.showModal();
}

const opened = new Map();

// A part that folds. Its content is built when it is first opened, and it stays as the user left it.
export function folding(id, title, content, openAtFirst = false, kind = "") {
  const open = opened.get(id) ?? openAtFirst;
  const body = h("div.stack", {}, open && content());
  const ontoggle = ({ target }) => {
    if (target.open !== open || opened.has(id)) opened.set(id, target.open);
    if (target.open && !body.firstChild) fill(body, content());
  };
  return h(`details.${kind}`, { open, ontoggle }, h("summary", { id }, title), body);
}
