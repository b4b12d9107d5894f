// Keeps what a tutor types until the server has stored it.
//
// A form with data-draft has a draft in localStorage: the fields that were touched, and the
// data-version that the page had. Forms are sent from here, so a failure leaves the page in place.

const DESK = new URL("../tutor", import.meta.url); // wherever the app lies
const DRAFT_DAYS = 30;
const notices = () => document.getElementById("notices");
const prefix = `tvex ${notices().dataset.book} `;
let isSending = false;
let isUnkept = false;
let saves = Promise.resolve();
let unsaved = 0;
let failures = 0;

export function notice(name, text = "", acts = {}) {
  const element = notices().content.querySelector(`[data-notice="${name}"]`).cloneNode(true);
  element.querySelector("bdi")?.append(text);
  for (const button of element.querySelectorAll("[data-act]")) {
    button.addEventListener("click", () => {
      element.remove();
      acts[button.dataset.act]();
    });
  }
  return element;
}

// Drafts

const keyOf = (form) => prefix + form.dataset.draft;

// Storage can be full or forbidden, and then only the open page holds the typing.
function stored(work) {
  try {
    return work(localStorage);
  } catch {
    return null;
  }
}
const load = (key) => stored((storage) => JSON.parse(storage.getItem(key)));
export const forget = (key) => stored((storage) => storage.removeItem(key));

function keep({ target: { form, name } }) {
  if (!form?.dataset.draft || !name) return;
  const old = load(keyOf(form));
  // A draft that is only on offer is not part of what is being typed now.
  const isInForm = old && (form.dataset.holds ?? form.dataset.version) === old.version;
  const draft = isInForm ? old : { version: form.dataset.version, fields: {} };
  draft.fields[name] = new FormData(form).getAll(name);
  Object.assign(draft, { title: document.title, page: notices().dataset.here, time: Date.now() });
  isUnkept = !stored((storage) => !storage.setItem(keyOf(form), JSON.stringify(draft)));
}

// Keeps these fields, touched or not, and returns the draft's key.
export function keepAll(form, fields) {
  for (const target of fields) keep({ target });
  isUnkept = false; // The caller holds them now.
  return keyOf(form);
}

function fill(form, draft) {
  for (const field of form.querySelectorAll("input:not([type=hidden]), textarea, select")) {
    const values = draft.fields[field.name];
    if (!values) continue;
    if (field.matches("[type=checkbox], [type=radio]")) field.checked = values.includes(field.value);
    else field.value = values[0] ?? "";
  }
}

function typedIn(draft) {
  const typed = Object.entries(draft.fields).filter(([name]) => name !== "ref");
  return typed.map(([, values]) => values.join(", ")).filter(Boolean).join(" · ");
}

export function restore(form) {
  const key = keyOf(form);
  const draft = load(key);
  if (!draft) return;
  const shown = new FormData(form);
  const isShown = ([name, values]) => String(values) === String(shown.getAll(name));
  if (Object.entries(draft.fields).every(isShown)) return forget(key);
  form.closest("details")?.setAttribute("open", "");
  const acts = {
    discard() {
      forget(key);
      form.reset();
    },
    restore() {
      fill(form, draft);
      for (const name of Object.keys(draft.fields)) keep({ target: { form, name } });
    },
  };
  const hasPlace = ([name, values]) => name in form.elements || !values.join("");
  if (draft.version === form.dataset.version && Object.entries(draft.fields).every(hasPlace)) {
    fill(form, draft);
    form.before(notice("restored", "", acts));
  } else {
    form.before(notice("outdated", typedIn(draft), acts));
  }
}

function listDrafts(list) {
  const onPage = [...document.querySelectorAll("[data-draft]")].map(keyOf);
  for (const key of stored(Object.keys) ?? []) {
    const draft = key.startsWith("tvex ") && load(key);
    if (draft && Date.now() - draft.time > DRAFT_DAYS * 24 * 3600e3) forget(key);
    else if (draft && key.startsWith(prefix) && typedIn(draft) && !onPage.includes(key)) {
      const element = notice("unsaved", typedIn(draft).slice(0, 300), { discard: () => forget(key) });
      Object.assign(element.querySelector("a"), { href: draft.page, textContent: draft.title });
      list.append(element);
    }
  }
}

// Sending

function tell(form, element) {
  for (const old of document.querySelectorAll(".error[role=alert]:not(#failures *)")) old.remove();
  form.before(element);
  element.scrollIntoView({ block: "nearest" });
}

// Returns a function that posts what the form holds now.
export function prepared(form, submitter) {
  const body = new URLSearchParams(new FormData(form, submitter));
  return () => fetch(form.getAttribute("action"), { method: "POST", body, headers: { "x-desk-script": "1" } });
}

// Runs saves one after the other while the tutor goes on. Each returns whether it was stored.
export function inBackground(save) {
  unsaved++;
  saves = saves.then(async () => {
    if (!(await save())) failures++;
    unsaved--;
  });
}

export const isSettled = () => !unsaved;

// Waits for the saves in the background, and tells whether they were stored.
export async function settled() {
  const before = failures;
  await saves;
  return failures === before;
}

function askForToken(form, submitter) {
  const signIn = notice("signed-out");
  signIn.addEventListener("submit", async (event) => {
    event.preventDefault();
    const query = new URLSearchParams(new FormData(signIn));
    const response = await fetch(`${DESK}?${query}`, { headers: { "x-desk-script": "1" } }).catch(() => null);
    if (response?.status === 403) signIn.lastElementChild.hidden = false;
    else send(form, submitter);
  });
  tell(form, signIn);
  signIn.elements.token.focus();
}

// The server's page has the typing in this form, and says what stood in the way.
function replaceBy(page, sent) {
  document.body.replaceWith(page.body);
  document.title = page.title;
  history.replaceState(null, "", notices().dataset.here);
  for (const form of document.querySelectorAll("[data-draft]")) {
    if (form.dataset.draft === sent.dataset.draft) form.dataset.holds = load(keyOf(form))?.version ?? form.dataset.version;
    else restore(form);
  }
  document.querySelector("[autofocus]")?.focus();
  document.querySelector("[role=alert]")?.scrollIntoView({ block: "nearest" });
  document.dispatchEvent(new Event("replaced"));
}

async function send(form, submitter) {
  // A second submit of the same form would be taken for a conflict with the first.
  if (isSending) return;
  isSending = true;
  // The next page would hide that an earlier save has failed.
  if (!(await settled())) return void (isSending = false);
  try {
    let response = await prepared(form, submitter)();
    if (response.status === 403) {
      const csrf = await fetch(`${DESK}/csrf`);
      if (csrf.ok) {
        form.elements.csrf.value = await csrf.text();
        response = await prepared(form, submitter)();
      } else {
        response = null;
      }
    }
    if (response?.headers.has("location")) {
      forget(keyOf(form));
      isUnkept = false;
      return location.assign(response.headers.get("location"));
    }
    const page = response && new DOMParser().parseFromString(await response.text(), "text/html");
    if (!page) askForToken(form, submitter);
    else if (page.getElementById("notices")) replaceBy(page, form);
    else tell(form, notice("refused", (page.getElementById("refusal") ?? page.body).textContent.slice(0, 500)));
  } catch {
    tell(form, notice("unreachable"));
  }
  isSending = false;
}

document.addEventListener("input", keep);
document.addEventListener("submit", (event) => {
  if (event.target.method !== "post") return;
  event.preventDefault();
  send(event.target, event.submitter);
});
addEventListener("beforeunload", (event) => (isUnkept || unsaved) && event.preventDefault());
// Back must show what is stored now.
addEventListener("pageshow", (event) => event.persisted && location.reload());

document.querySelectorAll("[data-draft]").forEach(restore);
document.querySelectorAll("#drafts").forEach(listDrafts);
