// Step 3: progress, the teams, and downloads.

import { request, trying } from "./api.js";
import { curveCard } from "./curve.js";
import { alertBox, button, field, fill, folding, h, heading } from "./dom.js";
import { jobRequest, solve, stop } from "./solve.js";
import { live, number, redraw, state, t } from "./state.js";
import { legend, teamCard } from "./team.js";

const TEAMS_AT_ONCE = 12;
const shown = { count: TEAMS_AT_ONCE, query: "", course: "" };

export function showProgress() {
  const { score, bound, seconds } = live.progress;
  const [text, bar] = ["progress-text", "progress-bar"].map((id) => document.getElementById(id));
  if (!text || seconds === undefined) return;
  const known = (value) => (value === null ? "–" : number(value));
  text.textContent = t("Best so far: {score}. Nothing can beat {bound}.", { score: known(score), bound: known(bound) });
  bar.value = seconds / jobRequest().time_limit;
}

const progressCard = () => h("div.card", {},
  heading(3, t("Searching…"), "results-title"),
  h("progress", { id: "progress-bar", "aria-label": t("Searching…") }),
  h("p", { id: "progress-text" }, t("Getting ready. The very first search can take 15 seconds longer.")),
  h("div.row", {}, button("stop", t("Stop, and show the best so far"), () => stop(state.job))));

const download = trying("download", async (kind) => {
  const response = await request(`jobs/${state.job}/result`, undefined, { kind, course: shown.course });
  const name = response.headers.get("Content-Disposition").split('"')[1];
  const link = h("a", { href: URL.createObjectURL(await response.blob()), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  redraw();
});

function downloads() {
  const offer = (kind, label) => button(`download-${kind}`, label, () => download(kind));
  const course = () => h("input", { id: "course", value: shown.course, oninput: (event) => (shown.course = event.target.value) });
  return [
    h("div.row", {}, h("span.label", {}, t("Download")),
      offer("xlsx", "Excel"), offer("html", t("Report to print")), offer("csv", "CSV"), offer("json", "JSON")),
    live.result.several && folding("lms", t("Export to Canvas or Moodle"), () => [
      field(t("Course short name"), course(), t("Only Moodle needs it.")),
      h("div.row", {}, offer("canvas", "Canvas"), offer("moodle", "Moodle")),
    ]),
    alertBox(live.errors.download),
  ];
}

export function staleNotice() {
  if (!live.result || (!live.result.given && state.solvedWith === JSON.stringify(jobRequest()))) return null;
  return h("div.note.row.spread", {},
    t("Your choices have changed since the last search."),
    button("solve-again", t("Solve again around my choices"), () => solve(), "primary"));
}

function summary(result) {
  const rise = state.scoreBefore === null ? 0 : result.score - state.scoreBefore;
  return h("div.card", {},
    heading(3, result.several ? t("Your teams") : t("Your team"), "results-title"),
    h("div.row", {},
      h("span.score", { id: "score" }, `${t("Score")} ${number(result.score)}`),
      h(result.proved ? "span.badge.good" : "span.badge", { id: "verdict" }, result.verdict),
      rise !== 0 && h("span.quiet", { id: "rise" }, t("{change} from before", { change: (rise > 0 ? "+" : "−") + number(Math.abs(rise)) }))),
    h("p.quiet", {}, result.arithmetic, t(". "), t("The gain counts chances to learn a skill from a teammate.")),
    result.remarks.length > 0 && h("ul", {}, result.remarks.map((remark) => h("li", {}, remark))),
    downloads());
}

function teamList(result) {
  const list = h("div.stack");
  const draw = () => {
    const query = shown.query.toLowerCase();
    const has = (team) => [team, ...team.members].some(({ name }) => name.toLowerCase().includes(query));
    const found = [...result.teams.entries()].filter(([, team]) => has(team));
    const more = () => {
      shown.count += 4 * TEAMS_AT_ONCE;
      draw();
    };
    fill(list, found.slice(0, shown.count).map(([at, team]) => teamCard(team, at)),
      found.length > shown.count && button("more", t("Show more teams ({count} left)", { count: found.length - shown.count }), more));
  };
  const oninput = (event) => {
    shown.query = event.target.value;
    draw();
  };
  const many = result.teams.length > TEAMS_AT_ONCE;
  if (!many) shown.query = "";
  draw();
  return [
    result.several && h("div.row.spread", {}, legend(), h("small", {}, t("To move someone, drag their name or use Move."))),
    many && h("input", { id: "find", type: "search", value: shown.query, placeholder: t("Find a person or a team"), "aria-label": t("Find a person or a team"), oninput }),
    list,
  ];
}

export function resultsStep() {
  if (live.errors.results) return h("div.card", {}, heading(3, t("No result"), "results-title"), alertBox(live.errors.results));
  if (live.progress) return progressCard();
  if (!live.result) return h("div.card.empty", {}, h("p.quiet", {}, t("The teams will appear here, with who can learn what from whom.")));
  return [summary(live.result), h("div", { id: "stale" }, staleNotice()), alertBox(live.errors.edit), teamList(live.result), h("div", { id: "curve" }, curveCard())];
}
