// The desk's keys. An element with data-key is clicked or focused by that key.
// A failed save replaces the page's content and fires "replaced", so nothing here holds an element.

const DESK = new URL("../tutor", import.meta.url); // wherever the app lies
const find = (selector) => document.querySelector(selector);
const changed = (field) => field.dispatchEvent(new Event("input", { bubbles: true }));
const entryFields = () => [...document.querySelectorAll("#entry :is(.field, .option input, .save .primary)")];

function shortcut(event) {
  const { target } = event;
  const key = event.key.toLowerCase();
  const points = find("#points");
  const pages = find(".pages");
  if (pages && (key === "pagedown" || key === "pageup")) {
    return () => pages.scrollBy(0, pages.clientHeight * (key === "pagedown" ? 0.8 : -0.8));
  }
  if (key === "escape") return () => (points ? points.focus() : target.blur());
  const element = find(`[data-key="${CSS.escape(key)}"]`);
  const use = element && (() => (element.matches("input") ? element.focus() : event.repeat || element.click()));
  // These type nothing, so they work in a text box too.
  if (key === "f2" || (key === "arrowdown" && !target.matches("textarea, .pages, .cells *, .neighbours *"))) return use;
  // Letters are free in the points box, since it takes only numbers.
  if (target !== points && target.matches("input:not([type=checkbox]), textarea, select")) return null;
  if (target.closest("#entry") || (key === "enter" && target !== document.body)) return null;
  if (points && (key === "f" || key === "h")) {
    return () => {
      const value = points.dataset.most * (key === "f" ? 1 : 0.5);
      const digits = { maximumFractionDigits: 4, useGrouping: false };
      points.value = value.toLocaleString(document.documentElement.lang, digits);
      points.focus();
      changed(points);
    };
  }
  if (points && target !== points && /^[0-9]$/.test(key)) points.select();
  return use;
}

function entryKey(event) {
  const { key, target } = event;
  if (!target.closest("#entry")) return null;
  if (key === "Enter" && (event.ctrlKey || event.metaKey)) return () => find("#entry").requestSubmit();
  if (key === "Enter" && target.matches("input")) {
    const fields = entryFields();
    return () => fields.slice(fields.indexOf(target) + 1).find((field) => field.name !== target.name)?.focus();
  }
  if ((key === "Delete" || key === "Backspace") && target.checked) {
    return () => {
      target.checked = false;
      changed(target);
    };
  }
  return null;
}

// In a box that was changed, Ctrl+Z undoes the typing instead.
function undoKey({ key, ctrlKey, metaKey, repeat, target }) {
  const isUndo = (ctrlKey || metaKey) && key?.toLowerCase() === "z" && target.value === target.defaultValue;
  if (!isUndo || repeat || !find("[data-key=undo], #reading")) return null;
  return async () => {
    // With the same query, this is the module that the page has loaded.
    const saving = await import(`./desk-saving.js${new URL(import.meta.url).search}`);
    if (await saving.settled()) find("[data-key=undo]")?.click();
  };
}

document.addEventListener("keydown", (event) => {
  // A key that is held down must not decide one case after the other.
  if (event.key === "Enter" && event.repeat) return event.preventDefault();
  const isPlain = event.key && !(event.ctrlKey || event.metaKey || event.altKey);
  const act = entryKey(event) ?? undoKey(event) ?? (isPlain ? shortcut(event) : null);
  if (act) {
    event.preventDefault();
    act();
  }
});

function arrange() {
  const pages = find(".pages");
  const box = !find(".sight") && find(".pages .box");
  if (box) {
    const offset = box.getBoundingClientRect().top - pages.getBoundingClientRect().top;
    pages.scrollTop = offset - pages.clientHeight / 2;
  }
  if (!find("[role=alert]")) entryFields()[0]?.focus({ preventScroll: true });
}
arrange();
document.addEventListener("replaced", arrange);

function showFilter() {
  find("#filter")?.removeAttribute("hidden");
}
showFilter();
document.addEventListener("replaced", showFilter);

async function filterStudents(filter) {
  const search = filter.value;
  const found = await fetch(`${DESK}/students?${new URLSearchParams({ search })}`)
    .then((response) => response.json())
    .catch(() => null);
  if (search !== filter.value) return;
  for (const row of document.querySelectorAll("[data-student]")) {
    row.hidden = Boolean(found) && !found.includes(row.dataset.student);
  }
}

// Forms are sent URL-encoded, so a file travels in a field: its name, a colon, and Base64.
function takeFile({ form, files: [file], dataset }) {
  const field = form.elements[dataset.into];
  field.value = "";
  if (!file) return;
  const buttons = form.querySelectorAll("button");
  const reader = new FileReader();
  reader.onload = () => (field.value = `${file.name}:${reader.result.split(",")[1] ?? ""}`);
  reader.onloadend = () => buttons.forEach((button) => (button.disabled = false));
  buttons.forEach((button) => (button.disabled = true));
  reader.readAsDataURL(file);
}

document.addEventListener("input", ({ target }) => {
  if (target.id === "filter") filterStudents(target);
  if (target.dataset.into) takeFile(target);
  // Or a trial's address could be typed, and the mails go to the class as last previewed.
  const previewed = document.getElementById(target.form?.dataset.previews);
  previewed?.querySelector("button").setAttribute("disabled", "");
});
