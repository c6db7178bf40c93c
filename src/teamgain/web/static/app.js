// Keep the page, and what the server has said, in step with the state.

import { ask, trying } from "./api.js";
import { curveCard } from "./curve.js";
import { button, fill } from "./dom.js";
import { resultsStep, showProgress, staleNotice } from "./results.js";
import { openFile, openText, rosterStep } from "./roster.js";
import { settingsStep } from "./settings.js";
import { startCurve } from "./solve.js";
import { canUndo, live, number, onChange, page, startOver, state, store, t, undo } from "./state.js";

const part = (id) => document.getElementById(id);
// What was last asked for. An answer to anything else comes too late, and is dropped.
const asked = { roster: null, job: null };
let goToResults = false;

function drawTools() {
  const other = page.lang === "en" ? ["zh", "中文"] : ["en", "English"];
  fill(part("tools"),
    (state.file || canUndo()) && button("undo", t("Undo"), undo, "", { disabled: !canUndo() }),
    state.file && button("start-over", t("Start over"), startOver),
    button("language", other[1], () => setLanguage(other[0]), "", { lang: other[0] }));
}

function drawResults() {
  if (!part("results").hidden) fill(part("results"), resultsStep());
  if (goToResults && part("results-title")) {
    part("results-title").focus({ preventScroll: true });
    const { top } = part("results").getBoundingClientRect();
    if (top < 0 || top > innerHeight / 2) part("results").scrollIntoView();
    goToResults = Boolean(live.progress);
  }
}

function draw() {
  const ready = Boolean(state.file && live.roster?.people);
  drawTools();
  fill(part("roster"), rosterStep());
  part("settings").hidden = part("results").hidden = !ready;
  if (ready) fill(part("settings"), settingsStep());
  drawResults();
}

const fetchRoster = trying("roster", async (body, key) => {
  if (JSON.parse(asked.roster)?.roster !== body?.roster) live.roster = null;
  asked.roster = key;
  const roster = body && await ask("inspect", body);
  if (key !== asked.roster) return;
  live.roster = roster;
  draw();
});

async function viewOf(id, wanted, onprogress = () => {}) {
  while (wanted()) {
    const job = await ask(`jobs/${id}`);
    if (!wanted()) break;
    if (job.state === "failed") throw new Error(job.error);
    if (job.state === "done") return ask(`jobs/${id}/view`);
    onprogress(job.progress ?? {});
  }
  return null;
}

async function fetchResult() {
  const key = state.job && state.job + page.lang;
  if (key === asked.job) return;
  asked.job = key;
  const wanted = () => key === asked.job;
  const found = { result: null, error: undefined };
  try {
    found.result = key && await viewOf(state.job, wanted, (progress) => {
      const first = !live.progress;
      live.progress = progress;
      if (first) drawResults();
      showProgress();
    });
  } catch (error) {
    found.error = error.message;
  }
  if (!wanted()) return;
  Object.assign(live, { result: found.result, progress: null, curve: null });
  live.errors.results = found.error;
  drawResults();
  if (!live.result) return;
  part("announcer").textContent = `${t("Score")} ${number(live.result.score)}, ${live.result.verdict}`;
  // The curve is an extra: if it fails, the team is shown without it.
  if (!live.result.several) fetchCurve(wanted).catch(() => {});
}

async function fetchCurve(wanted) {
  const id = state.curveJob ?? await startCurve();
  if (!wanted()) return;
  state.curveJob = id;
  store();
  const curve = await viewOf(id, wanted);
  if (!wanted()) return;
  live.curve = curve;
  if (part("curve")) fill(part("curve"), curveCard());
}

function update(quiet) {
  if (quiet) {
    // A field has just lost the focus, perhaps to a click that must still find its button.
    part("undo").disabled = false;
    if (part("stale") && !part("solve-again")) fill(part("stale"), staleNotice());
    return;
  }
  if (!state.job) live.result = null;
  const reading = state.file && { roster: state.file.id, read: state.read, lang: page.lang };
  if (asked.roster !== JSON.stringify(reading)) fetchRoster(reading, JSON.stringify(reading));
  fetchResult();
  draw();
}

async function setLanguage(lang) {
  live.words = await ask(`words/${lang}`).catch(() => ({}));
  page.lang = document.documentElement.lang = lang;
  store();
  update(false);
}

const isTyping = (event) => event.target.matches?.("input, textarea");
document.addEventListener("solving", () => {
  goToResults = true;
  fetchResult();
  fill(part("settings"), settingsStep());
});
document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  openFile(event.dataTransfer.files[0]);
});
document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (!state.file && !isTyping(event) && text.trim()) openText(text);
});
document.addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && event.key === "z" && !isTyping(event)) undo();
});
onChange(update);
setLanguage(page.lang);
