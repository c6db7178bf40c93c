// Step 3: the board, the scorecard, and the ways to search again.

import { alternativesCard, compareButton } from "./alternatives.js";
import { cards, outsiders, seatMaker, surface, view } from "./board.js";
import { curveCard } from "./curve.js";
import { alertBox, button, folding, h, refresh, region } from "./dom.js";
import { personPanel } from "./person.js";
import { lastChange, scorecard } from "./scorecard.js";
import { solve, stop } from "./solve.js";
import { go, live, number, page, projects, state, t } from "./state.js";
import { teamGrid, teamPlan } from "./team.js";

function progress() {
  const { score, bound, seconds } = live.progress ?? {};
  const known = (value) => (value == null ? "–" : number(value));
  const limit = page.running?.seconds;
  return [
    h("progress", { "aria-label": t("Searching…"), value: seconds && Math.min(1, seconds / limit) }),
    h("p.quiet", { id: "progress-text" }, seconds === undefined
      ? t("Getting ready. The very first search can take 15 seconds longer.")
      : t("This takes up to {limit} seconds.", { limit })),
    live.progress && folding("progress-details", t("Details"), () =>
      h("p.quiet", {}, t("Best so far: {score}. Nothing can beat {bound}.", { score: known(score), bound: known(bound) }))),
  ];
}

const searching = () => h("section.card.searching", {},
  h("h2.big", {}, t("Searching…")), region("div.stack", "progress", progress),
  h("div.row", {}, button("stop", t("Stop, and show the best so far"), () => stop(page.running?.id))));

function oneTeam() {
  const [detail, seat] = [live.board?.judged?.detail, seatMaker()];
  if (!detail) return cards();
  return [
    h("section.card", { "data-team": 0 }, h("h2", {}, detail.title), teamGrid(detail, (name) => seat(name, 0))),
    outsiders(seat),
    detail.grid.skills.length > 0 && h("section.card", {}, teamPlan(detail)),
  ];
}

function toolbar() {
  const title = t("Find a person or a team");
  const oninput = ({ target }) => refresh(view.query = target.value);
  return h("div.row.toolbar", {},
    h("input", { id: "find", type: "search", value: view.query, placeholder: title, "aria-label": title, autocomplete: "off", oninput }),
    h("span.grow"),
    region("div.row", "to-compare", compareButton),
    button("solve-again", t("Solve again"), () => solve(true), "", { title: t("Keeps your edits, and moves as few others as it can.") }),
    state.job === "split" && button("repair", t("Repair"), () => solve(true, true), "", { title: t("Keeps the pins, and also moves others where a team falls short.") }),
    button("afresh", t("Start afresh"), () => solve(false), "", { title: t("Forgets your edits, and forms new teams.") }),
    button("next", `${t("Hand out")} →`, () => go("handout"), "primary"));
}

const help = () => [
  h("p.quiet.help", { id: "how" }, state.job === "form"
    ? t("Click a member to pin or remove them, or anyone else to see what it would cost to take them in.")
    : t("Drag someone onto a team's name to move, or onto a person to swap. Click a person to ask “why not?”, or a team's name for its plan. Keys: arrows, Space to pick up and put down, Enter to open.")),
  h("p.row.wide-gap.quiet.help.legend", {}, [["pinned", t("pinned")], ["unmet-wish", t("a wish is not granted")], ["lower", t("not their first choice")]]
    .slice(0, state.job !== "split" ? 1 : projects().length ? 3 : 2).map(([kind, text]) => h(`span.key.${kind}`, {}, text))),
];

export function adjustStep() {
  if (page.running) return searching();
  const isOne = state.job === "form";
  return [
    h("div.stack.work", {}, toolbar(), region("div", "search-error", () => alertBox(live.errors.search)), region("div", "alternatives", alternativesCard),
      surface(isOne ? oneTeam : cards), help(), isOne && region("div", "curve", curveCard)),
    h("div.stack.side", {}, region("div", "person", personPanel), region("div", "last-change", lastChange), region("div", "scorecard", scorecard)),
  ];
}
