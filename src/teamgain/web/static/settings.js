// Step 2: what to form, and under which rules.

import { trying, upload } from "./api.js";
import { attachment, inline, input, needPicker, numberInput, picker, removeButton, sizeRange, skillPicker, tick } from "./controls.js";
import { alertBox, button, field, fileButton, folding, group, h, heading, select } from "./dom.js";
import { tasksIn } from "./roster.js";
import { solve } from "./solve.js";
import { change, live, state, t } from "./state.js";

// Columns with few different values, such as a section, are the likeliest and come first.
const variety = (column) => (live.roster.values[column].length > 1 ? live.roster.values[column].length : Infinity);
const columns = () => Object.keys(live.roster.values).sort((a, b) => variety(a) - variety(b) || 0);
const people = (id, owner, key) => picker(id, t("Search the people"), live.roster.names, owner, key);
const choice = (id, values, key) =>
  select(id, [["", "–"], ...values.map((value) => [value, value])], state[key], (value) => change((s) => (s[key] = value)));

function modes() {
  const labels = { form: t("One team"), split: t("Split everyone"), staff: t("Several projects") };
  const choose = (mode) => change((s) => Object.assign(s, { mode, job: null, curveJob: null, pins: [] }));
  return h("div.modes", { role: "group", "aria-label": t("What to form") }, Object.entries(labels).map(([mode, label]) =>
    button(`mode-${mode}`, label, () => mode !== state.mode && choose(mode), "", { "aria-pressed": mode === state.mode })));
}

const needs = (title) => group(title, needPicker("need", state, true), h("small", {}, t("The number is how many people have the skill.")));

function projects() {
  const add = () => change((s) => s.tasks.push({ name: t("Project {number}", { number: s.tasks.length + 1 }), needs: [], least: "3", most: "5" }));
  const load = trying("settings", async (file) => {
    const tasks = await tasksIn((await upload(file)).id);
    change((s) => (s.tasks = tasks));
  });
  return [
    state.tasks.map((task, at) => h("div.boxed.stack", { role: "group", "aria-label": task.name },
      h("div.row", {},
        h("div.grow", {}, input(`task-${at}`, task, "name", { "aria-label": t("Project name") })),
        removeButton(`task-${at}-remove`, task.name, (s) => s.tasks.splice(at, 1))),
      needPicker(`task-${at}-need`, task, task.needs.length === 0),
      sizeRange(`task-${at}`, task, "least", "most"))),
    h("div.row", {}, button("add-task", t("Add a project"), add), fileButton("tasks", t("Load a table of projects"), load)),
    inline(t("Most projects for one person"), numberInput("max-teams", state, "maxTeams")),
  ];
}

const MAIN_CHOICES = {
  form: () => [needs(t("Skills that the team needs")), group(t("Team size"), sizeRange("size", state, "least", "most"))],
  split: () => [
    needs(t("Skills that every team needs")),
    group(t("Team size"), sizeRange("size", state, "splitLeast", "splitMost"),
      inline(t("Or a number of teams"), numberInput("teams", state, "teams"))),
  ],
  staff: projects,
};

function groupsOf(key, title) {
  const boxes = state[key].map((_, at) => h("div.boxed.stack", {}, people(`${key}-${at}`, state[key], at)));
  const add = () => {
    change((s) => s[key].push([]));
    document.getElementById(`${key}-${state[key].length - 1}`).focus();
  };
  return group(title, boxes, h("div.row", {}, button(`add-${key}`, t("Add a group"), add, "small")));
}

const peopleRules = () => [
  state.mode !== "split" && group(t("Must be on a team"), people("include", state, "include")),
  group(t("Leave out"), people("exclude", state, "exclude")),
  groupsOf("together", t("Keep together")),
  groupsOf("apart", t("Keep apart")),
  state.pins.length > 0 && h("div.row", {}, button("unpin", t("Remove all {count} pins", { count: state.pins.length }), () => change((s) => (s.pins = [])), "small")),
];

const classRules = () => [
  tick("fair", t("Raise the weakest team first"), state, "fair"),
  columns().length > 0 && [
    group(t("Each team mirrors the class in"), picker("spread", t("Search the columns"), columns(), state, "spread", true)),
    group(t("Members share a value in"), picker("same", t("Search the columns"), columns(), state, "same", true)),
    group(t("Nobody is the only one with"),
      inline(t("Column"), choice("alone-column", columns(), "aloneColumn")),
      state.aloneColumn && inline(t("Value"), choice("alone-value", live.roster.values[state.aloneColumn] ?? [], "aloneValue"))),
  ],
  group(t("Start from earlier teams"), attachment("keep", state, "keep")),
  group(t("Avoid the pairs of earlier teams"), attachment("avoid", state, "avoid")),
];

const scoreRules = () => [
  field(t("Cost of each pair (λ)"), numberInput("lam", state, "lam", { min: 0, step: "any" }),
    t("Every pair of members costs this many chances to learn. A higher cost favours smaller teams.")),
  tick("only-needed", t("Count only the needed skills"), state, "onlyNeeded"),
  group(t("Skills that are worth more, or less"), skillPicker("weight", state, "weights", { weight: "2" }, (item, id) =>
    inline(h("small", {}, t("weight")), numberInput(`${id}-weight`, item, "weight", { min: 0, step: "any" })))),
  columns().length > 0 && group(t("Budget for each team"),
    inline(t("Column"), choice("budget-column", columns(), "budgetColumn")),
    state.budgetColumn && inline(t("At most"), input("budget-limit", state, "budgetLimit", { inputmode: "decimal" }))),
  group(t("Costs of particular pairs"), attachment("ties", state, "ties"), h("small", {}, t("A table with two names and a cost in each row."))),
  field(t("Time limit (seconds)"), numberInput("seconds", state, "seconds", { max: 120 })),
];

export function settingsStep() {
  const labels = { form: t("Find the best team"), split: t("Split into teams"), staff: t("Staff the projects") };
  const count = state.include.length + state.exclude.length + state.together.length + state.apart.length + state.pins.length;
  return [
    heading(2, t("What to form")),
    modes(),
    MAIN_CHOICES[state.mode](),
    h("div", {},
      folding("people-rules", t("Rules about people") + (count ? ` (${count})` : ""), peopleRules),
      state.mode === "split" && folding("class-rules", t("Balance and earlier rounds"), classRules),
      folding("score-rules", t("Score, budget and time"), scoreRules)),
    alertBox(live.errors.settings),
    button("solve", labels[state.mode], () => solve(), "primary", { disabled: state.mode === "staff" && !state.tasks.length }),
  ];
}
