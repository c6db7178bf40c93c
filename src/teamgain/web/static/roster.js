// Step 1: get a roster, show how it was read, and let the user correct that.

import { ask, trying, upload } from "./api.js";
import { alertBox, button, field, fileButton, folding, h, heading, select } from "./dom.js";
import { blankChoices, change, live, number, state, t } from "./state.js";

const MOST_COLUMNS = 300;
const OPTION_OF_ROLE = { name: "name_column", skills: "skills_column", wishes: "wishes_column" };

// The same file again, perhaps corrected, keeps the choices. Another file starts afresh.
const use = (file, choices = {}) => change((s) => {
  const kept = s.file?.name === file.name ? { job: null, curveJob: null } : { read: {}, ...blankChoices() };
  Object.assign(s, kept, choices, { file });
});

export const openFile = trying("roster", async (file) => use(await upload(file)));
export const openText = (text) => openFile(new File([text], t("Pasted cells")));

export async function tasksIn(fileId) {
  return (await ask(`files/${fileId}/tasks`)).map(({ name, need, size }) => ({
    name, needs: need.map((skill) => ({ skill, count: "1", level: "" })), least: size?.[0] ?? "", most: size?.[1] ?? "",
  }));
}

const openExample = trying("roster", async () => {
  const [file, tasks] = await Promise.all([ask("examples/example", {}), ask("examples/example-tasks", {})]);
  const needs = ["SQL", "React"].map((skill) => ({ skill, count: "1", level: "" }));
  use({ ...file, name: t("Made-up example") }, { needs, tasks: await tasksIn(tasks.id) });
});

function welcome() {
  const pasted = h("textarea", { id: "pasted", rows: 4, placeholder: t("Copy the cells in your spreadsheet, with the header row, and paste them here.") });
  return [
    h("h2.lead", {}, t("Form teams whose members learn the most from each other.")),
    h("p", {}, t("Start with a list of people and their skills: a skills matrix, or a survey export, as it is.")),
    alertBox(live.errors.roster),
    h("div.drop.stack", {},
      h("strong", {}, t("Drop a file here")),
      h("span.quiet", {}, t("Excel, CSV, ODS or JSON")),
      h("div.row", {}, fileButton("choose", t("Choose a file"), openFile, "primary"), button("example", t("Try the example"), openExample))),
    field(t("Or paste cells"), pasted),
    h("div.row", {}, button("use-pasted", t("Use these cells"), () => pasted.value.trim() && openText(pasted.value))),
    h("p.quiet", {}, t("Your roster stays on this computer, and teamgain does not save it.")),
  ];
}

const setReading = (edit) => change((s) => {
  edit(s.read);
  Object.assign(s, { job: null, curveJob: null, pins: [] });
});

function roleOf(header, found) {
  const chosen = Object.entries(OPTION_OF_ROLE).find(([, option]) => state.read[option]?.includes(header));
  return chosen?.[0] ?? (found in OPTION_OF_ROLE ? found : "other");
}

function setRole(header, role) {
  const roles = live.roster.column_list.map(([other, found]) => [other, other === header ? role : roleOf(other, found)]);
  setReading((read) => {
    for (const [wanted, option] of Object.entries(OPTION_OF_ROLE)) {
      read[option] = roles.filter(([, taken]) => taken === wanted).map(([name]) => name);
    }
  });
}

function corrections() {
  const { sheets = [], column_list: columns = [] } = live.roster;
  const option = (key, label, choices) => field(label, select(key, [["", t("Automatic")], ...choices], state.read[key] ?? "",
    (value) => setReading((read) => Object.assign(read, { [key]: value || null, name_column: [], skills_column: [], wishes_column: [] }))));
  const roles = [["name", t("Names")], ["skills", t("Skills")], ["wishes", t("Wishes")], ["other", t("Other")]];
  return [
    sheets.length > 1 && option("sheet", t("Sheet"), sheets.map((sheet) => [sheet, sheet])),
    h("div.stack.columns", {}, columns.slice(0, MOST_COLUMNS).map(([header, found], at) =>
      h("label.row", {}, h("span.grow", {}, header), select(`role-${at}`, roles, roleOf(header, found), (role) => setRole(header, role))))),
    columns.length > 0 && h("small", {}, t("With a column of wishes, people gain only what they want to learn.")),
    option("layout", t("Layout"), [
      ["list", t("list: skills listed in cells")], ["matrix", t("matrix: a column for each skill")],
      ["long", t("long: a row for each skill of a person")], ["transposed", t("transposed: people across the top")],
    ]),
    !sheets.length && option("encoding", t("Encoding"), ["utf-8", "gb18030", "big5", "windows-1252", "utf-16"].map((name) => [name, name])),
  ];
}

function summary(roster) {
  const merge = ([rare, common], at) => button(`merge-${at}`, `${t("Merge")}: ${rare} → ${common}`,
    () => setReading((read) => (read.alias = { ...read.alias, [rare]: common })), "small");
  return [
    h("p", {}, h("strong", {}, t("{people} people, {skills} skills", { people: number(roster.people), skills: number(roster.skills) })),
      h("br"), h("span.quiet", {}, t("Read as {file_type}: {layout}.", { file_type: roster.file_type, layout: roster.layout_words }))),
    roster.warnings.map((warning) => h("p.note", {}, warning)),
    roster.similar.length > 0 && h("div.row", {}, roster.similar.slice(0, 8).map(merge)),
  ];
}

export function rosterStep() {
  if (!state.file) return welcome();
  const roster = live.roster;
  const findings = () => [[t("People"), roster.names.slice(0, 8).join(", ") + (roster.people > 8 ? " …" : "")], ...roster.findings]
    .map(([title, items]) => h("p", {}, h("span.label", {}, title), h("br"), h("span.quiet", {}, items)));
  return [
    h("div.row.spread", {}, heading(1, state.file.name), fileButton("choose", t("Another file"), openFile, "small")),
    alertBox(live.errors.roster ?? roster?.error),
    !roster && !live.errors.roster && h("p.quiet", {}, t("Reading…")),
    roster?.people && summary(roster),
    roster && h("div", {},
      roster.people && folding("findings", t("Check what was read"), findings),
      folding("corrections", t("Correct the columns"), corrections, Boolean(roster.error))),
  ];
}
