// Step 4: the students' handout, the teacher's report, and files for course systems.

import { ask, download, trying } from "./api.js";
import { inline, input, numberInput, picker } from "./controls.js";
import { alertBox, bullets, button, card, field, folding, group, h, refresh, region, select } from "./dom.js";
import { change, go, label, listIn, listing, live, page, state, t, work } from "./state.js";

let turn = 0;
// What the server says of each export (how to import it, or why it would not import), and its `warnings` about the teams.
let exports = {};

document.addEventListener("judged", async () => {
  const mine = ++turn;
  if (page.step !== "handout" || !state.teams.length) return void (exports = {});
  const found = await ask("exports", work()).catch(() => ({}));
  if (mine === turn) refresh(exports = found);
});

const save = (kind, ending, title, look = "") =>
  button(`download-${kind ? `${kind}-` : ""}${ending}`, title, trying("action", () => download("download", work(), { ending, export: kind })), look,
    { disabled: Boolean(exports[kind]?.error) });

function warning() {
  const judged = live.board?.judged;
  const error = live.board?.error ?? judged?.error;
  if (error || !judged) return alertBox(error);
  const unmet = exports.warnings ?? [];
  return unmet.length > 0 && h("div.note.stack", {}, h("strong", {}, t("Before you hand these teams out")), bullets(unmet),
    h("div.row", {}, button("to-board", t("Back to the teams"), () => go("adjust"), "small")));
}

const showable = () => live.roster.column_list.filter(([header, role]) => header in live.roster.values || role === "name").map(([header]) => header);

const badge = () => exports.students?.safe && !state.handout.show.length && h("span.badge.good", {}, t("safe to post"));

const students = () => card([t("For the students"), region("span", "safe", badge)],
  h("p", {}, t("Names, project, shared times and who learns what from whom, one team to a page. No IDs, grades, requests or rules.")),
  state.handout.show.length > 0 && h("p.note", {}, t("You have added: {columns}.", { columns: listing(state.handout.show) })),
  region("div.stack", "students", () => [
    h("div.row", {}, save("students", "html", t("Download the handout"), "primary.large"), save("students", "xlsx", "Excel"), save("students", "csv", "CSV")),
    alertBox(exports.students?.error),
    exports.students?.notes?.map((note) => h("p.note", {}, note)),
    exports.students?.safe === false && h("div.row", {}, button("to-roles", t("Change the roles of columns"), () => go("read"), "small")),
  ]),
  folding("handout-options", t("Change what it holds"), () => [
    group(t("Also show"), picker("show", t("Search the columns"), showable(), state.handout, "show"),
      h("small", {}, t("Everyone who gets the handout will see these columns."))),
    inline(label("lessons"), numberInput("lessons", state.rules, "lessons", { min: 0, placeholder: 3 })),
    inline(label("teach"), numberInput("teach", state.rules, "teach", { min: 0 })),
  ], state.handout.show.length > 0));

const teacher = () => card([t("For you"), h("span.badge", {}, t("keep private"))],
  h("p", {}, t("The scorecard, every wish that was not granted, and your roster's other columns.")),
  h("div.row", {}, save("", "html", t("Report to print")), save("", "xlsx", "Excel"), save("", "csv", "CSV"), save("", "json", "JSON")),
  h("p.quiet", {}, t("To go on another day or on another computer, choose “Save project” at the top.")));

// The field of the import that the column of IDs fills.
function idField([kind, , fields]) {
  const { id_column: column, id_fields: chosen } = state.handout;
  const setField = (value) => change(({ handout }) => (handout.id_fields = { ...chosen, [kind]: value }), true);
  return fields.length > 1 && field(t("Those IDs are"),
    select(`id_field-${kind}`, [["", t("Automatic")], ...fields.map(([name, title]) => [name, t(title)])], chosen?.[kind] ?? "", setField, { disabled: !column }),
    !column && t("Choose the column of IDs first."));
}

function system(name, setting) {
  const key = name.toLowerCase();
  const files = live.exports.filter(([kind]) => kind.startsWith(key));
  const row = ([kind, title]) => h("div.system", {}, save(kind, "csv", t(title)),
    h("div.stack.quiet", {}, listIn(exports[kind]?.error ?? exports[kind]?.notes).map((note) => h("p", {}, note))));
  return folding(key, name, () => [h("div.fields", {}, files.map(idField), setting), region("div", `${key}-files`, () => files.map(row))]);
}

function systems() {
  const columns = live.roster.column_details.filter(({ role }) => ["id", "name", "other"].includes(role))
    .sort((a, b) => (b.role === "id") - (a.role === "id")).map(({ header }) => [header, header]);
  const setColumn = (header) => change((s) => (s.handout.id_column = header || null));
  return card(t("For your course system"),
    h("div.fields", {}, field(t("Column of IDs"), select("id_column", [["", t("Automatic")], ...columns], state.handout.id_column ?? "", setColumn))),
    h("div", {},
      system("Canvas"),
      system("Moodle", field(t("Course short name"), input("course", state.handout, "course"))),
      system("Blackboard", field(t("Name of the group set"), input("group_set", state.handout, "group_set", { placeholder: t("Teams") })))));
}

export const handoutStep = () => [region("div", "handout-warning", warning), students(), teacher(), systems()];
