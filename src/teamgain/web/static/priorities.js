// The order of the measures. A line of it may be a weighted sum, and may give way a little to the lines below.

import { orderedList, removeButton } from "./controls.js";
import { button, h, showDialog } from "./dom.js";
import { change, isSet, label, listIn, live, state, t, without } from "./state.js";

// Only the start that differs from the usual order is kept, so a rule added later finds its usual place.
function unusualStart(levels) {
  const last = levels.findLastIndex(({ position, parts, optional }, at) => optional || parts.length > 1 || position > levels[at + 1]?.position);
  return levels.slice(0, last + 1).map(({ name }) => name);
}

function reorder(names) {
  const order = live.board.order.sort((a, b) => names.indexOf(a.name) - names.indexOf(b.name));
  change((s) => (s.rules.priority = unusualStart(order)), true);
}

// `rows` are the measures in order. One that `joins` is added to the line above it.
function useWeights(rows) {
  const lines = [];
  for (const row of rows) row.joins ? lines.at(-1).push(row) : lines.push([row]);
  const term = ({ name, weight }) => (Number(weight || 1) === 1 ? name : `${weight}*${name}`);
  const levels = lines.map((parts) => ({ ...parts[0], parts, name: parts.length > 1 ? parts.map(term).join("+") : parts[0].name }));
  const slack = Object.fromEntries(levels.filter((level) => level.slack).map((level) => [level.name, level.slack]));
  change((s) => Object.assign(s.rules, { priority: unusualStart(levels), slack }), true);
}

function weighing() {
  const rows = live.board.order.flatMap(({ parts, slack }) => parts.map((part, at) => ({ ...part, joins: at > 0, slack: at ? "" : slack })));
  const text = (row, key, title, attributes) => h("input", {
    id: `${key}-${row.name}`, class: "short", value: row[key], "aria-label": `${row.title}: ${title}`, ...attributes,
    oninput: ({ target }) => (row[key] = target.value.trim()),
  });
  const titles = { slack: t("May get worse by"), joins: t("Add to the line above"), weight: t("Weight in the sum") };
  const fields = rows.map((row, at) => ({
    slack: text(row, "slack", titles.slack, { placeholder: 0, pattern: "\\s*(\\d+\\.?\\d*|\\.\\d+)\\s*%?\\s*" }),
    joins: at > 0 && h("input", { id: `joins-${row.name}`, type: "checkbox", checked: row.joins, "aria-label": `${row.title}: ${titles.joins}`, onchange: ({ target }) => showFields(row.joins = target.checked) }),
    weight: text(row, "weight", titles.weight, { type: "number", min: 0.001, step: "any", placeholder: 1 }),
  }));
  const showFields = () => rows.forEach((row, at) => {
    fields[at].slack.disabled = row.joins;
    fields[at].weight.disabled = !row.joins && !rows[at + 1]?.joins;
  });
  showFields();
  showDialog(t("Give and take"), t("Close"), h("form.stack.loose", { method: "dialog", onsubmit: () => useWeights(rows) },
    h("p", {}, t("A line comes before all those below it, however little it gains. Let it get a little worse, such as by 2 or by 5%, and the lines below have room. Or add lines up, so that one can make up for another.")),
    h("table.plain.weighing", {},
      h("thead", {}, h("tr", {}, h("td"), Object.values(titles).map((title) => h("th", { scope: "col" }, title)))),
      h("tbody", {}, rows.map((row, at) => h("tr", {}, h("th", { scope: "row" }, row.title), Object.values(fields[at]).map((field) => h("td", {}, field)))))),
    h("div.row", {}, h("button.primary", { id: "use-weights" }, t("Use these")))));
}

// A measure that counts only when it is named goes before the first line that usually follows it.
function add(level) {
  const { order } = live.board;
  const at = order.findIndex(({ position }) => position > level.position);
  change((s) => (s.rules.priority = unusualStart(order.toSpliced(at < 0 ? order.length : at, 0, level))), true);
}

const reset = () => change(({ rules }) => Object.assign(rules, { priority: [], slack: {} }), true);

export function priorities() {
  const order = live.board?.order ?? [];
  const isChanged = isSet(state.rules.priority) || isSet(state.rules.slack);
  if (state.job !== "split" || (!order.length && !isChanged)) return null;
  const extras = (name, at) => [
    order[at].slack && h("span.badge", { title: t("May get worse by") }, t("within {amount}", { amount: order[at].slack })),
    order[at].optional && removeButton(`priority-remove-${name}`, order[at].title, ({ rules }) => {
      rules.priority = without(listIn(rules.priority), name);
      delete rules.slack?.[name];
    }),
  ];
  return [
    h("h2", {}, label("priority")),
    h("p.quiet", {}, t("When not everything is possible, the higher line wins.")),
    orderedList("priority", order.map(({ name, title }) => [name, title]), reorder, extras),
    h("div.row", {},
      live.board?.optional?.map((level) => button(`priority-add-${level.name}`, `+ ${level.title}`, () => add(level), "small")),
      order.length > 1 && button("slack", t("Give and take…"), weighing, "small"),
      isChanged && button("usual-order", t("Back to the usual"), reset, "small")),
  ];
}
