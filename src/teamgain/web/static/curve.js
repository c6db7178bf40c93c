// The gain of the best team of each size. Each point is a button that picks its size.

import { ask } from "./api.js";
import { button, h, refresh } from "./dom.js";
import { outcomeOf, solve, stop } from "./solve.js";
import { change, live, number, page, rulesFor, state, t } from "./state.js";

const SVG = "http://www.w3.org/2000/svg";
const [SIZES, SECONDS] = [12, 5];

async function fetchCurve() {
  const [earlier, curve] = [live.curve, live.curve = { of: state.search + page.lang }];
  await stop(earlier?.running);
  const most = Math.max(SIZES, state.teams[0].members.length + 2);
  const rules = { ...rulesFor("tradeoff"), size: `${most - SIZES + 1}-${most}`, time_limit: SECONDS };
  curve.running = (await ask("jobs", { kind: "tradeoff", roster: state.roster, read: state.read, rules, lang: page.lang })).id;
  Object.assign(curve, await outcomeOf(curve.running, () => live.curve === curve), { running: null });
  refresh();
}

// The curve is an extra: if it fails, the team is shown without it.
document.addEventListener("judged", () => {
  if (state.job === "form" && live.board.judged?.detail && live.curve?.of !== state.search + page.lang) fetchCurve().catch(() => {});
});

export function curveCard() {
  const sizes = live.curve?.sizes ?? [];
  if (sizes.length < 2) return null;
  const scale = (values) => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return (value) => (100 * (value - low)) / (high - low || 1);
  };
  const [across, up] = [scale(sizes.map((each) => each.size)), scale(sizes.map((each) => each.gain))];
  const [picture, line] = ["svg", "polyline"].map((name) => document.createElementNS(SVG, name));
  picture.setAttribute("viewBox", "0 0 100 100");
  picture.setAttribute("preserveAspectRatio", "none");
  picture.setAttribute("aria-hidden", true);
  line.setAttribute("points", sizes.map(({ size, gain }) => `${across(size)},${100 - up(gain)}`).join(" "));
  picture.append(line);
  const points = sizes.map(({ size, gain, wins }) => {
    const label = t("{size} people gain {gain}", { size, gain: number(gain) }) + (wins ? ` (λ ${wins})` : "");
    const pick = () => {
      change((s) => (s.rules.size = `${size}-${size}`), true);
      solve(true);
    };
    const chosen = size === state.teams[0].members.length;
    const parts = [
      h("small", { "aria-hidden": true }, number(gain)),
      button(`size-${size}`, size, pick, "", { title: label, "aria-label": label, "aria-pressed": chosen }),
    ];
    for (const part of parts) Object.assign(part.style, { left: `${across(size)}%`, top: `${100 - up(gain)}%` });
    return parts;
  });
  return h("section.card", {},
    h("div", {}, h("h2", {}, t("Would another size be better?")),
      h("p.quiet", {}, t("Each circle is a team size, with the gain of its best team above it. Click one to use that size."))),
    h("div.curve", {}, picture, points));
}
