// The user's work, with undo. It has the shape of a project file: options go by the library's names.

const MOST_UNDO = 40;

// `parked` has the teams and seats of the other jobs, until the user goes back to them.
export const blankChoices = () => ({
  job: "split", rules: { size: "4-5" }, tasks: [], teams: [], pinned: [], unsettled: [], search: null, parked: {},
  handout: { show: [], id_column: null, course: null },
});

// `basis` is the reading that the names in the rules and teams come from, and `news` what differed in a newer one.
export const blank = () => ({ roster: null, read: {}, basis: null, news: [], ...blankChoices() });

export const state = blank();
export const history = [];
// What Undo does not take back. `running` is the search that is under way.
export const page = { lang: navigator.language.startsWith("zh") ? "zh" : "en", step: "read", running: null };
// Every file that was chosen, by the server's id for it.
export const files = new Map();
// What the server said about the work. It is fetched again after a reload.
export const live = { words: {}, options: [], roster: null, board: null, errors: {} };

let listener = () => {};
export const onChange = (callback) => (listener = callback);
// Typing is `quiet`: drawing its field again would move the caret.
export const changed = (quiet = false) => listener(quiet);

// Make a change that Undo takes back. Teams are replaced and never altered, so snapshots share them.
export function change(edit, quiet = false) {
  history.push({ ...structuredClone({ ...state, teams: [] }), teams: state.teams });
  history.splice(0, history.length - MOST_UNDO);
  live.errors = {};
  live.deed = null;
  edit(state);
  changed(quiet);
}

export function undo() {
  if (!history.length || page.running) return;
  Object.assign(state, history.pop());
  live.errors = {};
  live.deed = t("The last step was undone.");
  changed();
}

export const switchTo = (job) => change((s) => {
  const { teams, pinned, unsettled, search, rules } = s;
  const { [job]: { pin, ...own } = {}, ...others } = { ...s.parked, [s.job]: { teams, pinned, unsettled, search, pin: rules.pin } };
  Object.assign(s, { job, teams: [], pinned: [], unsettled: [], search: null }, own);
  rules.pin = pin;
  if (!pin) delete rules.pin;
  s.parked = others;
});

export function go(step) {
  page.step = step;
  live.errors = {};
  changed();
}

export const option = (name) => live.options.find((each) => each.name === name);
export const label = (name) => option(name).label;
export const applies = (name, job = state.job) => Boolean(option(name)?.jobs.includes(job));
export const listIn = (value) => [].concat(value ?? []);
export const without = (items, item) => items.filter((other) => other !== item);

// The rules that a job has, without those that are still being typed.
export function rulesFor(job) {
  const rules = Object.fromEntries(Object.entries(state.rules).filter(([name]) => applies(name, job)));
  for (const name of ["together", "apart"]) rules[name] &&= listIn(rules[name]).filter((group) => group.length > 1);
  for (const name of ["weights", "budget", "pin", "never_alone"]) {
    rules[name] &&= Object.fromEntries(Object.entries(rules[name]).filter(([, value]) => value !== ""));
  }
  if (!rules.free?.length && !rules.busy?.length) rules.meet = rules.timezone = undefined;
  if (!state.tasks.length) rules.choices = rules.worst_choice = undefined;
  return rules;
}

export function work() {
  const { job, roster, read, tasks, teams, pinned, unsettled, handout, search } = state;
  return { job, roster, read, rules: rulesFor(job), tasks: job === "form" ? [] : tasks, teams, pinned, unsettled, handout, search };
}

export function filesIn({ roster, read, rules, basis }) {
  const named = (options) => Object.entries(options).filter(([name]) => option(name)?.file).flatMap(([, ids]) => ids);
  return [roster, basis?.roster, ...[read, rules, basis?.read ?? {}].flatMap(named)].filter((id) => files.has(id));
}

export function t(text, values = {}) {
  return (live.words[text] ?? text).replace(/\{(\w+)\}/g, (_, key) => values[key]);
}

export const number = (value) => value.toLocaleString("en", { maximumFractionDigits: 2 });
export const tn = (one, many, count, values) => t(count === 1 ? one : many, { count: number(count), ...values });
export const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim();

export function listing(items, most = 8) {
  const shown = items.slice(0, most).join(page.lang === "zh" ? "、" : ", ");
  return items.length > most ? t("{items} and {count} more", { items: shown, count: items.length - most }) : shown;
}
