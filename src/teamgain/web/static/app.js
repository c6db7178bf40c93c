// The frame: the four steps, the tools, and what is drawn when.

import { adjustStep } from "./adjust.js";
import { ask, download, resendFiles, trying } from "./api.js";
import { askStep } from "./ask.js";
import { alertBox, button, fill, h, refresh, region } from "./dom.js";
import { handoutStep } from "./handout.js";
import { openFile, openText } from "./open.js";
import { readStep } from "./read.js";
import { followSearch, stop } from "./solve.js";
import { blank, changed, go, history, live, onChange, page, state, t, undo, work } from "./state.js";
import { onOtherTab, restore, store } from "./storage.js";
import { isRead, sync } from "./sync.js";

const part = (id) => document.getElementById(id);
const STEPS = {
  read: { title: () => t("Read"), draw: readStep, isOpen: () => true },
  ask: { title: () => t("Ask"), draw: askStep, isOpen: isRead },
  adjust: { title: () => t("Adjust"), draw: adjustStep, isOpen: () => isRead() && (state.teams.length > 0 || Boolean(page.running)) },
  handout: { title: () => t("Hand out"), draw: handoutStep, isOpen: () => isRead() && state.teams.length > 0 && !page.running },
};
const shownStep = () => [page.step, "ask", "read"].find((step) => STEPS[step].isOpen());

// Only a reload is sure to leave no name in any corner of the page.
async function startOver() {
  if (!confirm(t("Clear the roster, the rules and the teams from this browser? This cannot be undone."))) return;
  await stop(page.running?.id);
  Object.assign(page, { step: "read", running: null, compared: null });
  Object.assign(state, blank());
  await store(refresh);
  location.reload();
}

const saveProject = trying("action", () => download("project", work()));

const steps = () => state.roster && Object.entries(STEPS).map(([step, { title, isOpen }], at) =>
  button(`step-${step}`, [h("span.number", { "aria-hidden": true }, at + 1), title()], () => go(step), "",
    { disabled: !isOpen(), "aria-current": step === shownStep() && "step" }));

function tools() {
  const other = page.lang === "en" ? ["zh", "中文"] : ["en", "English"];
  return [
    (state.roster || history.length > 0) && button("undo", t("Undo"), undo, "small", { disabled: !history.length || Boolean(page.running) }),
    state.roster && button("save", t("Save project"), saveProject, "small", { disabled: !isRead() }),
    state.roster && button("start-over", t("Clear all"), startOver, "small"),
    button("language", other[1], () => setLanguage(page.lang === "en" ? "zh" : "en"), "small", { lang: other[0] }),
  ];
}

const troubles = () => [
  alertBox(live.errors.action ?? live.errors.sync),
  live.unsaved && state.roster && h("p.note", {}, t("This browser cannot keep your work. Save the project before you close the tab.")),
];

function draw() {
  const [main, step] = [part("main"), shownStep()];
  const isAnother = main.className !== step;
  main.className = step;
  main.setAttribute("aria-label", STEPS[step].title());
  fill(main, region("div.stack", "troubles", troubles), STEPS[step].draw());
  if (!isAnother) return;
  scrollTo(0, 0);
  main.focus({ preventScroll: true });
}

function update(quiet) {
  sync();
  if (!quiet) draw();
  refresh();
  followSearch();
}

async function loadWords() {
  const [words, declared] = await Promise.all([ask(`words/${page.lang}`), ask("options")]);
  Object.assign(live, { words }, declared);
  document.documentElement.lang = page.lang;
}

const setLanguage = trying("action", async (lang) => {
  page.lang = lang;
  await loadWords();
  live.lastAction = null;
  changed();
});

const isTyping = (event) => event.target.matches?.("textarea, input:not([type=checkbox])");
document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  openFile(event.dataTransfer.files[0]);
});
document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!state.roster && !isTyping(event) && text.trim()) openText(text);
});
document.addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && event.key === "z" && !isTyping(event)) undo();
});

// Only a tab in which the user has acted writes, or two tabs would answer each other for ever.
let isLeading = false;
for (const kind of ["click", "change", "keydown", "drop", "paste"]) document.addEventListener(kind, () => (isLeading = true), true);
onChange((quiet) => {
  if (isLeading) store(refresh);
  update(quiet);
});
onOtherTab(async () => {
  isLeading = false;
  const [lang, hadRoster] = [page.lang, Boolean(state.roster)];
  await restore();
  if (hadRoster && !state.roster) return location.reload();
  if (lang !== page.lang) await loadWords();
  update(false);
});

await restore();
await loadWords();
await resendFiles();
isLeading = Boolean(page.running);
fill(part("top"),
  h("h1", {}, h("img", { src: "icon.svg", alt: "", width: 26, height: 26 }), "teamgain"),
  region("nav", "steps", steps), region("div.row", "tools", tools));
update(false);
