// The user's work, with undo. It has the shape of a project file: options go by the library's names.

const MOST_UNDO = 40;

// `parked` has the teams and seats of the other jobs, until the user goes back to them.
export const blankChoices = () => ({
  job: "split", rules: { size: "4-5" }, tasks: [], teams: [], pinned: [], unsettled: [], search: null, parked: {},
  handout: { show: [], id_column: null, id_fields: {}, course: null, group_set: null },
});

// `basis` is the reading that the names in the rules and teams come from, and `news` what differed in a newer one.
export const blank = () => ({ roster: null, read: {}, basis: null, news: [], ...blankChoices() });

export const state = blank();
export const history = [];
// What Undo does not take back. `running` is the search that is under way, and `compared` the one for other splits.
export const page = { lang: navigator.language.startsWith("zh") ? "zh" : "en", step: "read", running: null, compared: null };
// Every file that was chosen, by the server's id for it.
export const files = new Map();
// What the server said about the work. It is fetched again after a reload.
export const live = { words: {}, options: [], groups: [], exports: [], roster: null, projects: null, board: null, errors: {} };

let listener = () => {};
export const onChange = (callback) => (listener = callback);
// Typing is `quiet`: drawing its field again would move the caret.
export const changed = (quiet = false) => listener(quiet);

// Make a change that Undo takes back. Teams are replaced and never altered, so snapshots share them.
export function change(edit, quiet = false) {
  history.push({ ...structuredClone({ ...state, teams: [] }), teams: state.teams });
  history.splice(0, history.length - MOST_UNDO);
  live.errors = {};
  live.lastAction = null;
  edit(state);
  changed(quiet);
}

export function undo() {
  if (!history.length || page.running) return;
  Object.assign(state, history.pop());
  live.errors = {};
  live.lastAction = t("The last step was undone.");
  changed();
}

export const switchTo = (job) => change((s) => {
  if (job === "staff" && projects().length) typeProjects();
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
export const label = (name) => t(option(name).label);
export const applies = (name, job = state.job) => Boolean(option(name)?.jobs.includes(job));
export const listIn = (value) => [].concat(value ?? []);
export const without = (items, item) => items.filter((other) => other !== item);

// Pairs such as "Q3=skills", which may also come as a table. The later of two counts.
export const pairsIn = (value) => (value?.constructor === Object ? Object.entries(value).map((pair) => pair.join("=")) : listIn(value));
const isAbout = (key) => (pair) => pair.startsWith(`${key}=`) && !pair.includes("=", key.length + 1);
export const paired = (value, key) => pairsIn(value).findLast(isAbout(key))?.slice(key.length + 1);
export const withPair = (value, key, to) => [...pairsIn(value).filter((pair) => !isAbout(key)(pair)), ...(to ? [`${key}=${to}`] : [])];

export const isSet = (value) => (typeof value === "object" && value ? Object.keys(value).length > 0 : Boolean(value) || value === 0);

// Those typed in or, for a split, those that the server read from a table or from people's choices.
export const projects = () => (state.tasks.length || state.job !== "split" ? state.tasks : live.projects?.found ?? []);

export function typeProjects() {
  if (!state.tasks.length) state.tasks = structuredClone(projects());
  Object.assign(state.rules, { projects: null, project_column: [] });
  return state.tasks;
}

const isGiven = (name) => isSet(state.rules[name]) || (name === "projects" && (state.tasks.length > 0 || isSet(state.rules.choices)));

// In a split, "why" is a button on each person.
export const isUsable = ({ name, requires }, job = state.job) =>
  applies(name, job) && !(job === "split" && name === "why") && (!requires.length || requires.some(isGiven));

// Leave out what is still being typed: a group of one, or an entry that needs a value.
function finished({ kind, blank: meansSomething }, value) {
  if (kind === "groups") return listIn(value).filter((group) => group.length > 1);
  const isTable = value?.constructor === Object && !meansSomething;
  return isTable ? Object.fromEntries(Object.entries(value).filter(([, each]) => each !== "")) : value;
}

export const rulesFor = (job) => Object.fromEntries(live.options
  .filter((each) => each.name in state.rules && isUsable(each, job)).map((each) => [each.name, finished(each, state.rules[each.name])]));

export function work() {
  const { job, roster, read, tasks, teams, pinned, unsettled, handout, search } = state;
  return { job, roster, read, rules: rulesFor(job), tasks: job === "form" ? [] : tasks, teams, pinned, unsettled, handout, search };
}

export function filesIn({ roster, read, rules, basis }) {
  const named = (options) => Object.entries(options).filter(([name]) => option(name)?.kind === "file").flatMap(([, ids]) => ids);
  return [roster, basis?.roster, ...[read, rules, basis?.read ?? {}].flatMap(named)].filter((id) => files.has(id));
}

const [HAN, LATIN, WIDE_MARK] = [/\p{Script=Han}/u, /[\p{Script=Latin}\d]/u, /[、。，：；？！（）“”]/];

// Chinese has a space beside a Latin word or a number, and none between its own characters or marks.
function abutted(left, right) {
  const [head, tail] = [left.trimEnd(), right.trimStart()];
  if (!head || !tail) return left + right;
  const ends = [head.at(-1), tail[0]];
  if (ends.some((end) => WIDE_MARK.test(end)) || ends.every((end) => HAN.test(end))) return head + tail;
  return ends.some((end) => HAN.test(end)) && ends.some((end) => LATIN.test(end)) ? `${head} ${tail}` : left + right;
}

const joined = (pieces) => (page.lang === "zh" ? pieces.reduce(abutted, "") : pieces.join(""));

export const t = (text, values = {}) =>
  joined((live.words[text] ?? text).split(/\{(\w+)\}/).map((piece, at) => (at % 2 ? String(values[piece]) : piece)));

// Join words or sentences, with a space where the language has one.
export const spaced = (...texts) => joined(texts.filter(Boolean).map((text, at) => (at ? ` ${text}` : text)));
export const titled = (title, text) => t("{title}: {text}", { title, text });
export const remarked = (what, remark) => t("{what} ({remark})", { what, remark });

export const number = (value) => value.toLocaleString("en", { maximumFractionDigits: 2 });
export const tn = (one, many, count, values) => t(count === 1 ? one : many, { count: number(count), ...values });
export const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim();

export function listing(items, most = 8, mark = page.lang === "zh" ? "、" : ", ") {
  const shown = items.slice(0, most).join(mark);
  return items.length > most ? t("{items} and {count} more", { items: shown, count: items.length - most }) : shown;
}
