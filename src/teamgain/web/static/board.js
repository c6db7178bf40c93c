// The teams as small cards. People move and swap by dragging, or with the space bar and the arrow keys.

import { announce, button, h, refresh, region } from "./dom.js";
import { isLeftOut, move, places, swap } from "./edits.js";
import { fit } from "./fit.js";
import { choose } from "./person.js";
import { folded, listing, live, remarked, rulesFor, state, t } from "./state.js";
import { showTeam } from "./team.js";

const DRAGGED = "application/x-teamgain-person";
const [MOST_UNFILTERED, MOST_EMPTY, AT_ONCE, MOST_OUTSIDE] = [40, 6, 300, 40];
export const view = { query: "", count: AT_ONCE, carried: null, stop: null };

function matcher() {
  const terms = view.query.split(/[,;，；]/).map(folded).filter(Boolean);
  return terms.length ? (name) => terms.some((term) => folded(name).includes(term)) : null;
}

const idOf = (name, at) => `seat-${state.job === "staff" ? at : ""}-${encodeURIComponent(name)}`;

function marksByName() {
  const [marks, { unmet_wishes: unmetWishes = [], scorecard = [] }] = [new Map(), live.board?.judged ?? {}];
  const graded = new Set(scorecard.filter(({ counts }) => !counts).map(({ name }) => name));
  for (const [name, measure, text] of unmetWishes) {
    const mark = marks.get(name) ?? { texts: [], kind: "lower" };
    marks.set(name, { texts: [...mark.texts, text], kind: graded.has(measure) ? mark.kind : "unmet-wish" });
  }
  return marks;
}

// Return what makes a person's button. Their clicks and keys are handled by `surface`.
export function seatMaker() {
  const [marks, matches, pinned] = [marksByName(), matcher(), new Set([...state.pinned, ...Object.keys(rulesFor(state.job).pin ?? {})])];
  return (name, at) => {
    const mark = marks.get(name);
    const kinds = [mark?.kind, pinned.has(name) && "pinned", matches?.(name) && "found", view.carried?.name === name && "carried", at === null && isLeftOut(name) && "out"];
    const said = [name, pinned.has(name) && t("pinned"), kinds.includes("out") && t("left out"), ...mark?.texts ?? []].filter(Boolean).join(" · ");
    return h(`button.seat.${kinds.filter(Boolean).join(".")}`, {
      id: idOf(name, at), type: "button", draggable: "true", tabindex: -1, title: said, "aria-label": said,
      "aria-pressed": live.selected?.name === name, "data-name": name,
    }, h("span", {}, name));
  };
}

function teamCard(team, at, seat, { broken = [], short = [], times } = {}) {
  const unmet = [...broken, ...short];
  const title = team.project && !team.name.includes(team.project) ? remarked(team.name, team.project) : team.name;
  const remark = !team.members.length ? t("no team yet") : listing(unmet, 2, t("; ")) || (times && t("Can meet: {times}", { times }));
  const said = [title, ...unmet.map((rule) => t("Not met: {rule}", { rule }))].join(" · ");
  return h(`div.team.${broken.length ? "broken" : short.length ? "short" : ""}.${team.members.length ? "" : "empty"}`, { role: "group", "aria-label": title, "data-team": at },
    h("button.head", { id: `team-${at}`, type: "button", tabindex: -1, title: said, "aria-label": said },
      h("span", {}, title), unmet.length > 0 && h("b", {}, "!"), h("small", {}, team.members.length)),
    team.members.map((name) => seat(name, at)),
    remark && h("p.remark", {}, remark));
}

export function outsiders(seat) {
  const [placed, matches] = [new Set(state.teams.flatMap((team) => team.members)), matcher()];
  const names = live.roster.names.filter((name) => !placed.has(name));
  const shown = (matches ? names.filter(matches) : names).slice(0, MOST_OUTSIDE);
  return names.length > 0 && h("div.outside", { role: "group", "aria-label": t("On no team"), "data-team": "" },
    h("strong", {}, remarked(t("On no team"), names.length)), shown.map((name) => seat(name, null)),
    shown.length < names.length && h("small", {}, t("{count} more: type to search", { count: names.length - shown.length })));
}

export function cards() {
  const [all, seat, matches] = [places(), seatMaker(), matcher()];
  const judged = new Map(live.board?.judged?.teams?.map((team) => [team.name, team]));
  const isFound = (team) => [team.name, ...team.members].some(matches);
  const known = all.length - state.teams.length > MOST_EMPTY && state.job === "split" ? state.teams : all;
  const shown = [...known.entries()].filter(([, team]) => !matches || known.length <= MOST_UNFILTERED || isFound(team));
  const more = () => refresh(view.count += AT_ONCE);
  const tray = outsiders(seat);
  const { columns, compact } = fit(known.slice(0, AT_ONCE), document.getElementById("surface")?.clientWidth ?? innerWidth);
  const grid = h(compact ? "div.cards.compact" : "div.cards", {}, shown.slice(0, view.count).map(([at, team]) => teamCard(team, at, seat, judged.get(team.name))));
  grid.style.setProperty("--columns", columns);
  return [
    matches && !all.some(isFound) && !live.roster.names.some(matches) && h("p.quiet", {}, t("No match")),
    state.job === "split" && tray,
    grid,
    shown.length > view.count && button("more", t("Show more teams ({count} left)", { count: shown.length - view.count }), more),
    state.job !== "split" && tray,
  ];
}

addEventListener("resize", refresh);

const STOPS = ".seat, .head";

function seatAt(element) {
  const team = element.closest("[data-team]")?.dataset.team;
  return team === undefined ? null : { name: element.closest(".seat")?.dataset.name, at: team === "" ? null : Number(team) };
}

// Onto a person is a swap, and onto the rest of a team is a move.
function drop(seat, onto) {
  view.carried = null;
  if (onto?.name !== undefined) swap(seat, onto);
  else if (onto) move(seat, onto.at);
  refresh();
}

function onclick({ target }) {
  const seat = target.closest(STOPS) && seatAt(target);
  if (!seat) return;
  if (view.carried) putDown(seat);
  else if (seat.name === undefined) showTeam(seat.at);
  else choose(live.selected?.name === seat.name ? null : seat);
}

function putDown(onto) {
  const { name } = view.carried;
  drop(view.carried, onto);
  document.getElementById(idOf(name, onto.at))?.focus();
}

function neighbour(from, key) {
  const stops = (element) => [...element.querySelectorAll(STOPS)];
  const [all, teams] = [stops(from.closest(".surface")), [...from.closest(".surface").querySelectorAll("[data-team]")]];
  const step = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 }[key];
  const own = from.closest("[data-team]");
  const next = teams[teams.indexOf(own) + step];
  if (key === "ArrowUp" || key === "ArrowDown" || !own.matches(".team") || !next) return all[all.indexOf(from) + step];
  return stops(next)[stops(own).indexOf(from)] ?? stops(next).at(-1);
}

function onkeydown(event) {
  const { key, target, currentTarget } = event;
  const seat = target.matches(STOPS) && seatAt(target);
  if (target === currentTarget && key.startsWith("Arrow")) target.querySelector(STOPS)?.focus();
  else if (!seat) return;
  else if (key.startsWith("Arrow")) neighbour(target, key)?.focus();
  else if (key === "Escape") choose(view.carried = null);
  else if (key === " " && view.carried) putDown(seat);
  else if (key === " " && seat.name !== undefined) {
    view.carried = seat;
    announce(t("{name} is picked up. Go to a person to swap, or to a team's name to move, and press Space.", seat));
    refresh();
  } else return;
  event.preventDefault();
}

function hover(event) {
  if (!event.dataTransfer.types.includes(DRAGGED)) return;
  event.currentTarget.querySelector(".over")?.classList.remove("over");
  if (event.type !== "dragover") return;
  event.preventDefault();
  event.target.closest?.(".seat, [data-team]")?.classList.add("over");
}

// The board is one stop for the Tab key, which comes back to the person who last had the focus.
export function surface(content) {
  const onfocusin = ({ target, currentTarget, relatedTarget }) => {
    if (target !== currentTarget) view.stop = target.id;
    else if (target.matches(":focus-visible") && !target.contains(relatedTarget)) (document.getElementById(view.stop) ?? target.querySelector(STOPS))?.focus();
  };
  return h("div.surface", {
    id: "surface", role: "group", "aria-label": t("Teams"), "aria-describedby": "how", tabindex: 0, onclick, onkeydown, onfocusin,
    onkeyup: (event) => event.key === " " && event.target.matches(".seat") && event.preventDefault(),
    ondragstart: (event) => event.target.matches?.(".seat") && event.dataTransfer.setData(DRAGGED, JSON.stringify(seatAt(event.target))),
    ondragover: hover, ondragleave: hover,
    ondrop: (event) => event.dataTransfer.getData(DRAGGED) && drop(JSON.parse(event.dataTransfer.getData(DRAGGED)), seatAt(event.target)),
  }, region("div.stack", "board", content));
}
