// One team: its learning plan, and its grid of people by skills.

import { ask, trying } from "./api.js";
import { h, showDialog } from "./dom.js";
import { live, state, t, work } from "./state.js";

const FEW_SKILLS = 5;
const MARKS = { has: "●", learns: "+", both: "+", "": "" };

function grid({ grid: { skills, needed, rows }, names }, nameCell) {
  const meaning = { has: t("has"), learns: t("can learn"), both: t("has, and can learn more") };
  const cell = ([kind, level], at) => h(`td.cell.${kind}`, { title: kind && `${skills[at]}: ${meaning[kind]}` },
    kind === "has" ? level || MARKS.has : level + MARKS[kind]);
  return h("div.wide", { tabindex: 0, role: "group", "aria-label": t("Skills") }, h(skills.length > FEW_SKILLS ? "table.grid" : "table.grid.few", {},
    h("thead", {}, h("tr", {}, h("th", { scope: "col" }, t("Member")), skills.map((skill, at) =>
      h(at < needed ? "th.needed" : "th", { scope: "col", title: skill }, h("span", {}, skill + (at < needed ? " *" : "")))))),
    h("tbody", {}, names.map((name, at) => h("tr", {}, h("th", { scope: "row" }, nameCell(name)), rows[at].map(cell))))));
}

const table = (header, rows) => h("table.plain", {},
  h("thead", {}, h("tr", {}, header.map((title) => h("th", { scope: "col" }, title)))),
  h("tbody", {}, rows.map(([first, ...rest]) => h("tr", {}, h("th", { scope: "row" }, first), rest.map((cell) => h("td", {}, cell))))));

const legend = () => h("p.row.wide-gap.quiet", {}, [
  [h("span.cell.has", {}, live.roster.levels ? "3" : "●"), t("has")], [h("span.cell.learns", {}, "+"), t("can learn")],
  live.roster.levels && [h("span.cell.both", {}, "2+"), t("has, and can learn more")], [h("strong", {}, "*"), t("needed")],
].map((pair) => pair && h("span.row.tight", {}, pair)));

export const teamGrid = (team, nameCell = (name) => name) => [
  team.unmet.map((rule) => h("p.error", {}, t("Not met: {rule}", { rule }))),
  team.times.length > 0 && h("p", {}, h("strong", {}, t("Shared times")), " ", team.times.join(" · ")),
  grid(team, nameCell),
  team.grid.skills.length > 0 && legend(),
  team.grid.more > 0 && h("small", {}, t("{count} more skills are not shown.", { count: team.grid.more })),
];

export const teamPlan = (team) => team.grid.skills.length > 0 && [
  h("h2", {}, t("Learning plan")),
  table([t("Member"), t("Learns (from whom)"), t("Teaches"), t("Gain")], team.plan),
  team.coverage.length > 0 && table([t("Needed"), t("Who covers the task")], team.coverage),
];

export const showTeam = trying("action", async (at) => {
  if (!state.teams[at]?.members.length) return;
  const team = await ask("team", work(), { name: state.teams[at].name });
  showDialog(team.title, t("Close"), teamGrid(team), teamPlan(team));
});
