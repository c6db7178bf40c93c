// "Why not?": the best split in which one person gets their wish, and who would lose what.

import { ask } from "./api.js";
import { alertBox, bullets, button, h, refresh } from "./dom.js";
import { outcomeOf, stop } from "./solve.js";
import { change, live, page, spaced, state, t, without, work } from "./state.js";

// An answer holds for one person, with these teams and rules.
const subject = (name) => JSON.stringify([name, page.lang, work()]);
const current = (name) => (live.whyNot?.of === subject(name) ? live.whyNot : null);

async function inquire(name) {
  const [earlier, own] = [live.whyNot, live.whyNot = { of: subject(name) }];
  refresh();
  try {
    await stop(earlier?.id);
    Object.assign(own, await ask("why", { work: work(), person: name }));
    refresh();
    Object.assign(own, await outcomeOf(own.id, () => live.whyNot === own));
  } catch (error) {
    own.error = error.message;
  }
  refresh();
}

// To pin them keeps the wish through "Solve again".
const take = (name, { teams, unsettled, pinned }) => change((s) => {
  Object.assign(s, { teams, unsettled, pinned: [...new Set([...without(s.pinned, name), ...pinned])] });
  live.lastAction = t("{name} now gets their wish.", { name });
}, true);

function answer(name, wish, at) {
  const { question, verdict, changes, heading, losers, teams } = wish;
  return h("div.stack.answer", {}, h("strong", {}, question), h("p", {}, verdict),
    changes.length > 0 && h("table.plain.changes", {}, changes.map(({ title, cells: [now, then], best }) =>
      h("tr", {}, h("th", { scope: "row" }, title), h(`td.${best[1] ? "won" : best[0] ? "lost" : ""}`, {}, h("span", {}, now), " ", h("span", {}, `→ ${then}`))))),
    teams && [
      h("div.whom", { tabindex: 0 }, h("strong", {}, heading), bullets(losers.map(([who, what]) => spaced(who, what)), "quiet")),
      without(state.pinned, name).length > 0 && h("small", {}, t("Those whom you pinned stay where they are.")),
      h("div.row", {}, button(`take-wish-${at}`, t("Take this split"), () => take(name, wish), "primary.small")),
    ]);
}

export function whyNot(name) {
  if (!live.board?.judged?.wishing?.includes(name)) return null;
  const asked = current(name);
  if (!asked || asked.error) {
    const title = t("Finds the best split in which they get their wish.");
    return [h("div.row", {}, button("why", t("Why not?"), () => inquire(name), "small", { title })), alertBox(asked?.error)];
  }
  if (asked.wishes) return h("div.stack", { id: "wishes" }, asked.wishes.map((wish, at) => answer(name, wish, at)));
  return h("div.row.spread", { role: "status" }, h("small", {}, t("Looking for the best split that grants it…")),
    asked.id && button("why-stop", t("Stop"), () => stop(asked.id), "small"));
}
