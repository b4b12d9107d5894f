// Marks and solution without leaving the page. The form works without this script.

import { showReadings, valuesOf } from "./fields.js";
import { Draft } from "./practice-draft.js";
import { Marks } from "./practice-marks.js";

const SOLUTION = "#solution";
const form = document.getElementById("task");
const button = form.querySelector("button.primary");
const failure = document.getElementById("failure");
const solutionLink = document.getElementById("show-solution");
const languageLink = document.querySelector("a.language");
const draft = new Draft(form);
const marks = new Marks(form);
let restored; // a promise: whether the draft's texts surely mean what they did
let latestCheck;

/** Returns the page at that URL, or says why not and returns null. */
async function load(url, options = {}) {
  failure.hidden = true;
  let page;
  try {
    const response = await fetch(url, options);
    page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (response.ok) return page;
  } catch {
    if (options.signal?.aborted) return null;
  }
  failure.textContent = page?.getElementById("refusal")?.textContent ?? form.dataset.failed;
  failure.hidden = false;
  failure.scrollIntoView({ block: "nearest" });
  return null;
}

function update() {
  const isCurrent = marks.show();
  // A check that a reload cuts off is made again.
  draft.isMarked = isCurrent || marks.isChecking;
  draft.store();
  button.classList.toggle("checking", marks.isChecking);
  solutionLink.hidden = !draft.wasChecked;
  const fragment = [location.hash === SOLUTION ? SOLUTION.slice(1) : "", draft.inLink()];
  if (languageLink) languageLink.hash = fragment.filter(Boolean).join("&");
}

/** Returns whether marks came. An earlier check that still runs is dropped. */
async function check() {
  latestCheck?.abort();
  const own = (latestCheck = new AbortController());
  marks.isChecking = true;
  update();
  await restored;
  const [values, body] = [valuesOf(form), new URLSearchParams(new FormData(form))];
  const page = await load(form.dataset.marks, { method: "POST", body, signal: own.signal });
  if (own.signal.aborted) return false;
  marks.isChecking = false;
  if (page) {
    marks.take(page, values);
    draft.wasChecked = true;
  }
  update();
  return Boolean(page);
}

/** Shows the solution if this entry of the history is the solution's, and hides it if not. */
async function followHistory() {
  if (location.hash === SOLUTION && !document.querySelector(`${SOLUTION} > *`)) {
    const fresh = (await load(solutionLink.href))?.querySelector(SOLUTION);
    if (fresh) document.querySelector(SOLUTION).replaceWith(fresh);
  }
  const solution = document.querySelector(SOLUTION);
  const hadFocus = solution.contains(document.activeElement);
  solution.hidden = location.hash !== SOLUTION || !solution.firstElementChild;
  if (!solution.hidden) {
    solution.focus({ preventScroll: true });
    solution.scrollIntoView();
  } else if (hadFocus) solutionLink.focus({ preventScroll: true });
}

/** `typed` names fields whose text is newer than the draft. */
async function restore(typed = []) {
  draft.load();
  for (const name of typed) draft.typed(name);
  const wasMarked = draft.isMarked && !typed.length;
  restored = draft.show();
  marks.isChecking = wasMarked;
  update();
  const isSure = await restored;
  if (wasMarked && isSure) await check();
  else if (!latestCheck) marks.isChecking = false;
  update();
  await followHistory();
}

form.addEventListener("input", ({ target }) => {
  draft.typed(target.name);
  update();
});

form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    form.requestSubmit();
  }
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const asker = document.activeElement;
  // Whoever has gone on to another field must not lose sight of it.
  if (!(await check()) || document.activeElement !== asker) return;
  (asker.closest(".tvex")?.nextElementSibling ?? document.getElementById("result")).scrollIntoView({ block: "nearest" });
});

solutionLink.addEventListener("click", (event) => {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (location.hash !== SOLUTION) history.pushState(null, "", SOLUTION);
  update();
  followHistory();
});

addEventListener("popstate", () => {
  update();
  followHistory();
});

// The browser has kept the page, but the draft may have changed in the other language.
addEventListener("pageshow", ({ persisted }) => persisted && restore());

showReadings(form);
const values = valuesOf(form);
if (form.querySelector(".remark")) {
  // The form was posted before this script ran.
  marks.take(document, values);
  for (const name in values) draft.typed(name);
  draft.wasChecked = true;
  update();
} else restore(Object.keys(values).filter((name) => values[name]));
