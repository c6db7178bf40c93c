// Controls that are bound to the state.

import { trying, upload } from "./api.js";
import { button, fileButton, fill, h } from "./dom.js";
import { without } from "./solve.js";
import { change, live, t } from "./state.js";

const MOST_OFFERED = 8;
const folded = (text) => text.normalize("NFKC").toLowerCase().trim();

export function input(id, owner, key, attributes = {}) {
  const onchange = (event) => change(() => (owner[key] = event.target.value), true);
  return h("input", { id, value: owner[key], onchange, ...attributes });
}

export const numberInput = (id, owner, key, attributes = {}) =>
  input(id, owner, key, { type: "number", min: 1, ...attributes });

export const inline = (label, control) => h("label.row", {}, label, control);

export const sizeRange = (id, owner, least, most) => h("div.row", {},
  inline(t("From"), numberInput(`${id}-least`, owner, least)),
  inline(t("to"), numberInput(`${id}-most`, owner, most)),
  t("people"));

export function tick(id, label, owner, key) {
  const onchange = (event) => change(() => (owner[key] = event.target.checked), true);
  return h("label.row.tick", {}, h("input", { id, type: "checkbox", checked: owner[key], onchange }), label);
}

export const removeButton = (id, name, remove) =>
  button(id, "×", () => change(remove), "small", { "aria-label": t("Remove {name}", { name }) });

// A search box over [name, count] pairs. Enter takes the first match.
export function search(id, label, choices, onpick, offerAtOnce = false) {
  const offers = h("div.row");
  const pick = (name) => {
    box.focus({ preventScroll: true });
    onpick(name);
  };
  const matches = () => {
    const query = folded(box.value);
    const rank = ([name]) => (folded(name) === query ? 0 : folded(name).startsWith(query) ? 1 : 2);
    if (!query) return offerAtOnce ? choices : [];
    return choices.filter(([name]) => folded(name).includes(query)).sort((a, b) => rank(a) - rank(b));
  };
  const offer = () => {
    const found = matches();
    const chips = found.slice(0, MOST_OFFERED).map(([name, count]) =>
      button(null, [name, count && h("small", {}, ` ${count}`)], () => pick(name), "chip"));
    const more = found.length > MOST_OFFERED && t("{count} more: type to search", { count: found.length - MOST_OFFERED });
    fill(offers, chips, more && h("small", {}, more), box.value && !found.length && h("small", {}, t("No match")));
  };
  const onkeydown = (event) => {
    if (event.key === "Enter" && !event.isComposing && box.value && matches().length) pick(matches()[0][0]);
  };
  const box = h("input", { id, type: "search", placeholder: label, "aria-label": label, autocomplete: "off", oninput: offer, onkeydown });
  offer();
  return h("div.stack", {}, box, offers);
}

// A list of names in owner[key], chosen from `names`.
export function picker(id, label, names, owner, key, offerAtOnce = false) {
  const chosen = owner[key];
  const chips = chosen.map((name) => {
    const remove = () => {
      document.getElementById(id).focus({ preventScroll: true });
      change(() => (owner[key] = without(chosen, name)));
    };
    return button(null, `${name} ×`, remove, "chip.chosen", { "aria-label": t("Remove {name}", { name }) });
  });
  const rest = names.filter((name) => !chosen.includes(name)).map((name) => [name]);
  const add = (name) => change(() => chosen.push(name));
  return [chips.length > 0 && h("div.row", {}, chips), search(id, label, rest, add, offerAtOnce)];
}

// Skills in owner[key], each with the controls that `details` makes for it.
export function skillPicker(id, owner, key, fresh, details, offerAtOnce) {
  const chosen = owner[key];
  const rows = chosen.map((item, at) => h("div.row", {},
    h("strong.grow", {}, item.skill),
    h("div.row", {}, details(item, `${id}-${at}`),
      removeButton(`${id}-${at}-remove`, item.skill, () => chosen.splice(at, 1)))));
  const rest = live.roster.holder_list.filter(([skill]) => !chosen.some((item) => item.skill === skill));
  const add = (skill) => change(() => chosen.push({ skill, ...fresh }));
  return [rows, search(id, t("Search the skills"), rest, add, offerAtOnce)];
}

export const needPicker = (id, owner, offerAtOnce) =>
  skillPicker(id, owner, "needs", { count: "1", level: "" }, (need, prefix) => [
    inline(h("small", {}, t("how many people")), numberInput(`${prefix}-count`, need, "count")),
    live.roster.levels && inline(h("small", {}, t("level")), numberInput(`${prefix}-level`, need, "level", { min: 0, step: "any" })),
  ], offerAtOnce);

export function attachment(id, owner, key) {
  const file = owner[key];
  const attach = trying("settings", async (chosen) => {
    const held = await upload(chosen);
    change(() => (owner[key] = held));
  });
  return h("div.row", {}, file
    ? [h("span.grow", {}, file.name), removeButton(id, file.name, () => (owner[key] = null))]
    : fileButton(id, t("Choose a file"), attach, "small"));
}
