// A control for each option, built from what the option declares. No rule is known here by name.

import { USUAL } from "./alternatives.js";
import { attachment, inline, input, numberInput, picker, quotaPicker, tablePicker, textList } from "./controls.js";
import { button, card, field, folding, group, h, select } from "./dom.js";
import { change, isSet, isUsable, listIn, live, projects, rulesFor, state, t, without } from "./state.js";

// These have their controls in the open part of the page. Those that read the roster are in the first step.
const PLACED = { names: ["teams", "projects", "project_column"], kinds: ["size", "needs", "measures", "measure-amounts"] };

const headers = () => Object.keys(live.roster.values);
const skills = () => live.roster.holder_list.map(([skill]) => skill);
const boxed = ({ label, hint }, ...controls) => group(t(label), controls, hint && h("small", {}, t(hint)));
const single = ({ label, hint }, control) => field(t(label), control, t(hint));
const choice = (id, values, owner, key, attributes) =>
  select(id, values, listIn(owner[key])[0] ?? values[0]?.[0], (value) => change(() => (owner[key] = value), true), attributes);

const amount = ({ entry, blank }) => (id, table, key) =>
  inline(h("small", {}, t(entry)), input(id, table, key, { class: "short", inputmode: "decimal", placeholder: t(blank) }));
// After a split, the page looks for alternatives without being asked.
const blankOf = ({ name, blank }) => (name === "alternatives" && state.job === "split" ? USUAL : t(blank));
const numeric = (step) => (o) => single(o, numberInput(o.name, state.rules, o.name, { min: o.least, max: o.most, step, placeholder: blankOf(o) }));
const ofColumns = (control) => (o) => headers().length > 0 && boxed(o, control(o));
const columnTable = ({ name }, control, fresh) => tablePicker(name, t("Search the columns"), headers(), state.rules, name, control, fresh);

function valueIn(id, table, column) {
  const values = new Set([...listIn(table[column]), ...live.roster.values[column] ?? []]);
  return choice(id, [...values].sort().map((value) => [value, value]), table, column, { "aria-label": column });
}

function groups(o) {
  const [{ name }, all] = [o, listIn(state.rules[o.name])];
  const boxes = all.map((_, at) => h("div.boxed.stack", {}, picker(`${name}-${at}`, t("Search the people"), live.roster.names, state.rules[name], at)));
  const add = () => {
    change((s) => (s.rules[name] = [...all, []]));
    document.getElementById(`${name}-${all.length}`).focus();
  };
  return boxed(o, boxes, h("div.row", {}, button(name, t("Add a group"), add, "small")));
}

function seats(o) {
  const known = [...new Set([...projects(), ...state.teams].map((each) => each.name))];
  const seat = (id, table, key) => inline(h("small", {}, t("team or project")), input(id, table, key, { list: `${o.name}-seats` }));
  return boxed(o,
    tablePicker(o.name, t("Search the people"), live.roster.names, state.rules, o.name, seat, () => known[0] ?? "1"),
    h("datalist", { id: `${o.name}-seats` }, known.map((value) => h("option", { value }))));
}

// To rank a measure is to ask for it, so a switch of the same name takes it out of the priorities too.
function tick({ name, label }) {
  const onchange = ({ target }) => change(({ rules }) => Object.assign(rules, { [name]: target.checked, priority: without(listIn(rules.priority), name) }), true);
  return inline(h("input", { id: name, type: "checkbox", checked: state.rules[name], onchange }), t(label));
}

// Another way to size the teams takes the place of the usual two.
function text(o) {
  const resize = ({ target }) => change(({ rules }) => Object.assign(rules, { [o.name]: target.value.trim(), size: null, teams: null }));
  return single(o, input(o.name, state.rules, o.name, { placeholder: t(o.blank) || o.placeholder, ...(o.group === "SIZE" && { onchange: resize }) }));
}

// A control for each `ControlKind` that is not placed elsewhere.
const CONTROLS = {
  switch: tick,
  text,
  texts: (o) => boxed(o, textList(o.name, { "aria-label": t(o.label), placeholder: o.placeholder }, state.rules, o.name)),
  count: numeric(1),
  number: numeric("any"),
  word: (o) => single(o, choice(o.name, [...(o.optional ? [["", t("Automatic")]] : []), ...o.words.map(([word, title]) => [word, t(title)])], state.rules, o.name)),
  file: (o) => boxed(o, attachment(o.name, state.rules, o.name, o.repeats)),
  people: (o) => boxed(o, picker(o.name, t("Search the people"), live.roster.names, state.rules, o.name)),
  groups,
  seats,
  columns: ofColumns(({ name }) => picker(name, t("Search the columns"), headers(), state.rules, name)),
  "column-numbers": ofColumns((o) => columnTable(o, amount(o))),
  "column-values": ofColumns((o) => columnTable(o, valueIn, (column) => live.roster.values[column][0] ?? "")),
  quotas: ofColumns(({ name }) => quotaPicker(name, state.rules, name)),
  "skill-numbers": (o) => skills().length > 0 && boxed(o, tablePicker(o.name, t("Search the skills"), skills(), state.rules, o.name, amount(o), () => "2")),
};

const isPlaced = ({ name, kind, reads }) => reads || PLACED.names.includes(name) || PLACED.kinds.includes(kind);

export function moreRules() {
  const rules = rulesFor(state.job);
  return card(t("More rules"), h("div", {}, live.groups.map(([key, heading]) => {
    const own = live.options.filter((o) => o.group === key && !isPlaced(o) && isUsable(o)).sort((a, b) => !a.offer - !b.offer);
    const count = own.filter(({ name }) => isSet(rules[name])).length;
    return own.length > 0 && folding(`rules-${key.toLowerCase()}`, [t(heading), count > 0 && h("span.badge.good", {}, count)],
      () => h("div.fields", {}, own.map((o) => CONTROLS[o.kind](o))));
  })));
}
