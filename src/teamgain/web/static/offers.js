// The rules that the roster's columns lend themselves to, each behind one click.

import { inline, numberInput } from "./controls.js";
import { button, card, h } from "./dom.js";
import { change, folded, label, listIn, listing, live, state, t, without } from "./state.js";

export const tile = (id, title, hint, isOn, toggle) =>
  button(`offer-${id}`, [h("strong", {}, title), h("small", {}, hint)], () => change(toggle), "tile.check", { "aria-pressed": isOn });

const LONGEST = 48;
const brief = (header) => (header.length > LONGEST ? `${header.slice(0, LONGEST / 2)}…${header.slice(-LONGEST / 2)}` : header);

export const quoted = (columns) => listing(columns.map((column) => `“${brief(column)}”`), columns[0].length > LONGEST / 2 ? 1 : 3);
export const fromColumns = (columns) => t("From {columns}", { columns: quoted(columns) });

const isGone = (column) => !Object.keys(live.roster.values).some((header) => folded(header).includes(folded(column)));

const brokenTile = (id, title, gone, remedy, mend) => button(`offer-${id}`,
  [h("strong", {}, `! ${title}`), h("small", {}, `${t("No longer in the roster: {names}.", { names: quoted(gone) })} ${remedy}`)], () => change(mend), "tile.gone");

// One offer may set several options, as free and busy times do.
function whole(names, title) {
  const { offers } = live.roster;
  const found = names.filter((name) => offers[name]);
  const gone = names.flatMap((name) => listIn(state.rules[name])).filter(isGone);
  if (gone.length) {
    const renew = ({ rules }) => names.forEach((name) => (rules[name] = offers[name] ?? []));
    const remedy = found.length ? t("Click to use {columns}.", { columns: quoted(found.flatMap((name) => offers[name])) }) : t("Click to drop the rule.");
    return brokenTile(names[0], title, gone, remedy, renew);
  }
  const isOn = found.some((name) => state.rules[name]?.length > 0);
  const toggle = ({ rules }) => found.forEach((name) => (rules[name] = isOn ? [] : offers[name]));
  return found.length > 0 && tile(names[0], title, fromColumns(found.flatMap((name) => offers[name])), isOn, toggle);
}

function average(column, at) {
  const isOn = column in (state.rules.balance ?? {});
  const toggle = ({ rules }) => (isOn ? delete rules.balance[column] : (rules.balance = { ...rules.balance, [column]: "" }));
  return tile(`balance-${at}`, t("Even out “{column}”", { column: brief(column) }), t("Each team has a similar average"), isOn, toggle);
}

// To mix a column and to share it contradict each other.
const exclusive = (name, opposite, title, hint) => (column, at) => {
  const isOn = listIn(state.rules[name]).includes(column);
  return tile(`${name}-${at}`, title(brief(column)), hint, isOn, ({ rules }) => {
    for (const each of [name, opposite]) rules[each] = without(listIn(rules[each]), column);
    if (!isOn) rules[name].push(column);
  });
};

export const hasTimes = () => state.rules.free?.length > 0 || state.rules.busy?.length > 0;

export function offersCard() {
  const { free, busy, same = [], balance = [], spread = [] } = live.roster.offers;
  const tiles = [
    (free || busy || hasTimes()) && whole(["free", "busy", "timezone"], t("Give each team a time to meet")),
    whole(["work_with"], t("Honour requests to be together")),
    whole(["not_with"], t("Honour requests to be apart")),
    same.map(exclusive("same", "spread", (column) => t("Do not mix “{column}”", { column }), t("Members of a team have it in common"))),
    balance.map(average),
    spread.map(exclusive("spread", "same", (column) => t("Mix “{column}”", { column }), t("Each team mirrors the class"))),
  ].flat().filter(Boolean);
  return tiles.length > 0 && card(t("Use these answers from your file"), h("div.tiles", {}, tiles),
    hasTimes() && inline(label("meet"), numberInput("meet", state.rules, "meet", { placeholder: 1 })));
}
