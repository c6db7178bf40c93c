// The rules that the roster's columns lend themselves to, each behind one click. Options declare these offers.

import { button, card, h } from "./dom.js";
import { applies, change, folded, isSet, listIn, listing, live, spaced, state, t, without } from "./state.js";

export const tile = (id, title, hint, isOn, toggle) =>
  button(`offer-${id}`, [h("strong", {}, title), h("small", {}, hint)], () => change(toggle), "tile.check", { "aria-pressed": isOn });

const LONGEST = 48;
const brief = (header) => (header.length > LONGEST ? `${header.slice(0, LONGEST / 2)}…${header.slice(-LONGEST / 2)}` : header);

export const quoted = (columns) => listing(columns.map((column) => `“${brief(column)}”`), columns[0].length > LONGEST / 2 ? 1 : 3);
export const fromColumns = (columns) => t("From {columns}", { columns: quoted(columns) });

// A pattern, such as "Free*", is left to the server.
const isGone = (column) => !column.includes("*") && !Object.keys(live.roster.values).some((header) => folded(header).includes(folded(column)));

const brokenTile = (id, title, gone, remedy, mend) => button(`offer-${id}`,
  [h("strong", {}, `! ${title}`), h("small", {}, spaced(t("No longer in the roster: {names}.", { names: quoted(gone) }), remedy))], () => change(mend), "tile.gone");

// One tile for the options that share a title, as free and busy times do.
function together(options) {
  const [{ offers }, title, names] = [live.roster, t(options[0].offer.title), options.map(({ name }) => name)];
  const found = options.filter(({ name, requires }) => offers[name] && (!requires.length || requires.some((other) => offers[other] || isSet(state.rules[other])))).map(({ name }) => name);
  const gone = names.flatMap((name) => listIn(state.rules[name])).filter(isGone);
  if (gone.length) {
    const renew = ({ rules }) => names.forEach((name) => (rules[name] = offers[name] ?? []));
    const remedy = found.length ? t("Click to use {columns}.", { columns: quoted(found.flatMap((name) => offers[name])) }) : t("Click to drop the rule.");
    return brokenTile(names[0], title, gone, remedy, renew);
  }
  const isOn = found.some((name) => isSet(state.rules[name]));
  const toggle = ({ rules }) => found.forEach((name) => (rules[name] = isOn ? [] : offers[name]));
  return found.length > 0 && tile(names[0], title, fromColumns(found.flatMap((name) => offers[name])), isOn, toggle);
}

const columnsOf = ({ name, kind }) => (kind === "columns" ? listIn(state.rules[name]) : Object.keys(state.rules[name] ?? {}));

function setColumn({ name, kind }, column, isOn) {
  const { [column]: _, ...others } = state.rules[name] ?? {};
  state.rules[name] = kind === "columns" ? [...without(listIn(state.rules[name]), column), ...(isOn ? [column] : [])] : { ...others, ...(isOn && { [column]: "" }) };
}

// Two offers for one column pull against each other, as to mix it and to share it do. The later one holds.
const eachColumn = (option, all) => (live.roster.offers[option.name] ?? []).map((column, at) => {
  const isOn = columnsOf(option).includes(column);
  return tile(`${option.name}-${at}`, t(option.offer.title, { column: brief(column) }), t(option.offer.hint), isOn, () => {
    for (const other of all.filter((each) => columnsOf(each).includes(column))) setColumn(other, column, false);
    setColumn(option, column, !isOn);
  });
});

export function offersCard() {
  const offered = live.options.filter(({ name, offer }) => offer && applies(name));
  const [byColumn, whole] = [true, false].map((each) => offered.filter(({ offer }) => Boolean(offer.columns) === each));
  const titles = new Set(whole.map(({ offer }) => offer.title));
  const tiles = [
    [...titles].map((title) => together(whole.filter(({ offer }) => offer.title === title))),
    byColumn.map((option) => eachColumn(option, byColumn)),
  ].flat(2).filter(Boolean);
  return tiles.length > 0 && card(t("Use these answers from your file"), h("div.tiles", {}, tiles));
}
