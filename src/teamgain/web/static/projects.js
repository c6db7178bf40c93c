// The projects of a class, or the tasks to staff: from a table, from people's choices, or typed in.

import { trying } from "./api.js";
import { inline, input, needPicker, numberInput, removeButton, sizeRange, tick } from "./controls.js";
import { button, card, field, fileButton, folding, group, h, region } from "./dom.js";
import { fromColumns, tile } from "./offers.js";
import { projectsIn } from "./open.js";
import { change, label, listing, live, page, state, t, tn } from "./state.js";

const MOST_UNFOLDED = 12;
// Projects that are made from choices get this many seats for each person, so that popular ones can run twice.
const ROOM = 1.5;

const fresh = (name, teams = 1) => ({ name, need: [], size: null, teams, required: false });

const load = trying("action", async (file) => {
  const tasks = await projectsIn(file);
  change((s) => (s.tasks = tasks));
});

function fromChoices() {
  const { chosen_projects: names, offers, people } = live.roster;
  const largest = Number(String(state.rules.size).split("-").at(-1)) || Math.ceil(people / state.rules.teams) || 5;
  const use = (s) => {
    s.tasks = names.toSorted(new Intl.Collator(page.lang, { numeric: true }).compare).map((name) => fresh(name, Math.ceil((ROOM * people) / largest / names.length)));
    s.rules.size ||= `${Math.max(1, largest - 1)}-${largest}`;
  };
  const title = tn("Use the {count} project that people chose", "Use the {count} projects that people chose", names.length);
  return names.length > 0 && h("div.tiles", {}, tile("projects", title, fromColumns(offers.choices), false, use));
}

function outline({ name, need, size, teams, required }) {
  const facts = [
    size && t("{size} people", { size: String(size).replace(/^(\d+)-\1$/, "$1").replace("-", "–") }),
    state.job === "split" && teams > 1 && t("up to {count} teams", { count: teams }),
    state.job === "split" && required && t("must run"),
    listing(need.map((text) => text.replace(">=", " ≥ ")), 4),
  ];
  return [h("strong", {}, name), h("small", {}, facts.filter(Boolean).join(" · "))];
}

function projectRow(task, at) {
  const id = `task-${at}`;
  const setTeams = ({ target }) => change(() => (task.teams = Math.max(1, Math.round(target.value))), true);
  const editor = () => [
    field(t("Project name"), input(`${id}-name`, task, "name")),
    group(label("size"), sizeRange(id, task.size, (size) => (task.size = size))),
    state.job === "split" && h("div.row.wide-gap", {},
      inline(t("Most teams on it"), numberInput(`${id}-teams`, task, "teams", { onchange: setTeams })),
      tick(`${id}-required`, t("It must run"), task, "required")),
    live.roster.skills > 0 && group(label("need"), needPicker(`${id}-need`, task, task.need.length === 0)),
  ];
  return h("div.project", {},
    folding(id, region("span.outline", `${id}-outline`, () => outline(task)), editor),
    removeButton(`${id}-remove`, task.name, (s) => s.tasks.splice(at, 1)));
}

function add() {
  change((s) => s.tasks.push(fresh(t("Project {number}", { number: s.tasks.length + 1 }))));
  document.getElementById(`task-${state.tasks.length - 1}`)?.click();
}

export function projectsCard() {
  const { job, tasks, rules } = state;
  const rows = () => h("div", {}, tasks.map(projectRow));
  const choices = rules.choices?.length ? rules.choices : live.roster.offers.choices;
  return card(label("projects"),
    !tasks.length && job === "split" && fromChoices(),
    tasks.length > MOST_UNFOLDED ? folding("all-tasks", t("{count} projects", { count: tasks.length }), rows) : tasks.length > 0 && rows(),
    h("div.row", {},
      fileButton("tasks", t("Load a table of projects"), load, "small"), button("add-task", t("Add a project"), add, "small"),
      tasks.length > 0 ? button("no-tasks", t("Remove all"), () => change((s) => (s.tasks = [])), "small")
        : h("small", {}, t("Its columns: project, and if you like skills, size, teams and required."))),
    job === "split" && tasks.length > 0 && choices && h("div.row.spread", {},
      inline(label("worst_choice"), numberInput("worst_choice", rules, "worst_choice")), h("small", {}, fromColumns(choices))),
    job === "staff" && inline(label("max_teams"), numberInput("max_teams", rules, "max_teams", { placeholder: 1 })));
}
