// Questions about how a file was read. Each answer is a button that applies the flags which the command would print.

import { ask, trying } from "./api.js";
import { button, h } from "./dom.js";
import { quoted } from "./offers.js";
import { change, state, t } from "./state.js";

const answer = trying("action", async (flags) => {
  const { read, rules } = await ask("answer", { read: state.read, rules: state.rules, flags });
  change((s) => Object.assign(s, { read, rules }));
});

// A warning that puts a question is left to its buttons.
export const unasked = ({ warnings = [], doubts: all = [] }) => warnings.filter((warning) => !all.some(({ question }) => warning.includes(question)));

export const doubts = (id, all = []) => all.map(({ question, columns, answers }, at) =>
  h("div.doubt.stack", { role: "group", "aria-labelledby": `${id}-${at}` },
    h("strong", { id: `${id}-${at}` }, question),
    columns.some((column) => !question.includes(column)) && h("small", {}, t("About {columns}", { columns: quoted(columns) })),
    h("div.row", {}, answers.map(({ label, flags }, place) => button(`${id}-${at}-${place}`, label, () => answer(flags), place ? "" : "likely")))));
