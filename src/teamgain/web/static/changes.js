// What an edit wins and loses: the difference between two judgements.

import { bullets, h } from "./dom.js";
import { listing, number, spaced, t, titled } from "./state.js";

const MOST_SHOWN = 5;

const ofTeams = (judged, kind, worded = (text) => text) => judged.teams.flatMap((team) =>
  team[kind].map((text) => (team.name ? titled(team.name, worded(text)) : worded(text))));

export const brokenIn = (judged) => [...judged.unmet, ...ofTeams(judged, "broken")];
export const shortIn = (judged) => ofTeams(judged, "short");
export const unmetWishesIn = (judged) => judged.unmet_wishes.map(([name, , text]) => spaced(name, text));

function onlyIn(items, others) {
  const known = new Set(others);
  return items.filter((item) => !known.has(item));
}

// A team that falls short as before, only by other numbers, is no news.
function newlyShort(before, after) {
  const [had, has] = [before, after].map((judged) => ofTeams(judged, "short", (text) => text.replace(/ [\d.,]+/g, "")));
  const known = new Set(had);
  return shortIn(after).filter((_, at) => !known.has(has[at]));
}

function measureChange({ title, value, sign, counts }, was) {
  if (sign < 0) return `${title} ${value > was ? "+" : "−"}${number(Math.abs(value - was))}`;
  return counts ? t("{what}: {value} not met (was {was})", { what: title, value, was }) : titled(title, `${number(was)} → ${number(value)}`);
}

export function changesBetween(before, after) {
  if (!before?.scorecard || !after?.scorecard) return null;
  const [won, lost] = [[], []];
  for (const line of after.scorecard) {
    // Two values compare only if they are taken over as many people, which `over` tells.
    const was = before.scorecard.find(({ name, over }) => name === line.name && over === line.over)?.value ?? line.value;
    if (was !== line.value) ((line.value - was) * line.sign < 0 ? won : lost).push(measureChange(line, was));
  }
  const [had, has] = [brokenIn(before), brokenIn(after)];
  won.unshift(...onlyIn(had, has).map((fault) => t("Mended: {fault}", { fault })));
  lost.unshift(...onlyIn(has, had).map((rule) => t("Not met: {rule}", { rule })));
  const whom = [...newlyShort(before, after), ...onlyIn(unmetWishesIn(after), unmetWishesIn(before))];
  const spoken = [[t("Won"), won], [t("Lost"), lost]].map(([title, items]) => items.length > 0 && titled(title, listing(items, 3)) + t(". ").trim());
  return { won, lost, whom, spoken: spaced(...spoken) };
}

const few = (items) => (items.length > MOST_SHOWN + 1 ? [...items.slice(0, MOST_SHOWN), t("and {count} more", { count: items.length - MOST_SHOWN })] : items);

export function changeList({ won, lost, whom }) {
  const part = (kind, title, items) => items.length > 0 && h(`div.${kind}`, {}, h("strong", {}, title), bullets(few(items)));
  if (!won.length && !lost.length && !whom.length) return h("p.quiet", {}, t("Nothing is won or lost."));
  return [part("won", t("Won"), won), part("lost", t("Lost"), lost), bullets(few(whom), "quiet")];
}
