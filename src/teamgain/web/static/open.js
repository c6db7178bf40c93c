// Opening what the user brings: a roster, a newer one, a project file, a table of projects, an example.

import { ask, request, trying, upload } from "./api.js";
import { blank, change, files, page, state, t } from "./state.js";

const isProject = async (file) =>
  file.name.endsWith(".teamgain") || /^[^{]{0,8}\{\s*"teamgain"\s*:\s*"project"/.test(await file.slice(0, 100).text());

async function openProject(file) {
  const { work, files: held } = await ask("project/open", await file.arrayBuffer(), { name: file.name });
  for (const [id, name, base64] of held) {
    files.set(id, { name, data: Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)).buffer });
  }
  Object.assign(page, { step: work.teams.length ? "adjust" : "ask", running: null });
  change((s) => Object.assign(s, blank(), work));
}

// The rules and teams stay. Once the roster is read, they are carried over to it.
async function openRoster(file, choices = {}) {
  const roster = await upload(file);
  Object.assign(page, { step: "read", running: null });
  change((s) => Object.assign(s, s.basis ? { news: [] } : { read: {} }, choices, { roster }));
}

export const openFile = trying("action", async (file) => (await isProject(file) ? openProject(file) : openRoster(file)));
export const openText = (text) => openFile(new File([text], t("Pasted cells")));

export async function tasksIn(id) {
  const tasks = await ask(`files/${id}/tasks`);
  return tasks.map((task) => ({ ...task, size: task.size && `${task.size[0]}-${task.size[1] ?? ""}` }));
}

const example = async (name, title) => new File([await (await request(`examples/${name}`)).blob()], title ?? name);

export const openClass = trying("action", async () => {
  const rules = { ...state.rules, projects: await upload(await example("example-projects", t("Made-up projects"))) };
  await openRoster(await example("example-class", t("Made-up class")), { rules });
});

export const openCompany = trying("action", async () => {
  const tasks = await tasksIn(await upload(await example("example-tasks")));
  const rules = { size: "4-6", need: ["SQL", "React"] };
  await openRoster(await example("example", t("Made-up company")), { job: "form", rules, tasks });
});
