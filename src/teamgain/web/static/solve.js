// Starting a search, and following it to its end, across a reload too.

import { ask, trying } from "./api.js";
import { announce, refresh } from "./dom.js";
import { change, changed, listing, live, page, state, t, work } from "./state.js";

export const stop = (id) => id && ask(`jobs/${id}/stop`, {}).catch(() => {});

// `again` keeps the edits, and moves as few others as it can.
export const solve = trying("search", async (again) => {
  await stop(live.curve?.running);
  const { id, seconds } = await ask("searches", work(), { again });
  Object.assign(page, { running: { id, seconds, again, from: page.step }, step: "adjust" });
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

let followed = null;

export async function followSearch() {
  if (!page.running || followed === page.running.id) return;
  const { id, again, from } = page.running;
  const isWanted = () => page.running?.id === id;
  followed = id;
  try {
    const found = await outcomeOf(id, isWanted, (progress) => refresh(live.progress = progress));
    if (!isWanted()) return;
    page.running = null;
    announce(t("The teams are ready."));
    change((s) => {
      if (again) live.deed = whoMoved(s.teams, found.teams);
      else live.board = live.selected = null;
      Object.assign(s, found, { search: id, news: [], pinned: again ? s.pinned : [] });
    });
  } catch (error) {
    if (!isWanted()) return;
    Object.assign(page, { running: null, step: from });
    live.errors.search = error.message;
    changed();
  }
}
