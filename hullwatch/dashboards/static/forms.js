// Sends each form to the API as JSON, under the name that the user gave.
const by = document.getElementById("by");
const problem = document.getElementById("problem");
by.value = localStorage.getItem("by") ?? "";

function fieldsOf(form) {
  const values = [...form.elements]
    .filter((field) => field.name)
    .map((field) => [field.name, field.multiple ? [...field.selectedOptions].map((each) => each.value) : field.value]);
  return Object.fromEntries(values.filter(([, value]) => value.length));
}

async function send(address, request) {
  const url = new URL(address, location);
  url.searchParams.set("by", by.value);
  const reply = await fetch(url, request);
  const body = await reply.json();
  if (reply.ok) return body;
  const faults = Array.isArray(body.detail) ? body.detail.map((each) => `${each.loc.at(-1)}: ${each.msg}`) : [body.detail];
  throw new Error(faults.join(" "));
}

async function submit(event) {
  event.preventDefault();
  const form = event.target;
  localStorage.setItem("by", by.value);
  const request = { method: form.dataset.method ?? "POST", headers: { "Content-Type": "application/json" } };
  try {
    // If only the photos were refused, the record is stored already, and must not be stored twice.
    form.dataset.saved ||= (await send(form.action, { ...request, body: JSON.stringify(fieldsOf(form)) })).id ?? "";
    const photos = new FormData();
    for (const file of form.querySelector("[type=file]")?.files ?? []) photos.append("files", file);
    if (photos.has("files")) await send(`/api/v1/records/${form.dataset.saved}/photos`, { method: "POST", body: photos });
    location.reload();
  } catch (error) {
    problem.textContent = error.message;
    problem.scrollIntoView({ block: "center" });
  }
}

document.addEventListener("submit", submit);
