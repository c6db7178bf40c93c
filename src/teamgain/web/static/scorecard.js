// How the teams do: the last change, each measure, and what is not met.

import { brokenIn, changeList, unmetWishesIn, shortIn } from "./changes.js";
import { alertBox, bullets, button, card, folding, h, refresh } from "./dom.js";
import { history, listIn, live, number, remarked, state, t, titled, tn, undo } from "./state.js";

const [MOST_VIOLATIONS, MOST_LISTED] = [4, 200];

const isJudged = () => live.board?.teams === state.teams;

export const lastChange = () => live.lastAction && h("section.card.last", { "aria-label": t("Last change") },
  h("div.row.tight.top", {}, h("p.grow", {}, live.lastAction), history.length > 0 && button("undo-last", t("Undo"), undo, "small.narrow-only"),
    button("close-change", "×", () => refresh(live.lastAction = null), "small.plain", { "aria-label": t("Close") })),
  isJudged() && live.changes && changeList(live.changes));

function line({ title, text, state: how, counts, remark }) {
  const isShort = how !== "met" && counts;
  const [kind, mark, said] = how === "met" ? ["met", "✓", t("met")] : isShort ? ["short", "!", t("not fully met")] : ["open", "", ""];
  return h(`li.${kind}`, {}, h("span.mark", said ? { role: "img", "aria-label": said } : {}, mark),
    h("div", {}, h("strong", {}, title), how === "best" && h("span.badge.good", { title: t("No teams do better on this without doing worse on a line above.") }, t("best in this order")), h("p.quiet", {}, text), remark && h("p.quiet", {}, remark)));
}

function unplaced() {
  if (state.job !== "split") return [];
  const settled = new Set([...state.teams.flatMap((team) => team.members), ...listIn(state.rules.exclude)]);
  return live.roster.names.filter((name) => !settled.has(name));
}

function violations(judged) {
  const waiting = unplaced().length;
  return [...(waiting ? [tn("{count} person has no team", "{count} people have no team", waiting)] : []), ...brokenIn(judged)];
}

const list = (id, title, items) => items.length > 0 && folding(id, remarked(title, items.length), () => bullets(items.slice(0, MOST_LISTED), "quiet"));

const details = (judged) => folding("details", t("Details"), () => [
  h("p.quiet", {}, judged.arithmetic, t(". "), t("The gain counts chances to learn a skill from a teammate.")),
  h("p.quiet", { id: "verdict" }, judged.verdict),
  bullets([...judged.scorecard.filter(({ limit }) => limit).map(({ title, limit }) => titled(title, limit)), ...(judged.detail ? [] : judged.remarks)], "quiet"),
]);

export function scorecard() {
  const judged = live.board?.judged;
  const error = live.board?.error ?? judged?.error;
  if (error || !judged) return card(t("How the teams do"), error ? alertBox(error) : h("p.quiet", {}, t("Checking the rules…")));
  const broken = violations(judged);
  return card(judged.detail ? t("How the team does") : t("How the teams do"),
    broken.length > 0 && h("div.error", { id: "violations" }, h("strong", {}, t("Not met")), bullets(broken.slice(0, MOST_VIOLATIONS))),
    judged.detail
      ? [h("div.row", {}, h("span.score", { id: "score" }, `${t("Score")} ${number(judged.score)}`), judged.proved && h("span.badge.good", { id: "proved" }, judged.verdict)), bullets([...judged.comparisons, ...judged.remarks], "quiet")]
      : h("ul.measures", {}, judged.scorecard.map(line)),
    h("div", {},
      list("more-violations", t("Also not met"), broken.slice(MOST_VIOLATIONS)),
      list("short", t("Where teams fall short"), shortIn(judged)),
      list("unmet_wishes", t("Wishes not granted"), unmetWishesIn(judged)),
      list("notes", t("Notes"), judged.notes ?? []),
      details(judged)));
}
