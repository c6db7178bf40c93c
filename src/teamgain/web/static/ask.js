// Step 2: what to form, and what matters.

import { inline, needPicker, sizeRange } from "./controls.js";
import { alertBox, bullets, button, card, folding, h, region } from "./dom.js";
import { doubts, unasked } from "./doubts.js";
import { offersCard } from "./offers.js";
import { priorities } from "./priorities.js";
import { projectsCard, projectsRead } from "./projects.js";
import { moreRules } from "./rules.js";
import { solve } from "./solve.js";
import { change, label, live, page, projects, state, switchTo, t, tn } from "./state.js";

function jobs() {
  const titles = {
    split: [t("Split everyone"), t("Each person gets a team")],
    form: [t("One team"), t("The best few for one task")],
    staff: [t("Staff projects"), t("Not everyone is needed")],
  };
  return h("div.tiles.three", { role: "group", "aria-label": t("What to form") }, Object.entries(titles).map(([job, [title, hint]]) =>
    button(`job-${job}`, [h("strong", {}, title), h("small", {}, hint)], () => job !== state.job && switchTo(job), "tile", { "aria-pressed": job === state.job })));
}

// Without projects, a size and a number of teams say the same thing, so the one typed last holds.
function size() {
  const [{ rules, job }, tasks] = [state, projects()];
  const clear = (name, ...ids) => {
    if (job !== "split" || tasks.length) return;
    rules[name] = null;
    for (const id of ids) document.getElementById(id).value = "";
  };
  const setSize = (value) => (rules.size = value) && clear("teams", "teams");
  const onchange = ({ target }) => change(() => (rules.teams = target.value) && clear("size", "size-least", "size-most"), true);
  return h("div.row.wide-gap", { role: "group", "aria-label": label("size") },
    h("span.label", {}, label("size")), sizeRange("size", rules.size, setSize),
    job === "split" && inline(tasks.length ? label("teams") : t("Or a number of teams"), h("input", { id: "teams", type: "number", min: 1, value: rules.teams, onchange })),
    job !== "form" && tasks.length > 0 && h("small", {}, t("A project's own size comes first.")));
}

function launch() {
  const titles = { form: t("Find the best team"), split: t("Form the teams"), staff: t("Staff the projects") };
  const disabled = Boolean(page.running) || (state.job === "staff" && !state.tasks.length);
  const warnings = unasked(live.board ?? {}).filter((warning) => !live.projects?.warnings?.includes(warning));
  const afresh = state.teams.length > 0;
  const isOnCard = live.board?.error === projectsRead().error;
  return [
    alertBox(live.errors.search ?? (!disabled && !isOnCard && live.board?.error)),
    button("solve", afresh ? t("Start afresh") : `${titles[state.job]} →`, () => solve(false), "primary.large", { disabled }),
    afresh && button("solve-again", t("Apply the rules, and keep my pins"), () => solve(true, true), "", { disabled }),
    warnings.length > 0 && folding("warnings", tn("{count} answer to look at", "{count} answers to look at", warnings.length), () => bullets(warnings, "quiet")),
  ];
}

// The card of the projects asks its own questions.
const isNew = ({ question }) => !live.projects?.doubts?.some((other) => other.question === question);

export function askStep() {
  const { job } = state;
  const needs = { form: t("Skills that the team needs"), split: t("Skills that every team needs"), staff: t("Skills that every team needs") };
  return [
    h("div.stack.loose", {},
      card(t("What to form"), jobs(), size()),
      job === "split" && offersCard(),
      region("div.stack", "rule-doubts", () => doubts("rule-doubt", live.board?.doubts?.filter(isNew))),
      job !== "form" && projectsCard(),
      live.roster.skills > 0 && card(needs[job], needPicker("need", state.rules, true), h("small", {}, t("The number is how many people have the skill."))),
      moreRules()),
    h("div.card.side", {}, region("div.stack", "priorities", priorities), region("div.stack", "launch", launch)),
  ];
}
