// The browser keeps the work and its files, so that a reload or a closed tab loses nothing.

import { blank, files, filesIn, history, live, page, state } from "./state.js";

const STORE = "kept";
const WORK = "work-1";
// All tabs show the one piece of work, so that none overwrites another's with something older.
const tabs = new BroadcastChannel("teamgain");
export const onOtherTab = (callback) => (tabs.onmessage = callback);

const done = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

let database = null;

export async function restore() {
  try {
    const opening = indexedDB.open("teamgain");
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    database ??= await done(opening);
    const shelf = database.transaction(STORE).objectStore(STORE);
    const [keys, values] = await Promise.all([done(shelf.getAllKeys()), done(shelf.getAll())]);
    keys.forEach((key, at) => key !== WORK && files.set(key, values[at]));
    const kept = values[keys.indexOf(WORK)];
    if (!kept) return;
    Object.assign(state, blank(), kept.state);
    Object.assign(page, kept.page);
    history.splice(0, Infinity, ...kept.history);
  } catch {
    live.unsaved = true;
  }
}

// Without a roster nothing is kept, not even for Undo: that is how a user clears a shared computer.
export async function store(onfailure) {
  if (!database) return;
  const fail = () => {
    live.unsaved = true;
    onfailure();
  };
  try {
    const kept = { state, page, history: state.roster ? history : [] };
    const used = new Set([state, ...kept.history].flatMap(filesIn));
    const writing = database.transaction(STORE, "readwrite");
    const shelf = writing.objectStore(STORE);
    shelf.put(kept, WORK);
    shelf.getAllKeys().onsuccess = ({ target: { result: keys } }) => {
      for (const key of keys) if (key !== WORK && !used.has(key)) shelf.delete(key);
      for (const id of used) if (!keys.includes(id)) shelf.put(files.get(id), id);
    };
    await new Promise((oncomplete, onabort) => Object.assign(writing, { oncomplete, onabort }));
    tabs.postMessage(null);
  } catch {
    fail();
  }
}
