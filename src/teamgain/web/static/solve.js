// From the choices to requests, and the edits that a user makes to a result.

import { ask, trying } from "./api.js";
import { change, live, page, state, store } from "./state.js";

const CURVE_SIZES = 12;
const CURVE_SECONDS = 5;
const MOST_SECONDS = 120;

const needText = ({ skill, count, level }) =>
  (count > 1 ? `${count}x` : "") + skill + (level ? `>=${level}` : "");
const sizeText = (least, most) => (least || most ? `${least || 1}-${most || ""}` : null);
export const without = (items, item) => items.filter((other) => other !== item);

export function jobRequest() {
  const s = state;
  const teams = (s.pins.length && s.pinnedTeams) || s.teams;
  const size = { form: sizeText(s.least, s.most), split: teams ? null : sizeText(s.splitLeast, s.splitMost) };
  const groups = (all) => all.filter((people) => people.length > 1);
  return {
    kind: s.mode, roster: s.file.id, read: s.read,
    time_limit: Math.max(0.1, Math.min(Number(s.seconds) || 10, MOST_SECONDS)),
    rules: {
      need: s.mode === "staff" ? [] : s.needs.map(needText),
      size: size[s.mode] ?? null,
      lam: s.lam || "1",
      include: s.include, exclude: s.exclude, together: groups(s.together), apart: groups(s.apart),
      weights: Object.fromEntries(s.weights.map(({ skill, weight }) => [skill, weight || "1"])),
      learn: s.onlyNeeded ? "need" : "all",
      budget: s.budgetColumn && s.budgetLimit ? { [s.budgetColumn]: s.budgetLimit } : {},
      ties: s.ties?.id,
    },
    split: {
      teams: teams || null, fair: s.fair, spread: s.spread, same: s.same, keep: s.keep?.id, avoid: s.avoid?.id,
      never_alone: s.aloneColumn && s.aloneValue ? { [s.aloneColumn]: s.aloneValue } : {},
    },
    tasks: s.mode !== "staff" ? [] : s.tasks.map((task) => (
      { name: task.name, need: task.needs.map(needText), size: sizeText(task.least, task.most) })),
    max_teams: s.maxTeams || 1,
    pin: Object.fromEntries(s.pins),
  };
}

export const stop = (id) => id && ask(`jobs/${id}/stop`, {}).catch(() => {});

async function start(request) {
  await Promise.all([live.progress && stop(state.job), stop(!live.curve && state.curveJob)]);
  return (await ask("jobs", { ...request, lang: page.lang })).id;
}

// Solve with the choices as they are after `edit`. One Undo takes back both.
export const solve = trying("results", async (edit = () => {}) => {
  change((s) => {
    edit(s);
    Object.assign(s, { scoreBefore: live.result?.score ?? null, solvedWith: JSON.stringify(jobRequest()) });
  }, true);
  state.job = await start(jobRequest());
  state.curveJob = null;
  store();
  document.dispatchEvent(new Event("solving"));
});

export async function startCurve() {
  const request = JSON.parse(state.solvedWith);
  const most = Math.max(CURVE_SIZES, live.result.teams[0].members.length + 2);
  request.rules.size = `${most - CURVE_SIZES + 1}-${most}`;
  const curve = { ...request, kind: "tradeoff", time_limit: CURVE_SECONDS, lang: page.lang };
  return (await ask("jobs", curve)).id;
}

const currentTeams = () => live.result.teams.map((team) => [team.name, team.members.map((m) => m.name)]);

// Score the teams as the user has arranged them.
const rearrange = trying("edit", async (teams, edit) => {
  const request = { ...jobRequest(), kind: "score" };
  Object.assign(request.rules, { include: [], exclude: [] });
  if (live.result.several) request.teams = Object.fromEntries(teams);
  else request.team = teams[0][1];
  const [scoreBefore, job] = [live.result.score, await start(request)];
  change((s) => {
    edit(s);
    Object.assign(s, { job, scoreBefore });
  });
});

function setPin(s, name, teamAt) {
  const teams = live.result.teams;
  s.pins = s.pins.filter(([pinned]) => pinned !== name);
  s.include = without(s.include, name);
  if (teamAt === null) return;
  s.exclude = without(s.exclude, name);
  if (!live.result.several) s.include.push(name);
  else s.pins.push([name, s.mode === "split" ? String(teamAt + 1) : teams[teamAt].name]);
  s.pinnedTeams = Math.max(teams.length, s.pins.length > 1 ? s.pinnedTeams : 0);
}

export const isPinned = (name) =>
  live.result.several ? state.pins.some(([pinned]) => pinned === name) : state.include.includes(name);

export const togglePin = (name, teamAt) => change((s) => setPin(s, name, isPinned(name) ? null : teamAt));

export function exclude(name) {
  const edit = (s) => {
    setPin(s, name, null);
    s.exclude.push(name);
  };
  const teams = currentTeams().map(([team, names]) => [team, without(names, name)]);
  return teams.some(([, names]) => names.length) ? rearrange(teams, edit) : solve(edit);
}

// Put someone on a team, and pin them there.
export function move(name, teamAt) {
  const teams = currentTeams().map(([team, names], at) =>
    [team, at === teamAt ? [...without(names, name), name] : without(names, name)]);
  return rearrange(teams, (s) => setPin(s, name, teamAt));
}
