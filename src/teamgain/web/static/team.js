// One team: its grid of people by skills, its learning plan, and the ways to change it.

import { search } from "./controls.js";
import { button, field, fill, folding, h, select } from "./dom.js";
import { exclude, isPinned, move, togglePin } from "./solve.js";
import { live, state, t } from "./state.js";

const DRAGGED = "application/x-teamgain-person";
const FEW_SKILLS = 5;
const MARKS = { has: "●", learns: "+", both: "+", "": "" };

const idFor = (action, name, teamAt) => `${action}-${state.mode === "staff" ? teamAt : ""}-${encodeURIComponent(name)}`;

function askWhere(name, from) {
  const dialog = document.getElementById("dialog");
  const choices = live.result.teams.map((team, at) => [String(at), team.name]).filter((_, at) => at !== from);
  const target = select("move-to", choices, choices[0][0], () => {});
  const confirm = () => {
    dialog.close();
    move(name, Number(target.value));
  };
  fill(dialog, h("div.stack", {},
    h("h2", { id: "dialog-title" }, t("Move {name}", { name })),
    field(t("To the team"), target),
    h("div.row", {}, button("move-confirm", t("Move"), confirm, "primary"), button(null, t("Cancel"), () => dialog.close()))));
  dialog.showModal();
}

function actions(name, teamAt) {
  const action = (key, label, spoken, onclick, more) =>
    button(idFor(key, name, teamAt), label, onclick, "small", { "aria-label": spoken, ...more });
  return h("td.actions", {},
    action("pin", t("Pin"), t("Pin {name}", { name }), () => togglePin(name, teamAt), { "aria-pressed": isPinned(name) }),
    live.result.teams.length > 1 && action("move", t("Move"), t("Move {name}", { name }), () => askWhere(name, teamAt)),
    action("exclude", t("Exclude"), t("Exclude {name}", { name }), () => exclude(name)));
}

function grid(team, teamAt) {
  const { skills, needed, rows } = team.grid;
  const meaning = { has: t("has"), learns: t("can learn"), both: t("has, and can learn more") };
  const cell = ([kind, level], at) => h(`td.cell.${kind}`, { title: kind && `${skills[at]}: ${meaning[kind]}` },
    kind === "has" ? level || MARKS.has : level + MARKS[kind]);
  const row = ({ name }, at) => h("tr", {},
    h("th", { scope: "row", draggable: String(live.result.teams.length > 1), ondragstart: (event) => event.dataTransfer.setData(DRAGGED, name) }, name),
    actions(name, teamAt), rows[at].map(cell));
  return h("div.wide", {}, h(skills.length > FEW_SKILLS ? "table.grid" : "table.grid.few", {},
    h("thead", {}, h("tr", {}, h("th", { scope: "col" }, t("Member")), h("td"), skills.map((skill, at) =>
      h(at < needed ? "th.needed" : "th", { scope: "col", title: skill }, h("span", {}, skill + (at < needed ? " *" : "")))))),
    h("tbody", {}, team.members.map(row))));
}

const table = (header, rows) => h("table.plain", {},
  h("thead", {}, h("tr", {}, header.map((title) => h("th", { scope: "col" }, title)))),
  h("tbody", {}, rows.map(([first, ...rest]) => h("tr", {}, h("th", { scope: "row" }, first), rest.map((cell) => h("td", {}, cell))))));

const plan = (team) => [
  team.coverage.length > 0 && table([t("Needed"), t("Who covers the task")], team.coverage),
  table([t("Member"), t("Gain"), t("Teaches"), t("Learns (from whom)")], team.members.map((m) => [m.name, m.gain, m.teaches, m.learns])),
];

export const legend = () => h("p.row.quiet", {},
  h("span.cell.has", {}, "●"), t("has"), h("span.cell.learns", {}, "+"), t("can learn"),
  live.roster.levels && [h("span.cell.both", {}, "2+"), t("has, and can learn more")],
  h("strong", {}, "*"), t("needed"));

function outsiders(teamAt) {
  const placed = new Set(live.result.teams.flatMap((team) => team.members.map((member) => member.name)));
  const free = live.roster.names.filter((name) => !placed.has(name)).map((name) => [name]);
  return search(`add-${teamAt}`, t("Add a person to this team"), free, (name) => move(name, teamAt));
}

export function teamCard(team, teamAt) {
  const { several, teams } = live.result;
  const hover = (on) => (event) => {
    if (!event.dataTransfer.types.includes(DRAGGED)) return;
    event.preventDefault();
    event.currentTarget.classList.toggle("over", on);
  };
  const ondrop = (event) => {
    hover(false)(event);
    const name = event.dataTransfer.getData(DRAGGED);
    if (name && !team.members.some((member) => member.name === name)) move(name, teamAt);
  };
  return h("article.card", { ondragover: hover(true), ondragleave: hover(false), ondrop },
    h("div.row.spread", {}, h("h3", {}, team.name), several ? h("span.quiet", {}, `${t("Score")} ${team.score}`) : legend()),
    team.unmet.map((rule) => h("p.error", {}, t("Not met: {rule}", { rule }))),
    grid(team, teamAt),
    team.grid.more > 0 && h("small", {}, t("{count} more skills are not shown.", { count: team.grid.more })),
    state.mode !== "split" && outsiders(teamAt),
    folding(`plan-${state.mode}-${teamAt}`, t("Learning plan"), () => plan(team), teams.length === 1));
}
