// Talking to the server.

import { h } from "./dom.js";
import { changed, files, filesIn, live, page, state, t } from "./state.js";

const MOST_UPLOAD_MB = 30;

function send(path, body, query) {
  const isJson = !(body instanceof ArrayBuffer);
  const options = body === undefined ? {} : {
    method: "POST",
    headers: { "Content-Type": isJson ? "application/json" : "application/octet-stream" },
    body: isJson ? JSON.stringify(body) : body,
  };
  return fetch(`api/${path}?${new URLSearchParams({ lang: page.lang, ...query })}`, options).catch(() => {
    throw new Error(t("teamgain does not answer. Start it again with “teamgain serve”."));
  });
}

// A server that was restarted has forgotten the files. It gives them the same ids again.
export const resendFiles = () =>
  Promise.all([...new Set(filesIn(state))].map((id) => send("files", files.get(id).data, { name: files.get(id).name })));

export async function request(path, body, query = {}) {
  let response = await send(path, body, query);
  if (response.status === 404 && body) response = await resendFiles().then(() => send(path, body, query));
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({}));
  throw new Error(answer.error ?? t("Something went wrong ({kind}).", { kind: response.status }));
}

export const ask = async (...args) => (await request(...args)).json();

// The bytes are copied, because the file on the disk may change or go.
export async function upload(file) {
  if (file.size > MOST_UPLOAD_MB * 1e6) {
    throw new Error(t("The page takes up to {size} MB. For more, use the command line.", { size: MOST_UPLOAD_MB }));
  }
  const [name, data] = [file.name, await file.arrayBuffer()];
  const { id } = await ask("files", data, { name });
  files.set(id, { name, data });
  return id;
}

export async function download(path, body, query) {
  const response = await request(path, body, query);
  const name = response.headers.get("Content-Disposition").split('"')[1];
  const link = h("a", { href: URL.createObjectURL(await response.blob()), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// Wrap an action, so that its failure is shown in one part of the page.
export const trying = (part, action) => async (...args) => {
  try {
    delete live.errors[part];
    await action(...args);
  } catch (error) {
    live.errors[part] = error.message;
    changed(true);
  }
};
