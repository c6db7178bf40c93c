// Keep what the server has said in step with the work.

import { ask } from "./api.js";
import { changesBetween } from "./changes.js";
import { announce, refresh } from "./dom.js";
import { blankChoices, changed, isSet, live, option, page, rulesFor, spaced, state, t, work } from "./state.js";

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const reading = () => structuredClone({ roster: state.roster, read: state.read });

// The rules that say which columns hold answers, and what the projects are, bear on the reading too.
function hints() {
  const { job, rules, tasks } = work();
  // Projects that only the choices name get their seats from the size.
  const groups = ["PROJECTS", "READING", isSet(rules.choices) && !rules.projects && !tasks.length && "SIZE"];
  const bears = ([name, value]) => isSet(value) && (option(name).kind === "columns" || groups.includes(option(name).group));
  return structuredClone({ job, tasks, rules: Object.fromEntries(Object.entries(rules).filter(bears)), lang: page.lang });
}

export const isRead = () => Boolean(live.roster?.people) && same(state.basis, reading()) && same(live.roster.of, reading());

// An answer to anything but the last question comes too late, and is dropped.
let turn = 0;

export async function sync() {
  const mine = ++turn;
  const isLate = () => mine !== turn;
  if (live.roster?.of.roster !== state.roster) live.roster = live.board = live.projects = null;
  if (!state.roster) return;
  try {
    if (!same(live.roster?.of, reading()) || !same(live.hints, hints())) await readRoster(isLate);
    else if (!live.roster.people) return;
    else if (!state.basis) adopt();
    else if (!same(state.basis, reading())) await carryOver(isLate);
    else await judge(isLate);
  } catch (error) {
    live.errors.sync = error.message;
    refresh();
  }
}

async function readRoster(isLate) {
  const [of, hinted] = [reading(), hints()];
  const { lang, ...known } = hinted;
  const { projects, ...roster } = await ask("reading", { ...of, ...known });
  if (isLate()) return;
  // The step is drawn again only if there is news for it, as the user may be typing.
  const isOld = same(live.roster, { ...roster, of }) && (state.tasks.length > 0 || same(live.projects, projects));
  Object.assign(live, { roster: { ...roster, of }, projects, hints: hinted });
  delete live.errors.sync;
  if (!state.basis && roster.people) adopt();
  else changed(isOld);
}

function adopt() {
  state.basis = reading();
  changed();
}

async function carryOver(isLate) {
  const renew = (changes) => ask("renewal", { work: { ...work(), ...changes }, earlier: state.basis });
  const renewParked = async ([job, { pin, ...own }]) => {
    const { kept } = await renew({ ...own, job, rules: { ...rulesFor(job), pin }, tasks: job === "form" ? [] : state.tasks });
    return [job, kept ? { ...own, teams: kept.teams, pinned: kept.pinned, pin: kept.rules.pin ?? undefined } : {}];
  };
  const [{ kept, news }, ...parked] = await Promise.all([renew(), ...Object.entries(state.parked).map(renewParked)]);
  if (isLate()) return;
  const isNewer = state.basis.roster !== state.roster;
  if (isNewer || (!kept && state.teams.length)) state.news = news.length ? news : [t("Nothing has changed.")];
  Object.assign(state, kept ? { ...kept, parked: Object.fromEntries(parked), rules: { ...state.rules, ...kept.rules } } : blankChoices(), { basis: reading() });
  changed();
}

async function judge(isLate) {
  const teams = state.teams;
  const board = await ask("board", work());
  if (isLate()) return;
  const before = live.board;
  delete live.errors.sync;
  live.board = { ...board, teams };
  if (before?.teams !== teams) live.changes = changesBetween(before?.judged, board.judged);
  if (before?.teams !== teams && live.lastAction) announce(spaced(live.lastAction, live.changes?.spoken));
  document.dispatchEvent(new Event("judged"));
  refresh();
}
