// Shows each mark only as long as the texts that it rests on are those that were marked.

import { describe, valuesOf } from "./fields.js";
import { words } from "./practice-words.js";

const paragraph = (className, textContent) => Object.assign(document.createElement("p"), { className, textContent });

/** Changes only what differs, or a screen reader would announce it with each key. */
function put(box, nodes) {
  const isSame = box.children.length === nodes.length && nodes.every((node, place) => node.isEqualNode(box.children[place]));
  if (!isSame) box.replaceChildren(...nodes);
}

export class Marks {
  #form;
  #marked = null; // the values
  #boxes = new Map(); // by ID: what the server put into it
  isChecking = false;

  constructor(form) {
    this.#form = form;
  }

  /** Takes the marks in `page`, which are those of `values`. */
  take(page, values) {
    this.#marked = values;
    this.#boxes = new Map([...page.querySelectorAll(".remarks, #total")].map((box) => [box.id, [...box.children]]));
  }

  /** Brings the page up to date. Returns whether the marks hold for all that is typed. */
  show() {
    const values = valuesOf(this.#form);
    const holds = (names) => names.every((name) => values[name] === this.#marked[name]);
    for (const [id, remarks] of this.#boxes) {
      if (id === "total") continue;
      const shown = remarks.map((remark) => {
        const fields = remark.dataset.fields.split(" ");
        const isValid = holds(remark.dataset.restsOn?.split(" ") ?? Object.keys(values));
        this.#tint(remark, fields, isValid);
        return isValid ? remark : paragraph("unchecked", holds(fields) ? words.affected : words.changed);
      });
      put(document.getElementById(id), shown);
    }
    const isCurrent = this.#marked !== null && holds(Object.keys(values));
    const total = isCurrent ? this.#boxes.get("total") : this.#marked ? [paragraph("unchecked", words.outdated)] : [];
    put(document.getElementById("total"), this.isChecking ? [paragraph("notice checking", words.checking)] : total);
    return isCurrent;
  }

  #tint(remark, names, isValid) {
    // A course's own template may give only the whole answer's verdict, which fits one field or all right ones.
    const whole = names.length === 1 || remark.dataset.verdict === "correct" ? remark.dataset.verdict : "";
    const tints = remark.dataset.tints?.split(" ") ?? names.map(() => whole);
    remark.id ||= `remark-${names[0]}`;
    names.forEach((name, place) => {
      const field = this.#form.elements[name];
      if (!field.matches?.(".field")) return;
      const verdict = isValid && tints[place] !== "blank" ? tints[place] : "";
      if (verdict) field.dataset.verdict = verdict;
      else delete field.dataset.verdict;
      if (verdict === "wrong" || verdict === "partial") field.setAttribute("aria-invalid", "true");
      else field.removeAttribute("aria-invalid");
      describe(field, remark.id, isValid);
    });
  }
}
