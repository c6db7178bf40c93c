// Step 1: get a roster, show how each column was read, and let the user correct that.

import { trying, upload } from "./api.js";
import { removeButton } from "./controls.js";
import { alertBox, bullets, button, card, field, fileButton, folding, h, select } from "./dom.js";
import { doubts, unasked } from "./doubts.js";
import { openClass, openCompany, openFile, openText } from "./open.js";
import { scaleEditors } from "./scales.js";
import { change, files, go, label, listIn, listing, live, option, paired, state, t, titled, tn, without, withPair } from "./state.js";
import { isRead } from "./sync.js";

const MOST_ROWS = 60;

function welcome() {
  const pasted = h("textarea", { id: "pasted", rows: 4, "aria-label": t("Or paste cells"), placeholder: t("Copy the cells in your spreadsheet, with the header row, and paste them here.") });
  return h("section.card.welcome", {},
    h("h2.lead", {}, t("Form teams whose members learn the most from each other.")),
    h("p", {}, t("Start with the file that you have: a survey export, a class list or a skills matrix. You can check how it was read, say what matters, adjust the teams by hand, and hand them out.")),
    h("div.drop.stack", {},
      h("strong", {}, t("Drop a file here")),
      h("span.quiet", {}, t("Excel, CSV, ODS, JSON, or a project that you saved")),
      fileButton("choose", t("Choose a file"), openFile, "primary")),
    h("div.row", {}, h("span", {}, t("Or try made-up people:")),
      button("example-class", t("A class with projects"), openClass), button("example", t("One team in a company"), openCompany)),
    folding("paste", t("Or paste cells"), () => [pasted,
      h("div.row", {}, button("use-pasted", t("Use these cells"), () => pasted.value.trim() && openText(pasted.value)))]),
    h("p.quiet", {}, t("Nothing leaves this computer. This browser keeps your work until you choose “Clear all”.")));
}

const setRole = (header, role) => change(({ read }) => (read.column = withPair(read.column, header, role)));

function columnRow({ header, role, reason, sure, kind, samples }, at) {
  const answers = option(kind.replaceAll("-", "_")); // The reader names its kinds after the flags.
  const roles = [["name", t("Names")], ["id", t("IDs")], ["skills", t("Skills")], ["wishes", t("Wants to learn")], ["other", answers ? t(answers.label) : t("Not a skill")]];
  const taken = paired(state.read.column, header) ?? (role === "level" ? "skills" : role);
  return h(sure ? "tr" : "tr.doubt", {},
    h("th", { scope: "row" }, header, !sure && h("span.badge", {}, t("please check"))),
    h("td", {}, h("div.row.tight", {},
      select(`role-${at}`, roles, taken, (chosen) => setRole(header, chosen), { "aria-label": t("Role of {column}", { column: header }) }),
      !sure && button(`confirm-${at}`, t("That is right"), () => setRole(header, taken), "small"))),
    h("td.quiet", {}, reason),
    h("td", {}, h("div.samples", {}, samples.map((sample) => h("span", { title: sample }, sample)))));
}

function columnTable(columns) {
  const sorted = [...columns.entries()].sort(([, a], [, b]) => a.sure - b.sure);
  const table = (rows) => h("table.plain.columns", {},
    h("thead", {}, h("tr", {}, [t("Column"), t("Role"), t("Why"), t("Some values")].map((title) => h("th", { scope: "col" }, title)))),
    h("tbody", {}, rows.map(([at, column]) => columnRow(column, at))));
  const rest = sorted.slice(MOST_ROWS);
  return card(t("How each column was read"), table(sorted.slice(0, MOST_ROWS)),
    rest.length > 0 && folding("more-columns", tn("{count} more column", "{count} more columns", rest.length), () => table(rest)));
}

const readingChoice = (name, choices) => field(label(name), select(name, [["", t("Automatic")], ...choices], state.read[name] ?? "",
  (value) => change(({ read }) => Object.assign(read, { [name]: value || null, column: [] }))));

const setRange = ({ target }) => change(({ read }) => (read.range = target.value.trim() || null));

const fileOptions = () => h("div.row", {},
  readingChoice("layout", [
    ["list", t("list: skills listed in cells")], ["matrix", t("matrix: a column for each skill")],
    ["long", t("long: a row for each skill of a person")], ["transposed", t("transposed: people across the top")],
  ]),
  readingChoice("encoding", ["utf-8", "gb18030", "big5", "windows-1252", "utf-16"].map((name) => [name, name])),
  field(label("range"), h("input", { id: "range", value: state.read.range, placeholder: "A3:M40", onchange: setRange })));

const join = trying("action", async (file) => {
  const id = await upload(file);
  change(({ read }) => (read.join = [...without(listIn(read.join), id), id]));
});

const joinedFiles = () => listIn(state.read.join).map((id, at) => h("span.row.tight", {}, `+ ${files.get(id).name}`,
  removeButton(`unjoin-${at}`, files.get(id).name, ({ read }) => (read.join = without(read.join, id)))));

function merges(similar) {
  const merge = ([rare, common], at) => button(`merge-${at}`, titled(t("Merge"), `${rare} → ${common}`),
    () => change(({ read }) => (read.alias = withPair(read.alias, rare, common))), "small");
  return similar.length > 0 && h("div.row", {}, similar.slice(0, 8).map(merge));
}

const counts = ({ people, skills }) => listing([tn("{count} person", "{count} people", people), tn("{count} skill", "{count} skills", skills)]);

function nextButton() {
  const [step, title] = state.teams.length ? ["adjust", t("Back to the teams")] : ["ask", t("Next: say what you want")];
  return button("next", `${title} →`, () => go(step), "primary.large", { disabled: !isRead() });
}

function summary(roster) {
  const findings = () => [[t("People"), listing(roster.names)], ...roster.findings]
    .map(([title, items]) => h("p", {}, h("span.label", {}, title), h("br"), h("span.quiet", {}, items)));
  return card(null,
    h("div.row.spread", {},
      h("div", {},
        h("h2.big", { id: "counts" }, roster?.people ? counts(roster) : roster ? t("This file needs your help") : t("Reading…")),
        h("p.row.quiet", {}, files.get(state.roster)?.name, joinedFiles())),
      nextButton()),
    alertBox(roster?.error),
    doubts("doubt", roster?.doubts),
    isRead() && state.news.length > 0 && h("div.news", { id: "news" }, h("strong", {}, t("What changed in this roster")), bullets(state.news)),
    unasked(roster ?? {}).map((warning) => h("p.note", {}, warning)),
    roster?.people && merges(roster.similar),
    roster?.sheets.length > 1 && h("div.row", {}, readingChoice("sheet", roster.sheets.map((sheet) => [sheet, sheet]))),
    h("div.row", {},
      fileButton("choose", state.basis ? t("Upload a newer roster") : t("Another file"), openFile, "small"),
      fileButton("join", label("join"), join, "small"),
      Object.keys(state.read).length > 0 && button("reset-reading", t("Drop my corrections"), () => change((s) => (s.read = {})), "small"),
      h("small", {}, t("A second file, such as grades, is matched by ID, e-mail or name."))),
    roster && folding("file-options", t("More about the file"), () => [
      roster.people && [h("p.quiet", {}, t("Read as {file_type}: {layout}.", { file_type: roster.file_type, layout: roster.layout_words })), findings()],
      fileOptions(),
    ], Boolean(roster.error)));
}

export function readStep() {
  if (!state.roster) return welcome();
  const columns = live.roster?.column_details ?? [];
  const [doubtful, settled] = scaleEditors(columns);
  return [summary(live.roster), doubtful, columns.length > 0 && columnTable(columns), settled];
}
