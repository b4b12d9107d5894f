// The desk's keys. An element with data-key is clicked or focused by that key.

const points = document.getElementById("points");
const pages = document.querySelector(".pages");
const entry = document.getElementById("entry");
const filter = document.getElementById("filter");

function shortcut(event) {
  const { target } = event;
  const key = event.key.toLowerCase();
  if (pages && (key === "pagedown" || key === "pageup")) {
    return () => pages.scrollBy(0, pages.clientHeight * (key === "pagedown" ? 0.8 : -0.8));
  }
  if (key === "escape" && points) return () => points.focus();
  // Letters are free in the points box, since it takes only numbers.
  if (target !== points && target.matches("input:not([type=checkbox]), textarea, select")) return null;
  if (entry?.contains(target) || (key === "enter" && target !== document.body)) return null;
  if (points && (key === "f" || key === "h")) {
    return () => {
      points.value = Number((points.dataset.most * (key === "f" ? 1 : 0.5)).toFixed(4));
      points.focus();
    };
  }
  if (points && target !== points && /^[0-9]$/.test(key)) points.select();
  const element = document.querySelector(`[data-key="${CSS.escape(key)}"]`);
  return element && (() => (element.matches("input") ? element.focus() : element.click()));
}

document.addEventListener("keydown", (event) => {
  // A key that is held down must not decide one case after the other.
  if (event.key === "Enter" && event.repeat) return event.preventDefault();
  const act = event.ctrlKey || event.metaKey || event.altKey || !event.key ? null : shortcut(event);
  if (act) {
    event.preventDefault();
    act();
  }
});

// A second submit of the same form would be taken for a conflict with the first.
for (const form of document.querySelectorAll("form[method=post]")) {
  let sent = -Infinity;
  form.addEventListener("submit", (event) => {
    if (event.timeStamp - sent < 2000) event.preventDefault();
    else sent = event.timeStamp;
  });
}

const box = pages?.querySelector(".box");
if (box) {
  const offset = box.getBoundingClientRect().top - pages.getBoundingClientRect().top;
  pages.scrollTop = offset - pages.clientHeight / 2;
}

if (entry) {
  const fields = [...entry.querySelectorAll(".field, .option input, .save button")];
  let unsaved = false;
  entry.addEventListener("input", ({ target }) => (unsaved ||= Boolean(target.name)));
  entry.addEventListener("submit", () => (unsaved = false));
  addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
  entry.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (key === "Enter" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      entry.requestSubmit();
    } else if (key === "Enter" && target.matches("input")) {
      event.preventDefault();
      fields.slice(fields.indexOf(target) + 1).find((field) => field.name !== target.name)?.focus();
    } else if ((key === "Delete" || key === "Backspace") && target.checked) {
      target.checked = false;
    }
  });
  if (!document.querySelector("[role=alert]")) fields[0].focus({ preventScroll: true });
}

if (filter) {
  filter.hidden = false;
  filter.addEventListener("input", () => {
    const wanted = filter.value.trim().toLowerCase();
    for (const row of document.querySelectorAll("#standings tbody tr")) {
      row.hidden = !row.cells[0].textContent.toLowerCase().includes(wanted);
    }
  });
}
