// Putting the words of a scale in order.

import { orderedList } from "./controls.js";
import { button, card, fill, h } from "./dom.js";
import { change, folded, label, listIn, listing, state, t } from "./state.js";

const MOST_ANSWERS = 15;
const wordsOf = (scale) => scale.split(/[<=]/).filter(Boolean);
const overlap = (some, others) => some.some((word) => others.map(folded).includes(folded(word)));

// Columns that share an answer share a scale, though each may lack some of its steps.
function scalesIn(columns) {
  const scales = [];
  const worded = columns.filter(({ answers, role, sure }) => (role !== "other" || !sure) && answers.some(isNaN));
  for (const { header, answers, sure } of worded.sort((a, b) => b.answers.length - a.answers.length)) {
    let scale = scales.find((each) => overlap(each.answers, answers));
    if (!scale) scales.push(scale = { headers: [], answers: [], sure: true });
    scale.headers.push(header);
    scale.sure &&= sure;
    answers.forEach((answer, at) => {
      if (!scale.answers.includes(answer)) scale.answers.splice(scale.answers.indexOf(answers[at - 1]) + 1, 0, answer);
    });
  }
  return scales.filter(({ answers }) => answers.length > 1 && answers.length <= MOST_ANSWERS);
}

function editor({ headers, answers }, at) {
  const own = listIn(state.read.scale).find((scale) => overlap(wordsOf(scale), answers)) ?? "";
  const level = new Set(own.split("<").flatMap((step) => step.split("=").slice(1)));
  let order = [...new Set([...wordsOf(own), ...answers])];
  const sameLevel = (word, place) => place > 0 && h("label.row.tight.quiet", {},
    h("input", { type: "checkbox", checked: level.has(word), onchange: () => level.delete(word) || level.add(word) }), t("same as above"));
  const list = h("div");
  const draw = () => fill(list, orderedList(`scale-${at}`, order.map((word) => [word, word]), (moved) => {
    order = moved;
    draw();
  }, sameLevel));
  draw();
  const lowest = h("input", { id: `scale-${at}-none`, type: "checkbox", checked: !own.startsWith("<") });
  const use = () => change(({ read }) => {
    const text = order.map((word, place) => (place === 0 ? "" : level.has(word) ? "=" : "<") + word).join("");
    read.scale = [...listIn(read.scale).filter((scale) => scale !== own), (lowest.checked ? "" : "<") + text];
  });
  return h("div.boxed.stack.scale", {},
    h("p.quiet", {}, t("Lowest first, for {columns}", { columns: listing(headers, 3) })), list,
    h("label.row.tight", {}, lowest, t("The first answer means “no skill”")),
    h("div.row", {}, button(`scale-${at}-use`, t("Use this order"), use)));
}

// Return a card for the scales that are in doubt, and one for the others.
export function scaleEditors(columns) {
  const scales = [...scalesIn(columns).entries()];
  return [false, true].map((sure) => {
    const own = scales.filter(([, scale]) => scale.sure === sure);
    const title = [label("scale"), !sure && h("span.badge", {}, t("please check"))];
    return own.length > 0 && card(title, h("div.row.top", {}, own.map(([at, scale]) => editor(scale, at))));
  });
}
