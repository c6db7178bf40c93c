// Starting a search, and following it to its end, across a reload too.

import { ask, trying } from "./api.js";
import { shortIn } from "./changes.js";
import { announce, refresh } from "./dom.js";
import { change, changed, listing, live, page, spaced, state, t, work } from "./state.js";

export const stop = (id) => id && ask(`jobs/${id}/stop`, {}).catch(() => {});

// `again` keeps the edits, and moves as few others as it can: only for the rules that must hold, unless it is a `repair`.
export const solve = trying("search", async (again, repair = false) => {
  await Promise.all([live.curve?.running, page.compared?.id, live.whyNot?.id].map(stop));
  const { id, seconds } = await ask("searches", work(), { again, repair });
  Object.assign(page, { running: { id, seconds, again, repair, from: page.step }, step: "adjust" });
  live.progress = null;
  changed();
});

export async function outcomeOf(id, isWanted, onprogress = () => {}) {
  while (isWanted()) {
    const job = await ask(`jobs/${id}`);
    if (job.state === "failed") throw new Error(job.error);
    if (job.state === "done") return ask(`jobs/${id}/view`);
    onprogress(job.progress);
  }
  return null;
}

function whoMoved(before, after) {
  const seats = (teams) => teams.flatMap((team) => team.members.map((name) => (team.name ? `${name} → ${team.name}` : name)));
  const kept = new Set(seats(before));
  const moves = seats(after).filter((seat) => !kept.has(seat));
  return moves.length ? t("Solved again. New seats: {moves}.", { moves: listing(moves) }) : t("Solved again. Nobody had to move.");
}

// Return those who are pinned, and whom most of their new teammates have left again.
function leftAlone(after) {
  const kept = new Map(after.map((team) => [team.name, team.members]));
  return state.teams.flatMap(({ name, members }) => {
    const gone = members.filter((member) => !kept.get(name)?.includes(member));
    return 2 * gone.length >= members.length ? members.filter((member) => state.pinned.includes(member)) : [];
  });
}

function whatHappened(after, repair) {
  const said = [whoMoved(state.teams, after)];
  if (state.job !== "split") return said[0];
  const [alone, judged] = [leftAlone(after), live.board?.judged];
  if (alone.length) said.push(t("To meet the rules, {names} lost most of the teammates that you chose. Undo takes this back.", { names: listing(alone) }));
  if (!repair && judged?.teams && shortIn(judged).length) said.push(t("Where a team still falls short, “Repair” moves others to mend it."));
  return spaced(...said);
}

let followed = null;

export async function followSearch() {
  if (!page.running || followed === page.running.id) return;
  const { id, again, repair, from } = page.running;
  const isWanted = () => page.running?.id === id;
  followed = id;
  try {
    const found = await outcomeOf(id, isWanted, (progress) => refresh(live.progress = progress));
    if (!isWanted()) return;
    page.running = null;
    announce(t("The teams are ready."));
    change((s) => {
      if (again) live.lastAction = whatHappened(found.teams, repair);
      else live.board = live.selected = page.compared = null;
      live.isFresh = !again;
      // A search that mends nothing does not show what can be mended.
      const { unsettled } = again && !repair ? s : found;
      Object.assign(s, found, { unsettled, search: id, news: [], pinned: again ? s.pinned : [] });
    });
  } catch (error) {
    if (!isWanted()) return;
    Object.assign(page, { running: null, step: from });
    live.errors.search = error.message;
    changed();
  }
}
