// A control for every option that has none in the open part of the page.

import { attachment, inline, input, numberInput, picker, tablePicker, tick } from "./controls.js";
import { button, card, field, folding, group, h, select } from "./dom.js";
import { hasTimes } from "./offers.js";
import { applies, change, label, listIn, live, option, rulesFor, state, t, without } from "./state.js";

// These have their controls in other places.
const ELSEWHERE = [
  "size", "teams", "projects", "max_teams", "need", "priority", "worst_choice", "lessons", "teach",
  "column", "scale", "join", "sheet", "encoding", "layout", "name_column", "skills_column", "wishes_column", "alias",
];

const headers = () => Object.keys(live.roster.values);
const skills = () => live.roster.holder_list.map(([skill]) => skill);
const titled = (name, ...controls) => group(label(name), controls);
const choice = (id, values, owner, key, attributes) =>
  select(id, values, owner[key] ?? values[0]?.[0], (value) => change(() => (owner[key] = value), true), attributes);
const twice = (values) => values.map((value) => [value, value]);

const people = (name) => titled(name, picker(name, t("Search the people"), live.roster.names, state.rules, name));
const columns = (name) => headers().length > 0 && titled(name, picker(name, t("Search the columns"), headers(), state.rules, name));
const columnTable = (control, fresh) => (name) =>
  headers().length > 0 && titled(name, tablePicker(name, t("Search the columns"), headers(), state.rules, name, control, fresh));
const amount = (title, attributes) => (id, table, key) => inline(h("small", {}, title), input(id, table, key, { class: "short", inputmode: "decimal", ...attributes }));
const counted = (attributes, help) => (name) => field(label(name), numberInput(name, state.rules, name, attributes), help);
const file = (help, several) => (name) => titled(name, attachment(name, state.rules, name, several), help && h("small", {}, help));
const words = (choices) => (name) => field(label(name), choice(name, choices, state.rules, name));

function groups(name) {
  const all = listIn(state.rules[name]);
  const boxes = all.map((_, at) => h("div.boxed.stack", {}, picker(`${name}-${at}`, t("Search the people"), live.roster.names, state.rules[name], at)));
  const add = () => {
    change((s) => (s.rules[name] = [...all, []]));
    document.getElementById(`${name}-${all.length}`).focus();
  };
  return titled(name, boxes, h("div.row", {}, button(name, t("Add a group"), add, "small")));
}

function seats(name) {
  const known = [...new Set([...state.tasks, ...state.teams].map((each) => each.name))];
  const seat = (id, table, key) => inline(h("small", {}, t("team or project")), input(id, table, key, { list: "seats" }));
  return titled(name,
    tablePicker(name, t("Search the people"), live.roster.names, state.rules, name, seat, () => known[0] ?? "1"),
    h("datalist", { id: "seats" }, known.map((value) => h("option", { value }))));
}

// To rank fairness is to ask for it, so it leaves the priorities with its tick.
function fairness(name) {
  const onchange = ({ target }) => change(({ rules }) => Object.assign(rules, { fair: target.checked, priority: without(listIn(rules.priority), "fair") }), true);
  return inline(h("input", { id: name, type: "checkbox", checked: state.rules.fair, onchange }), label(name));
}

function anyOther(name) {
  if (option(name).file) return file()(name);
  return option(name).switch ? tick(name, label(name), state.rules, name) : field(label(name), input(name, state.rules, name));
}

const valueIn = (id, table, column) => choice(id, twice(live.roster.values[column] ?? [table[column]]), table, column, { "aria-label": column });

const sections = () => [
  ["people-rules", t("Rules about people"), { include: (name) => (state.job !== "split" || state.rules.include?.length > 0) && people(name), exclude: people, together: groups, apart: groups, pin: seats }],
  ["column-rules", t("Rules from other columns"), {
    free: columns, busy: columns, timezone: (name) => hasTimes() && columns(name),
    meet: (name) => hasTimes() && !live.roster.offers.free && !live.roster.offers.busy && counted({ placeholder: 1 })(name),
    work_with: columns, not_with: columns, choices: (name) => state.tasks.length > 0 && columns(name),
    worst_choice: (name) => state.tasks.length > 0 && !live.roster.offers.choices && !state.rules.choices?.length && counted()(name),
    spread: columns, same: columns,
    balance: columnTable(amount(t("give or take"), { placeholder: t("auto") })),
    never_alone: columnTable(valueIn, (column) => live.roster.values[column][0] ?? ""),
    budget: columnTable(amount(t("At most"))),
  }],
  ["round-rules", t("Earlier teams"), { keep: file(), avoid: file(null, true) }],
  ["score-rules", t("Details: the score and the search"), {
    time_limit: counted({ min: 0, max: 120, step: "any", placeholder: 10 }),
    fair: fairness,
    strict: anyOther,
    learn: words([["all", t("Every skill")], ["need", t("Only the needed skills")], ["none", t("Nothing: only keep the cost of pairs low")]]),
    weights: (name) => titled(name, tablePicker(name, t("Search the skills"), skills(), state.rules, name, amount(t("weight")), () => "2")),
    lam: counted({ min: 0, step: "any", placeholder: 1 }, t("Every pair of members costs this many chances to learn. A higher cost favours smaller teams.")),
    ties: file(t("A table with two names and a cost in each row.")),
    network: file(t("A table with two names in each row. A pair costs its shortest path.")),
    within: counted({ min: 0, step: "any" }),
    alternatives: counted({ min: 0, placeholder: 0 }),
    why: people,
    method: words([["best", t("The best team, with a proof")], ...["gtga", "mrgtga", "gsca", "be"].map((name) => [name, name.toUpperCase()])]),
    width: counted(), seed: counted({ min: 0, placeholder: 0 }), threads: counted({ max: 2 }),
  }],
];

const isSet = (value) => (typeof value === "object" && value ? Object.keys(value).length > 0 : Boolean(value));

export function moreRules() {
  const [all, rules] = [sections(), rulesFor(state.job)];
  const placed = [...ELSEWHERE, ...all.flatMap(([, , controls]) => Object.keys(controls))];
  for (const { name } of live.options) if (!placed.includes(name)) all.at(-1)[2][name] = anyOther;
  return card(t("More rules"), h("div", {}, all.map(([id, title, controls]) => {
    const names = Object.keys(controls).filter((name) => applies(name));
    const count = names.filter((name) => isSet(rules[name])).length;
    return names.length > 0 && folding(id, [title, count > 0 && h("span.badge.good", {}, count)],
      () => h("div.fields", {}, names.map((name) => controls[name](name))));
  })));
}
