// Calls to the API, and small helpers for the page.
export const csrfToken = document.querySelector("[name=csrf-token]").content;

export async function call(method, url, body) {
  const isJson = body !== undefined && !(body instanceof FormData);
  const headers = { "X-CSRF-Token": csrfToken, ...(isJson ? { "Content-Type": "application/json" } : {}) };
  const reply = await fetch(url, { method, headers, body: isJson ? JSON.stringify(body) : body }).catch(() => {
    throw new Error("Hullwatch cannot be reached. Check the connection, and try again.");
  });
  return answer(reply.status, await reply.text());
}

// fetch cannot say how much of a body it has sent.
export function upload(files, onProgress = () => {}) {
  const body = new FormData();
  for (const file of files) body.append("files", file, file.name);
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", "/api/v1/uploads");
    request.setRequestHeader("X-CSRF-Token", csrfToken);
    request.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    request.onload = () => resolve(request);
    request.onerror = () => reject(new Error("The upload broke off. A folder must be sent as a zip."));
    request.send(body);
  }).then((request) => answer(request.status, request.responseText));
}

function answer(status, text) {
  let value = null;
  try {
    value = JSON.parse(text);
  } catch {
    // An empty reply, or a proxy's error page.
  }
  if (status < 400) return value;
  const words = status === 401 && csrfToken ? "You are signed out. Sign in again in another tab, then reload." : value?.detail;
  throw new Error(words ?? `Hullwatch answered ${status}. Its log has the cause.`);
}

// Children that are strings become text, never markup.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const pause = (seconds) => new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
