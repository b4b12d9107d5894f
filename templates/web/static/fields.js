// An exercise's fields in any form: their values, and the line that shows how each is read.

const PAUSE_MS = 200;
const FIELDS = ".field[name], .option input[name]";
const underWay = new WeakMap(); // by the line that will show it
const lastRead = new WeakMap(); // the text, by field
let backlog = Promise.resolve();

const inSight = new IntersectionObserver((changes) => {
  for (const { target, isIntersecting } of changes) {
    if (!isIntersecting) continue;
    inSight.unobserve(target);
    catchUp(target);
  }
});

const isBox = (field) => field.type === "checkbox" || field.type === "radio";

/** Returns the answers' values by name, as a form would post them, but "" for what is not ticked. */
export function valuesOf(root) {
  const values = {};
  for (const field of root.querySelectorAll(FIELDS)) {
    if (!isBox(field) || field.checked) values[field.name] = field.value;
    else values[field.name] ??= "";
  }
  return values;
}

/** Puts values into the fields that they name, and has them read. It fires no event. */
export function fill(root, values) {
  for (const field of root.querySelectorAll(FIELDS)) {
    const value = values[field.name];
    if (typeof value !== "string") continue;
    if (isBox(field)) field.checked = field.value === value;
    else if (field.value !== value) {
      field.value = value;
      if (!isCell(field) || field === document.activeElement) read(field);
      else if (isReadable(field)) {
        write(field, {});
        inSight.observe(boxOf(field));
      }
    }
  }
}

/** Has each text read once it is in sight, if it came with the page or its reading failed. */
export function readTheRest(root) {
  for (const field of root.querySelectorAll(FIELDS)) {
    if (lacksReading(field) && !lineOf(field).matches(".outdated")) inSight.observe(boxOf(field));
  }
}

/**
 * Shows under each field how its text is read, while it is typed.
 *
 * A field looks at the nearest elements around it that have these attributes:
 * `data-readable` lists the names of the fields that have a reader; `data-reading` is the URL that
 * takes `field` and `text` by POST and answers `{read_as, problem}`; `data-read-as` leads the line.
 */
export function showReadings(root) {
  root.addEventListener("input", ({ target }) => read(target, true));
  // A table's cells share one line.
  root.addEventListener("focusin", ({ target }) => {
    if (isReadable(target) && (isCell(target) || lacksReading(target))) read(target, true);
  });
  // The line is there from the start, so that nothing jumps while typing.
  for (const field of root.querySelectorAll(FIELDS)) if (isReadable(field)) lineOf(field);
  readTheRest(root);
}

/** Makes an element describe a field to screen readers, or with `isOn` false no longer. */
export function describe(field, id, isOn) {
  const others = (field.getAttribute("aria-describedby") ?? "").split(" ").filter((each) => each && each !== id);
  const ids = isOn ? [...others, id] : others;
  if (ids.length) field.setAttribute("aria-describedby", ids.join(" "));
  else field.removeAttribute("aria-describedby");
}

const setting = (field, name) => field.closest(`[data-${name}]`)?.getAttribute(`data-${name}`) ?? "";
const isReadable = (field) => Boolean(field.name) && setting(field, "readable").split(" ").includes(field.name);
const isCell = (field) => Boolean(field.closest(".table"));
const boxOf = (field) => field.closest(".entry, .table");
const lacksReading = (field) => isReadable(field) && (lastRead.get(field) ?? "") !== field.value;

function lineOf(field) {
  const box = boxOf(field);
  let line = box.querySelector(".reading");
  if (!line) {
    line = Object.assign(document.createElement("span"), { className: "reading" });
    box.append(line);
  }
  return line;
}

function read(field, isSpoken = false) {
  if (!isReadable(field)) return;
  const line = lineOf(field);
  line.setAttribute("aria-live", isSpoken ? "polite" : "off");
  underWay.get(line)?.abort();
  const own = new AbortController();
  underWay.set(line, own);
  line.classList.add("outdated");
  setTimeout(async () => {
    const echo = await ask(field, own.signal);
    if (own.signal.aborted) return;
    write(field, echo ?? {}); // No reading is better than a stale one.
    if (echo) catchUp(boxOf(field)); // The cell before may have been left within the pause.
    else lastRead.delete(field);
  }, PAUSE_MS);
}

/** Has the texts in a box read that lack it. They take turns, which leaves connections for saves. */
function catchUp(box) {
  for (const field of box.querySelectorAll(FIELDS)) {
    backlog = backlog.then(async () => {
      const echo = lacksReading(field) && (await ask(field));
      if (echo && (!isCell(field) || (echo.problem && !lineOf(field).textContent))) write(field, echo);
    });
  }
}

/** Returns how the field's text is read, or null if the server has not said so or the text is gone. */
async function ask(field, signal) {
  const text = field.value;
  let echo = {};
  try {
    if (text.trim()) {
      const body = new URLSearchParams({ field: field.name, text });
      const response = await fetch(setting(field, "reading"), { method: "POST", body, signal });
      if (response.status === 429 || response.status >= 500) return null;
      if (response.ok) echo = await response.json();
    }
  } catch {
    return null;
  }
  if (field.value !== text) return null;
  lastRead.set(field, text);
  // The line tells of one cell only, so each shows by itself that it is not understood.
  field.classList.toggle("unread", isCell(field) && Boolean(echo.problem));
  return echo;
}

function write(field, echo) {
  const line = lineOf(field);
  line.textContent = echo.read_as ? `${setting(field, "read-as")} ${echo.read_as}` : echo.problem ?? "";
  line.classList.toggle("unread", Boolean(echo.problem));
  line.classList.remove("outdated");
}
