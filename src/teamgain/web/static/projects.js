// The projects of a class, or the tasks to staff: from a table, from people's choices, or typed in.
// The server reads a table for a split, as the command does. The first edit turns its projects into typed ones.

import { trying, upload } from "./api.js";
import { inline, needPicker, sizeRange } from "./controls.js";
import { alertBox, button, card, field, fileButton, folding, group, h, region, select } from "./dom.js";
import { doubts, unasked } from "./doubts.js";
import { fromColumns, tile } from "./offers.js";
import { tasksIn } from "./open.js";
import { change, files, isSet, label, listing, live, paired, projects, state, t, tn, typeProjects, withPair } from "./state.js";

const MOST_UNFOLDED = 12;

const forget = (s) => Object.assign(s.rules, { projects: null, project_column: [] });

const load = trying("action", async (file) => {
  const id = await upload(file);
  const tasks = state.job === "split" ? [] : await tasksIn(id);
  change((s) => Object.assign(forget(s), { projects: tasks.length ? null : id }) && (s.tasks = tasks));
});

function fromChoices() {
  const columns = live.roster.offers.choices;
  return columns && h("div.tiles", {}, tile("projects", t("Use the projects that people chose"), fromColumns(columns), false, (s) => (s.rules.choices = columns)));
}

function outline({ name, code, need, size, teams, required, supervisor, each }) {
  const facts = state.job !== "split" ? [] : [
    teams > 1 && t("up to {count} teams", { count: teams }), teams === 0 && t("no seats"), required && t("must run"), supervisor,
    each && t("each member: {conditions}", { conditions: each.replaceAll(">=", " ≥ ") }),
  ];
  const seats = size && t("{size} people", { size: String(size).replace(/^(\d+)-\1$/, "$1").replace(/-$/, "+").replace("-", "–") });
  return [h("strong", {}, name), h("small", {}, [code, seats, listing(need.map((text) => text.replace(">=", " ≥ ")), 4), ...facts].filter(Boolean).join(" · "))];
}

function editor(id, at) {
  const task = projects()[at];
  const set = (key, value) => (typeProjects()[at][key] = value);
  const typed = (key, attributes = {}, read = (field) => field.value.trim()) =>
    h("input", { id: `${id}-${key}`, value: task[key], ...attributes, onchange: ({ target }) => change(() => set(key, read(target)), true) });
  const count = (key, blank) => typed(key, { type: "number", min: 0 }, ({ value }) => (value === "" ? blank : Math.max(0, Math.round(value))));
  const needs = { get need() { return projects()[at].need; }, set need(value) { set("need", value); } };
  return [
    field(t("Project name"), typed("name")),
    group(label("size"), sizeRange(id, task.size, (size) => set("size", size))),
    state.job === "split" && h("div.row.wide-gap", {},
      inline(t("Most teams on it"), count("teams", 1)),
      inline(typed("required", { type: "checkbox", checked: task.required }, (box) => box.checked), t("It must run"))),
    live.roster.skills > 0 && group(label("need"), needPicker(`${id}-need`, needs, task.need.length === 0)),
    state.job === "split" && h("div.fields", {},
      field(t("Every member must have"), typed("each"), t("Such as: Python>=2; Average mark>=70; Cleared=yes")),
      field(t("Code"), typed("code"), t("People may choose the project by its code.")),
      field(t("Supervisor"), typed("supervisor")),
      field(t("Most people for that supervisor"), count("supervisor_capacity", null), t("Over all of their projects."))),
  ];
}

const projectRow = (task, at) => h("div.project", {},
  folding(`task-${at}`, region("span.outline", `task-${at}-outline`, () => outline(projects()[at] ?? task)), () => editor(`task-${at}`, at)),
  button(`task-${at}-remove`, "×", () => change(() => typeProjects().splice(at, 1)), "small.plain", { "aria-label": t("Remove {name}", task) }));

function add() {
  const name = t("Project {number}", { number: projects().length + 1 });
  change(() => typeProjects().push({ name, need: [], size: null, teams: 1, required: false }));
  document.getElementById(`task-${state.tasks.length - 1}`)?.click();
}

function columnRoles({ columns }) {
  const roles = [
    ["", t("Automatic")], ["project", t("Project name")], ["id", t("Code")], ["skills", label("need")], ["size", label("size")],
    ["min", t("Fewest people")], ["max", t("Most people")], ["teams", t("Most teams on it")], ["required", t("It must run")],
    ["supervisor", t("Supervisor")], ["supervisor-capacity", t("Most people for that supervisor")], ["each", t("Every member must have")], ["other", t("Not used")],
    ...Object.keys(live.roster.values).map((column) => [`each:${column}`, t("Every member's “{column}”", { column })]),
  ];
  const setRole = (header, role) => change(({ rules }) => (rules.project_column = withPair(rules.project_column, header, role)));
  return columns?.length > 0 && folding("project_column", label("project_column"), () => h("div.fields", {}, columns.map((header, at) =>
    field(header, select(`project-role-${at}`, roles, paired(state.rules.project_column, header) ?? "", (role) => setRole(header, role))))));
}

// What the server said of a split's projects, unless they were typed in.
export const projectsRead = () => (state.job === "split" && !state.tasks.length && live.projects) || {};

export function projectsCard() {
  const [all, isSplit, read] = [projects(), state.job === "split", projectsRead()];
  const rows = () => h("div", {}, all.map(projectRow));
  const removeAll = (s) => Object.assign(forget(s), { choices: [] }) && (s.tasks = []);
  return card([label("projects"), isSplit && h("small", {}, files.get(state.rules.projects)?.name)],
    alertBox(read.error), doubts("project-doubt", read.doubts), unasked(read).map((warning) => h("p.note", {}, warning)),
    !all.length && isSplit && !isSet(state.rules.choices) && fromChoices(),
    all.length > MOST_UNFOLDED ? folding("all-tasks", tn("{count} project", "{count} projects", all.length), rows) : all.length > 0 && rows(),
    read.notes?.map((note) => h("p.quiet", {}, note)),
    columnRoles(read),
    h("div.row", {},
      fileButton("tasks", t("Load a table of projects"), load, "small"), button("add-task", t("Add a project"), add, "small"),
      all.length > 0 || read.error ? button("no-tasks", t("Remove all"), () => change(removeAll), "small")
        : h("small", {}, t("Its columns: project, and if you like skills, size, teams and required."))));
}
