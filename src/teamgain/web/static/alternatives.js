// Other splits, side by side. They are looked for while the first is on the board, and one click takes one.

import { ask } from "./api.js";
import { alertBox, button, folding, h, refresh } from "./dom.js";
import { outcomeOf, stop } from "./solve.js";
import { change, changed, live, page, state, t, work } from "./state.js";

export const USUAL = 3;

// The splits stay in view through edits and other priorities, and go with any other change of the rules.
function subject() {
  const { job, roster, read, tasks, rules: { priority, slack, lessons, teach, ...rules } } = work();
  return JSON.stringify([job, roster, read, tasks, rules]);
}

const wanted = () => Number(state.rules.alternatives || USUAL);
const canDiffer = () => state.job === "split" && wanted() > 0 && live.board?.order?.flatMap(({ parts }) => parts).length > 1;
const current = () => (page.compared?.of === subject() ? page.compared : null);

// The browser keeps `page.compared`, so a reload finds the splits again, or the search for them.
async function compare() {
  const { search, unsettled, rules: { priority = [], slack = {} } } = state;
  const own = structuredClone({ search, unsettled, rules: { priority, slack } });
  const [earlier, compared] = [page.compared, page.compared = { of: subject(), lang: page.lang, own }];
  live.errors.compare = null;
  await stop(earlier?.id);
  Object.assign(compared, await ask("alternatives", work(), { count: wanted() }));
  changed(true);
}

let followed = null;

async function follow(compared) {
  followed = compared;
  const found = await outcomeOf(compared.id, () => page.compared === compared);
  if (!found) return;
  Object.assign(found.splits[0], compared.own);
  Object.assign(compared, found, { id: null });
  changed(true);
}

const failing = (action) => (...args) => action(...args).catch((error) => {
  page.compared = null;
  refresh(live.errors.compare = error.message);
});

document.addEventListener("judged", () => {
  const [isFresh, compared] = [live.isFresh, current()];
  live.isFresh = false;
  if (canDiffer() && (isFresh || (compared && compared.lang !== page.lang))) failing(compare)();
  else if (compared?.id && followed !== compared) failing(follow)(compared);
  else if (!compared && page.compared?.id) stop(page.compared.id, page.compared = null);
});

const seats = (teams) => JSON.stringify(teams.map(({ project, members }) => [project ?? null, members.toSorted()]).filter(([, members]) => members.length).sort());

const take = ({ label, teams, unsettled, rules, search = null }) => change((s) => {
  Object.assign(s, { teams, unsettled, pinned: [], search });
  Object.assign(s.rules, structuredClone(rules));
  live.lastAction = t("You took “{label}”. Its priorities are now your rules.", { label });
}, true);

// While the search runs, the table has its rows and the first split, so the board does not jump when the others come.
function table({ id: isSearching, rows, splits, remark }) {
  const now = seats(state.teams);
  const kinds = splits.map(({ teams }) => (seats(teams) === now ? "taken" : ""));
  const action = (split, at) => (kinds[at] ? h("span.badge.good", {}, t("on the board"))
    : button(`take-${at}`, t("Take this"), () => take(split), "small", { "aria-describedby": `split-${at}`, title: split.flags }));
  const heading = (split, at) => h(`th.${kinds[at]}`, { scope: "col" }, h("div.stack", {}, h("span", { id: `split-${at}` }, split.label), action(split, at)));
  const cell = (text, isBest, at) => h(`td.${kinds[at]}.${isBest ? "best" : ""}`, {}, text, isBest && h("span.unseen", {}, t("best")));
  const waiting = isSearching && h("td.waiting.quiet", { rowspan: rows.length }, h("div.stack", {}, t("Looking for other good splits…"), h("progress", { "aria-label": t("Searching…") })));
  return [
    h("div.wide", { tabindex: 0, role: "group", "aria-labelledby": "compare" }, h("table.plain.splits", {},
      h("thead", {}, h("tr", {}, h("td"), splits.map(heading), isSearching && h("td.waiting"))),
      h("tbody", {}, rows.map(({ title, cells, best }, row) =>
        h("tr", {}, h("th", { scope: "row" }, title), cells.map((text, at) => cell(text, best[at], at)), row === 0 && waiting))))),
    remark && h("small", {}, remark),
  ];
}

const isComparable = () => canDiffer() && Boolean(live.board.judged?.scorecard);

export const compareButton = () => isComparable() && !current() && button("compare", t("Compare with other splits"), failing(compare));

export function alternativesCard() {
  const found = isComparable() && current();
  if (!found) return alertBox(live.errors.compare);
  if (!found.id && found.splits?.length === 1) return h("p.quiet", { id: "compare" }, t("No other split was found that does better on any measure."));
  return found.splits && h("section.card.compared", { "aria-busy": Boolean(found.id) },
    folding("compare", t("Other ways to split: each wins something, and gives something up"), () => table(found), true));
}
