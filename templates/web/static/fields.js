// An exercise's fields in any form: their values, and the line that shows how each is read.

const PAUSE_MS = 200;
const FIELDS = ".field[name], .option input[name]";
const underWay = new WeakMap(); // by the line that will show it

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
      else if (isReadable(field)) lineOf(field).textContent = "";
    }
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
  // A table's cells share one line, and a text that came with the page has not been read yet.
  root.addEventListener("focusin", ({ target }) => {
    if (isReadable(target) && (isCell(target) || !underWay.has(lineOf(target)))) read(target, true);
  });
  // The line is there from the start, so that nothing jumps while typing.
  for (const field of root.querySelectorAll(FIELDS)) if (isReadable(field)) lineOf(field);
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

function lineOf(field) {
  const box = field.closest(".entry, .table");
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
    let echo = {};
    try {
      if (field.value.trim()) {
        const body = new URLSearchParams({ field: field.name, text: field.value });
        const response = await fetch(setting(field, "reading"), { method: "POST", body, signal: own.signal });
        if (response.ok) echo = await response.json();
      }
    } catch {
      // No reading is better than a stale one.
    }
    if (own.signal.aborted) return;
    line.textContent = echo.read_as ? `${setting(field, "read-as")} ${echo.read_as}` : echo.problem ?? "";
    line.classList.toggle("unread", Boolean(echo.problem));
    line.classList.remove("outdated");
  }, PAUSE_MS);
}
