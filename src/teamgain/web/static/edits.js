// The changes that a user makes to the teams by hand. Only to leave out, or to take back in, touches a rule.

import { change, listIn, live, projects, spaced, state, t, without } from "./state.js";

// The teams, and after them an empty one for each project that has none.
export function places() {
  const open = new Set(state.teams.map((team) => team.project ?? team.name));
  const hasProjects = state.job === "staff" || state.teams.some((team) => team.project);
  const closed = hasProjects ? projects().filter(({ name }) => !open.has(name)) : [];
  return [...state.teams, ...closed.map(({ name }) => ({ name, project: state.job === "split" ? name : null, members: [] }))];
}

export const titleOf = (team) => team.name || t("the team");

// A seat is a name with the index of its team, which is null for someone on no team.
export function seatOf(name, hint) {
  const at = state.teams[hint]?.members.includes(name) ? hint : state.teams.findIndex((team) => team.members.includes(name));
  return { name, at: at < 0 ? null : at };
}

function reseat(s, moves) {
  const teams = places();
  for (const [{ name, at }, to] of moves) {
    if (at !== null) teams[at] = { ...teams[at], members: without(teams[at].members, name) };
    if (to !== null) teams[to] = { ...teams[to], members: [...without(teams[to].members, name), name] };
    if (to !== null && isLeftOut(name)) s.rules.exclude = without(listIn(s.rules.exclude), name);
    s.pinned = [...without(s.pinned, name), ...(to === null ? [] : [name])];
  }
  s.teams = teams.filter((team, at) => at < s.teams.length || team.members.length);
}

const edit = (action, apply) => change((s) => {
  const out = listIn(s.rules.exclude);
  apply(s);
  live.lastAction = spaced(action, ...out.filter((name) => !isLeftOut(name)).map((name) => t("{name} is no longer left out.", { name })));
}, true);

export function move(seat, to) {
  if (seat.at === to || places()[to]?.members.includes(seat.name)) return;
  const action = to === null ? t("{name} is now on no team.", seat) : t("{name} moved to {team}.", { name: seat.name, team: titleOf(places()[to]) });
  edit(action, (s) => reseat(s, [[seat, to]]));
}

export function swap(seat, other) {
  const isOn = ({ name }, { at }) => state.teams[at]?.members.includes(name);
  if (seat.at === other.at || isOn(seat, other) || isOn(other, seat)) return;
  edit(t("{name} and {other} swapped.", { name: seat.name, other: other.name }), (s) => reseat(s, [[seat, other.at], [other, seat.at]]));
}

export const togglePin = (name) => change((s) => (s.pinned = s.pinned.includes(name) ? without(s.pinned, name) : [...s.pinned, name]), true);

export const isLeftOut = (name) => listIn(state.rules.exclude).includes(name);

export const leaveOut = (name) => edit(t("{name} is left out.", { name }), (s) => {
  reseat(s, s.teams.flatMap((team, at) => (team.members.includes(name) ? [[{ name, at }, null]] : [])));
  s.rules.exclude = [...listIn(s.rules.exclude), name];
});

export const takeBack = (name) => change((s) => (s.rules.exclude = without(listIn(s.rules.exclude), name)), true);
