// Controls that are bound to the work: each changes owner[key].

import { trying, upload } from "./api.js";
import { button, fileButton, fill, h, select } from "./dom.js";
import { change, files, folded, listIn, live, pairsIn, t, without } from "./state.js";

const MOST_OFFERED = 8;

export function input(id, owner, key, attributes = {}) {
  const onchange = (event) => change(() => (owner[key] = event.target.value.trim()), true);
  return h("input", { id, value: owner[key], onchange, ...attributes });
}

export const numberInput = (id, owner, key, attributes = {}) =>
  input(id, owner, key, { type: "number", min: 1, ...attributes });

export const inline = (title, control) => h("label.row.tight", {}, title, control);

// A size such as "4-5", in two fields.
export function sizeRange(id, size, set) {
  const [least = "", most = least] = String(size ?? "").split("-");
  const onchange = () => {
    const [from, to] = ends.map((end) => end.value);
    change(() => set(from || to ? `${from || 1}-${to}` : null), true);
  };
  const ends = [["least", least], ["most", most]].map(([end, value]) => h("input", { id: `${id}-${end}`, type: "number", min: 1, value, onchange }));
  return h("div.row", {}, inline(t("From"), ends[0]), inline(t("to"), ends[1]), t("people"));
}

export const removeButton = (id, name, remove) =>
  button(id, "×", () => change(remove), "small.plain", { "aria-label": t("Remove {name}", { name }) });

// A search box over [name, count] pairs. Enter takes the first match.
export function search(id, title, choices, onpick, offerAtOnce = false) {
  const offers = h("div.row");
  const pick = (name) => {
    box.focus({ preventScroll: true });
    onpick(name);
  };
  const matches = () => {
    const query = folded(box.value);
    const rank = ([name]) => (folded(name) === query ? 0 : folded(name).startsWith(query) ? 1 : 2);
    if (!query) return offerAtOnce || document.activeElement === box ? choices : [];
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
  const box = h("input", { id, type: "search", placeholder: title, "aria-label": title, autocomplete: "off", oninput: offer, onfocus: offer, onkeydown });
  offer();
  return h("div.stack", {}, box, offers);
}

const others = (names, chosen) => names.filter((name) => !chosen.includes(name)).map((name) => [name]);

// A list of names, chosen from `names`.
export function picker(id, title, names, owner, key) {
  const chosen = listIn(owner[key]);
  const chips = chosen.map((name) => {
    const remove = () => {
      document.getElementById(id).focus({ preventScroll: true });
      change(() => (owner[key] = without(chosen, name)));
    };
    return button(null, `${name} ×`, remove, "chip.chosen", { "aria-label": t("Remove {name}", { name }) });
  });
  const add = (name) => change(() => (owner[key] = [...chosen, name]));
  return [chips.length > 0 && h("div.row", {}, chips), search(id, title, others(names, chosen), add)];
}

const entry = (id, name, controls, remove) =>
  h("div.row.entry", {}, h("strong.grow", {}, name), h("div.row.tight", {}, controls, removeButton(`${id}-remove`, name, remove)));

// A table of names chosen from `names`, each with the value that `control` edits.
export function tablePicker(id, title, names, owner, key, control, fresh = () => "") {
  const table = owner[key] ?? {};
  const rows = Object.keys(table).map((name, at) => entry(`${id}-${at}`, name, control(`${id}-${at}`, table, name), () => delete table[name]));
  const add = (name) => change(() => (owner[key] = { ...table, [name]: fresh(name) }));
  return [rows, search(id, title, others(names, Object.keys(table)), add)];
}

// A list of free texts.
export function textList(id, attributes, owner, key) {
  const texts = pairsIn(owner[key]);
  const onchange = ({ target }) => target.value.trim() && change(() => (owner[key] = [...texts, target.value.trim()]));
  return [texts.map((text, at) => entry(`${id}-${at}`, text, null, () => (owner[key] = texts.toSpliced(at, 1)))), h("input", { id, ...attributes, onchange })];
}

function parseQuota(text) {
  const [, count = "1", rest] = text.match(/^(?:\s*(\d+)\s*[x×]\s*)?(.*)$/s);
  const column = Object.keys(live.roster.values).filter((header) => `${rest}=`.startsWith(`${header}=`)).sort().at(-1) ?? rest.split("=")[0];
  return { count, column, value: rest.slice(column.length + 1) };
}

// Quotas such as "1xRole=Designer", or "2xSchool" for each value of the column.
export function quotaPicker(id, owner, key) {
  const quotas = listIn(owner[key]).map(parseQuota);
  const write = () => (owner[key] = quotas.map(({ count, column, value }) => `${count || 1}x${column}${value && `=${value}`}`));
  const rows = quotas.map((quota, at) => {
    const set = (part, value) => change(() => write(quota[part] = value), true);
    const values = [...new Set([quota.value, ...live.roster.values[quota.column] ?? []])].filter(Boolean).map((value) => [value, value]);
    return entry(`${id}-${at}`, quota.column, [
      select(`${id}-${at}-value`, [["", t("each value")], ...values], quota.value, (value) => set("value", value), { "aria-label": quota.column }),
      inline(h("input", { id: `${id}-${at}-count`, type: "number", min: 0, value: quota.count, onchange: ({ target }) => set("count", target.value) }), h("small", {}, t("people"))),
    ], () => write(quotas.splice(at, 1)));
  });
  const add = (column) => change(() => write(quotas.push({ count: 1, column, value: "" })));
  return [rows, search(id, t("Search the columns"), others(Object.keys(live.roster.values), []), add)];
}

function parseNeed(text) {
  const isSkill = live.roster.holder_list.some(([skill]) => skill === text);
  const [, count = "1", skill, level = ""] = isSkill ? [text, "1", text] : text.match(/^(?:(\d+) ?x ?)?(.*?)(?: ?>= ?(.+))?$/s);
  return { count, skill, level };
}

// Needs such as "2xSQL>=3".
export function needPicker(id, owner, offerAtOnce) {
  const needs = listIn(owner.need).map(parseNeed);
  const write = () => (owner.need = needs.map(({ count, skill, level }) => (count > 1 ? `${count}x` : "") + skill + (level ? `>=${level}` : "")));
  const part = (need, key, prefix, attributes) => h("input", {
    id: `${prefix}-${key}`, value: need[key], ...attributes,
    onchange: ({ target }) => change(() => write(need[key] = target.value.trim()), true),
  });
  const rows = needs.map((need, at) => entry(`${id}-${at}`, need.skill, [
    inline(h("small", {}, t("how many people")), part(need, "count", `${id}-${at}`, { type: "number", min: 1 })),
    live.roster.levels && inline(h("small", {}, t("level")), part(need, "level", `${id}-${at}`, { class: "short" })),
  ], () => write(needs.splice(at, 1))));
  const rest = live.roster.holder_list.filter(([skill]) => !needs.some((need) => need.skill === skill));
  return [rows, search(id, t("Search the skills"), rest, (skill) => change(() => write(needs.push({ skill }))), offerAtOnce)];
}

export function attachment(id, owner, key, several = false) {
  const held = listIn(owner[key]);
  const attach = trying("action", async (file) => {
    const chosen = await upload(file);
    change(() => (owner[key] = several ? [...without(held, chosen), chosen] : chosen));
  });
  return [
    held.map((each, at) => entry(`${id}-${at}`, files.get(each).name, null, () => (owner[key] = several ? without(held, each) : null))),
    (several || !held.length) && h("div.row", {}, fileButton(id, t("Choose a file"), attach, "small")),
  ];
}

// [key, title] pairs to reorder, by buttons or by dragging. `reorder` gets the keys in their new order.
export function orderedList(id, items, reorder, extra = () => null) {
  const keys = items.map(([key]) => key);
  const put = (key, place) => keys[place] !== undefined && reorder(without(keys, key).toSpliced(place, 0, key));
  let dragged = null;
  return h("ol.ordered", {}, items.map(([key, title], at) => {
    const step = (name, sign, spoken, to) => button(`${id}-${name}-${encodeURIComponent(key)}`, sign, () => put(key, to), "small.plain",
      { "aria-label": spoken, "aria-disabled": keys[to] === undefined });
    const drag = {
      draggable: "true",
      ondragstart: (event) => event.dataTransfer.setData("application/x-teamgain", dragged = key),
      ondragend: () => (dragged = null),
      ondragover: (event) => dragged !== null && event.preventDefault(),
      ondrop: () => dragged !== null && put(dragged, at),
    };
    return h("li", drag, h("span.grow", {}, title), extra(key, at),
      step("up", "↑", t("Move {name} up", { name: title }), at - 1), step("down", "↓", t("Move {name} down", { name: title }), at + 1));
  }));
}
