// Putting the words of a scale in order.

import { orderedList } from "./controls.js";
import { button, card, fill, folding, h } from "./dom.js";
import { quoted } from "./offers.js";
import { change, folded, label, listIn, t } from "./state.js";

const wordsOf = (scale) => scale.split(/[<=]/).filter(Boolean);
const shared = (some, others) => some.filter((word) => others.map(folded).includes(folded(word))).length;

// A column that has only some answers of another is on that one's scale.
function scalesIn(columns) {
  const scales = [];
  const worded = columns.filter(({ answers, role, sure }) => (role !== "other" || !sure) && answers.length > 1 && answers.some(isNaN));
  for (const { header, answers, steps, sure } of worded.sort((a, b) => b.answers.length - a.answers.length)) {
    let scale = scales.find((each) => shared(answers, each.answers) === answers.length);
    if (!scale) scales.push(scale = { headers: [], answers, steps, sure });
    scale.headers.push(header);
    scale.sure &&= sure;
  }
  return scales;
}

const written = (order, tied, signs = ["=", "<"]) => order.map((word, at) => (at === 0 ? "" : signs[tied.has(word) ? 0 : 1]) + word).join("");

function editor({ headers, answers, steps, sure }, at) {
  const tied = new Set(answers.filter((_, place) => steps[place] != null && steps[place] === steps[place - 1]));
  const sameLevel = (word, place) => place > 0 && h("label.row.tight.quiet", {},
    h("input", { type: "checkbox", checked: tied.has(word), onchange: () => tied.delete(word) || tied.add(word) }), t("same as above"));
  const list = h("div");
  let order;
  const arrange = (words) => fill(list, orderedList(`scale-${at}`, (order = words).map((word) => [word, word]), arrange, sameLevel));
  arrange(answers);
  const lowest = h("input", { id: `scale-${at}-none`, type: "checkbox", checked: !steps[0] });
  const use = () => change(({ read }) => {
    const others = listIn(read.scale).filter((scale) => 2 * shared(answers, wordsOf(scale)) <= answers.length);
    read.scale = [...others, (lowest.checked ? "" : "<") + written(order, tied)];
  });
  const controls = () => h("div.stack.scale", {},
    h("p.quiet", {}, t("Lowest first, for {columns}", { columns: quoted(headers) })), list,
    h("label.row.tight", {}, lowest, t("The first answer means “no skill”")),
    h("div.row", {}, button(`scale-${at}-use`, t("Use this order"), use, sure ? "" : "primary")));
  const outline = written(answers, tied, [" = ", " < "]);
  return sure ? folding(`scale-${at}`, outline.length > 90 ? `${outline.slice(0, 89)}…` : outline, controls) : controls();
}

// Return a card for the scales that are in doubt, and one for the others.
export function scaleEditors(columns) {
  const scales = [...scalesIn(columns).entries()];
  return [false, true].map((sure) => {
    const own = scales.filter(([, scale]) => scale.sure === sure);
    const title = [label("scale"), !sure && h("span.badge", {}, t("please check"))];
    return own.length > 0 && card(title, own.map(([at, scale]) => editor(scale, at)));
  });
}
