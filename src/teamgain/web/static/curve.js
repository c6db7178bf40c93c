// The score of the best team of each size. Each point is a button that picks its size.

import { ask } from "./api.js";
import { button, h, refresh } from "./dom.js";
import { outcomeOf, solve, stop } from "./solve.js";
import { change, listIn, live, number, page, rulesFor, state, t } from "./state.js";

const SVG = "http://www.w3.org/2000/svg";
const [SIZES, SECONDS] = [12, 5];

const subject = () => JSON.stringify([state.search, page.lang, state.pinned, state.rules.exclude]);

async function fetchCurve() {
  const [earlier, curve] = [live.curve, live.curve = { of: subject() }];
  await stop(earlier?.running);
  const most = Math.max(SIZES, state.teams[0].members.length + 2);
  // A click on a size keeps the pins, so the curve must too.
  const include = [...new Set([...listIn(state.rules.include), ...state.pinned])];
  const rules = { ...rulesFor("tradeoff"), include, size: `${most - SIZES + 1}-${most}`, time_limit: SECONDS };
  curve.running = (await ask("jobs", { kind: "tradeoff", roster: state.roster, read: state.read, rules, lang: page.lang })).id;
  Object.assign(curve, await outcomeOf(curve.running, () => live.curve === curve), { running: null });
  refresh();
}

// The curve is an extra: if it fails, the team is shown without it.
document.addEventListener("judged", () => {
  if (state.job === "form" && live.board.judged?.detail && live.curve?.of !== subject()) fetchCurve().catch(() => {});
});

export function curveCard() {
  const sizes = live.curve?.sizes ?? [];
  if (sizes.length < 2) return null;
  const scale = (values) => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return (value) => (100 * (value - low)) / (high - low || 1);
  };
  const [across, up] = [scale(sizes.map((each) => each.size)), scale(sizes.map((each) => each.score))];
  const [picture, line] = ["svg", "polyline"].map((name) => document.createElementNS(SVG, name));
  picture.setAttribute("viewBox", "0 0 100 100");
  picture.setAttribute("preserveAspectRatio", "none");
  picture.setAttribute("aria-hidden", true);
  line.setAttribute("points", sizes.map(({ size, score }) => `${across(size)},${100 - up(score)}`).join(" "));
  picture.append(line);
  const points = sizes.map(({ size, score, gain, wins }) => {
    const label = t("{size} people score {score}, and gain {gain}", { size, score: number(score), gain: number(gain) }) + (wins ? ` (λ ${wins})` : "");
    const pick = () => {
      change((s) => (s.rules.size = `${size}-${size}`), true);
      solve(true);
    };
    const chosen = size === state.teams[0].members.length;
    const parts = [
      h("small.score-of", { "aria-hidden": true }, number(score)),
      h("small.gain-of", { "aria-hidden": true }, `(${number(gain)})`),
      button(`size-${size}`, size, pick, "", { title: label, "aria-label": label, "aria-pressed": chosen }),
    ];
    for (const part of parts) Object.assign(part.style, { left: `${across(size)}%`, top: `${100 - up(score)}%` });
    return parts;
  });
  return h("section.card", {},
    h("div", {}, h("h2", {}, t("Would another size be better?")),
      h("p.quiet", {}, t("Each circle is a team size, with the score of its best team above it, and the gain in brackets. Click one to use that size."))),
    h("div.curve", {}, picture, points));
}
