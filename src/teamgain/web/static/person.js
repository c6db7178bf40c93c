// One person: what they answered, and why they are not on another team.

import { ask } from "./api.js";
import { changeList, changesBetween } from "./changes.js";
import { alertBox, bullets, button, field, folding, h, refresh, select } from "./dom.js";
import { isLeftOut, leaveOut, move, places, seatOf, swap, takeBack, titleOf, togglePin } from "./edits.js";
import { listIn, live, state, t, without, work } from "./state.js";
import { whyNot } from "./wishes.js";

const seat = () => seatOf(live.selected.name, live.selected.at);

export function choose(chosen) {
  live.selected = chosen && { ...chosen, target: state.job === "form" && chosen.at === null ? 0 : null };
  inquire();
}

async function inquire() {
  const asked = live.selected;
  if (!asked || !live.roster.names.includes(asked.name)) return refresh(live.selected = null);
  if (places()[asked.target]?.members.includes(asked.name) !== false) asked.target = null;
  const { name, target } = asked;
  const turn = asked.turn = {};
  asked.move = null;
  refresh();
  // To get a seat is to be taken back in.
  const rules = { ...work().rules, ...(isLeftOut(name) && target !== null && { exclude: without(listIn(state.rules.exclude), name) }) };
  const answer = await ask("person", { work: { ...work(), rules, teams: places(), search: null }, person: name, source: seat().at, target })
    .catch((error) => ({ error: error.message }));
  if (asked.turn !== turn) return;
  Object.assign(asked, { facts: answer.facts ?? asked.facts, move: answer });
  refresh();
}

document.addEventListener("judged", () => live.selected && inquire());

function backToBoard(action) {
  const { name } = live.selected;
  action();
  [...document.querySelectorAll(".seat")].find((element) => element.dataset.name === name)?.focus();
}

const swapWith = (name) => backToBoard(() => swap(seat(), { name, at: live.selected.target }));
const justMove = () => backToBoard(() => move(seat(), live.selected.target));

function answer({ name, target, move: found }) {
  if (!found) return h("p.quiet", {}, t("Trying the ways…"));
  if (found.error) return alertBox(found.error);
  const { partner, after, complete } = found;
  const team = places()[target];
  const changes = changesBetween(live.board?.judged, after);
  const partners = [["", t("Swap with…")], ...team.members.map((member) => [member, member])];
  return h("div.stack.answer", { id: "why-not" },
    h("strong", {}, partner ? t("The best way is a swap with {name}.", { name: partner }) : t("The best way is to move {name} to {team}.", { name, team: titleOf(team) })),
    isLeftOut(name) && h("small", {}, t("This takes {name} back in.", { name })),
    !complete && h("small", {}, t("The team is so large that not every swap was tried.")),
    changes && changeList(changes),
    h("div.row", {},
      button("do-it", t("Do it"), () => (live.selected.move.partner ? swapWith(live.selected.move.partner) : justMove()), "primary.small"),
      partner && button("just-move", t("Move without a swap"), justMove, "small")),
    team.members.length > 0 && select("swap-with", partners, "", (other) => other && swapWith(other), { "aria-label": t("Swap with…") }));
}

export function personPanel() {
  if (!live.selected) return null;
  const { name, target, facts = [] } = live.selected;
  const { at } = seat();
  const elsewhere = [...places().entries()].filter(([, team]) => !team.members.includes(name))
    .map(([index, team]) => [String(index), team.members.length ? titleOf(team) : t("{project} (no team yet)", { project: team.name })]);
  const setTarget = (value) => inquire(live.selected.target = value === "" ? null : Number(value));
  const unmetWishes = (live.board?.judged?.unmet_wishes ?? []).filter(([who]) => who === name).map(([, , text]) => text);
  const close = () => backToBoard(() => choose(null));
  return h("section.card.person", { "aria-label": name, onkeydown: (event) => event.key === "Escape" && close() },
    h("div.row.spread.tight", {}, h("h2", {}, name), button("close-person", "×", close, "small.plain", { "aria-label": t("Close") })),
    bullets(unmetWishes, "quiet"),
    whyNot(name),
    h("div.row", {},
      at !== null && button("pin", t("Pin"), () => togglePin(name), "small", { "aria-pressed": state.pinned.includes(name), title: t("“Solve again” does not move someone who is pinned.") }),
      at !== null && state.job !== "split" && button("take-off", t("Take off the team"), () => move(seat(), null), "small"),
      isLeftOut(name) ? button("leave-out", t("Take back in"), () => takeBack(name), "small") : button("leave-out", t("Leave out"), () => leaveOut(name), "small")),
    state.job !== "form" && elsewhere.length > 0 &&
      field(t("Why not there? Move to…"), select("move-to", [["", t("Choose a team")], ...elsewhere], String(target ?? ""), setTarget)),
    places()[target] && answer(live.selected),
    facts.length > 0 && folding("facts", t("Their answers"), () => h("dl", {}, facts.map(([title, text]) => [h("dt", {}, title), h("dd", {}, text)]))));
}
