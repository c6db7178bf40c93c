// The user's choices, with undo. They are kept for the life of the tab, so a reload loses nothing.

const KEY = "teamgain-1";
const MOST_UNDO = 40;

export const blankChoices = () => ({
  mode: "form", needs: [], least: "4", most: "6", splitLeast: "4", splitMost: "5", teams: "",
  lam: "1", seconds: "10", include: [], exclude: [], together: [], apart: [], weights: [],
  onlyNeeded: false, budgetColumn: "", budgetLimit: "", ties: null,
  fair: false, spread: [], same: [], aloneColumn: "", aloneValue: "", keep: null, avoid: null,
  tasks: [], maxTeams: "1", pins: [], pinnedTeams: null,
  job: null, curveJob: null, solvedWith: null, scoreBefore: null,
});

const blank = () => ({ file: null, read: {}, ...blankChoices() });

function restored() {
  try {
    return JSON.parse(sessionStorage.getItem(KEY)) ?? {};
  } catch {
    return {};
  }
}

const saved = restored();
const history = saved.history ?? [];
export const state = { ...blank(), ...saved.state };
export const page = { lang: saved.lang ?? (navigator.language.startsWith("zh") ? "zh" : "en") };

// What the server said about the choices. It is fetched again after a reload or an undo.
export const live = { words: {}, roster: null, result: null, curve: null, progress: null, errors: {} };

let listener = () => {};
export const onChange = (callback) => (listener = callback);
export const canUndo = () => history.length > 0;

export function store() {
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ state, history, lang: page.lang }));
  } catch {
    // Storage is full or forbidden. The page works on without it.
  }
}

// Make a change that Undo takes back. Typing is `quiet`: drawing again would move the caret.
export function change(edit, quiet = false) {
  history.push(JSON.stringify(state));
  history.splice(0, history.length - MOST_UNDO);
  edit(state);
  store();
  listener(quiet);
}

export function undo() {
  if (!canUndo()) return;
  Object.assign(state, JSON.parse(history.pop()));
  live.errors = {};
  store();
  listener(false);
}

export const startOver = () => change((s) => Object.assign(s, blank()));
export const redraw = () => listener(false);

export function t(text, values = {}) {
  return (live.words[text] ?? text).replace(/\{(\w+)\}/g, (_, key) => values[key]);
}

export const number = (value) => value.toLocaleString("en", { maximumFractionDigits: 2 });
