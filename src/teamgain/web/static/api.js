// Talking to the server.

import { live, page, redraw, t } from "./state.js";

const MOST_UPLOAD_MB = 30;

export async function request(path, body, query = {}) {
  const isJson = body !== undefined && !(body instanceof Blob);
  const options = body === undefined ? {} : {
    method: "POST",
    headers: { "Content-Type": isJson ? "application/json" : "application/octet-stream" },
    body: isJson ? JSON.stringify(body) : body,
  };
  const search = new URLSearchParams({ lang: page.lang, ...query });
  const response = await fetch(`api/${path}?${search}`, options).catch(() => {
    throw new Error(t("teamgain does not answer. Start it again with “teamgain serve”."));
  });
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({}));
  throw new Error(answer.error ?? t("Something went wrong ({kind}).", { kind: response.status }));
}

export const ask = async (...args) => (await request(...args)).json();

export async function upload(file) {
  if (file.size > MOST_UPLOAD_MB * 1e6) {
    throw new Error(t("The page takes up to {size} MB. For more, use the command line.", { size: MOST_UPLOAD_MB }));
  }
  return { ...(await ask("files", file, { name: file.name })), name: file.name };
}

// Wrap an action, so that its failure is shown in one part of the page.
export const trying = (part, action) => async (...args) => {
  try {
    delete live.errors[part];
    await action(...args);
  } catch (error) {
    live.errors[part] = error.message;
    redraw();
  }
};
