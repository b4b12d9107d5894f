// The live reading; and marks and solution without leaving the page. The form works without it.

import { showReadings } from "./fields.js";

const form = document.getElementById("task");
const failure = document.getElementById("failure");
const solutionLink = document.getElementById("show-solution");

function tintFields() {
  for (const remark of form.querySelectorAll(".remark")) {
    const fields = remark.dataset.fields.split(" ").map((name) => form.elements[name]);
    // The verdict on a whole table says nothing about one cell, unless all are right.
    const verdict = fields.length > 1 && remark.dataset.verdict !== "correct" ? "" : remark.dataset.verdict;
    for (const field of fields) field.setAttribute?.("data-verdict", verdict);
  }
}

async function swapIn(url, options, selector) {
  failure.hidden = true;
  let page;
  try {
    const response = await fetch(url, options);
    page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (response.ok) {
      for (const fresh of page.querySelectorAll(selector)) document.getElementById(fresh.id).replaceWith(fresh);
      return true;
    }
  } catch {
    // It is reported below.
  }
  failure.textContent = page?.getElementById("refusal")?.textContent ?? form.dataset.failed;
  failure.hidden = false;
  failure.scrollIntoView({ block: "nearest" });
  return false;
}

form.addEventListener("input", ({ target }) => {
  target.removeAttribute("data-verdict");
  form.querySelector(`.remark[data-fields~="${CSS.escape(target.name)}"]`)?.classList.add("stale");
});

form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    form.requestSubmit();
  }
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const body = new URLSearchParams(new FormData(form));
  if (!(await swapIn(form.dataset.marks, { method: "POST", body }, ".remarks, #total"))) return;
  tintFields();
  solutionLink.hidden = false;
  const part = document.activeElement.closest(".tvex");
  (part?.nextElementSibling ?? document.getElementById("result")).scrollIntoView({ block: "nearest" });
});

solutionLink.addEventListener("click", async (event) => {
  event.preventDefault();
  if (!(await swapIn(solutionLink.href, {}, "#solution"))) return;
  const solution = document.getElementById("solution");
  solution.focus({ preventScroll: true });
  solution.scrollIntoView();
});

showReadings(form);
tintFields();
