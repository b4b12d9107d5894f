// Keeps what is typed for one variant through a reload, Back and a change of language.
//
// A draft has each text as it was typed, with the language of that moment. The other language shows
// the server's translation, so that switching back and forth changes nothing.

import { describe, fill, valuesOf } from "./fields.js";
import { words } from "./practice-words.js";

const IN_LINK = "draft=";
const lang = document.documentElement.lang;

export class Draft {
  #form;
  #key = `tvex-practice:${location.pathname}`;
  #hasStorage = true;
  texts = {}; // by field: [text, language]
  wasChecked = false;
  isMarked = false; // whether the marks on the page are those of all these texts

  constructor(form) {
    this.#form = form;
  }

  /** Takes up the stored draft, but for what does not fit the form. */
  load() {
    const { texts, wasChecked, isMarked } = this.#stored() ?? {};
    const fields = valuesOf(this.#form);
    const isValid = ([name, entry]) => name in fields && typeof entry?.[0] === "string";
    this.texts = Object.fromEntries(Object.entries(texts ?? {}).filter(isValid));
    Object.assign(this, { wasChecked: wasChecked === true, isMarked: isMarked === true });
  }

  typed(name) {
    this.texts[name] = [valuesOf(this.#form)[name], lang];
    this.#setNote(name, null);
    this.#summarise();
  }

  /** Puts the texts into the form. Returns whether all of them surely mean what they did. */
  async show() {
    const before = { ...this.texts };
    const values = Object.fromEntries(Object.keys(valuesOf(this.#form)).map((name) => [name, before[name]?.[0] ?? ""]));
    const foreign = Object.keys(before).filter((name) => before[name][1] !== lang && /\d|illion/i.test(values[name].normalize("NFKC")));
    fill(this.#form, { ...values, ...Object.fromEntries(foreign.map((name) => [name, ""])) });
    for (const name in values) this.#setNote(name, null);
    const translations = foreign.length ? await this.#translations(foreign.map((name) => [name, values[name]])) : {};
    for (const name of foreign) {
      if (this.texts[name] !== before[name]) continue; // typed anew meanwhile
      const [text, translation] = [values[name], translations[name]];
      const { rewritten, doubtful } = words;
      fill(this.#form, { [name]: translation ?? text });
      if (typeof translation !== "string") this.#setNote(name, doubtful, true);
      else if (translation !== text) this.#setNote(name, `${rewritten} ${text} → ${translation}`);
    }
    return this.#summarise();
  }

  store() {
    try {
      sessionStorage.setItem(this.#key, JSON.stringify(this));
    } catch {
      // A frame may have no storage. Then the history holds the draft, and the link carries it.
      this.#hasStorage = false;
      try {
        history.replaceState({ draft: JSON.stringify(this) }, "");
      } catch {
        // Safari limits how often; the next key stores it.
      }
    }
  }

  /** Returns what a link to the other language must have in its fragment. */
  inLink() {
    return this.#hasStorage ? "" : IN_LINK + encodeURIComponent(JSON.stringify(this));
  }

  #stored() {
    const [rest, linked] = location.hash.slice(1).split(new RegExp(`&?${IN_LINK}`));
    if (linked) history.replaceState(null, "", location.pathname + location.search + (rest && `#${rest}`));
    try {
      return JSON.parse(linked ? decodeURIComponent(linked) : history.state?.draft ?? sessionStorage.getItem(this.#key));
    } catch {
      return null;
    }
  }

  async #translations(texts) {
    try {
      const request = { method: "POST", body: new URLSearchParams(texts), signal: AbortSignal.timeout(10_000) };
      const response = await fetch(this.#form.dataset.translation ?? `${location.pathname}/translation?lang=${lang}`, request);
      return response.ok ? await response.json() : {};
    } catch {
      return {};
    }
  }

  #setNote(name, text, isWarning = false) {
    const [field, id] = [this.#form.elements[name], `note-${name}`];
    if (!field.matches?.(".field")) return;
    document.getElementById(id)?.remove();
    field.classList.toggle("doubtful", isWarning);
    describe(field, id, Boolean(text));
    if (!text) return;
    const note = Object.assign(document.createElement("p"), { id, className: `notice field-note${isWarning ? " warning" : ""}` });
    note.textContent = isWarning ? `${field.getAttribute("aria-label")}: ${text}` : text;
    let last = field.closest(".entries, .table");
    while (last.nextElementSibling?.matches(".field-note")) last = last.nextElementSibling;
    last.after(note);
  }

  #summarise() {
    const [place, isSure] = [document.getElementById("language-note"), !this.#form.querySelector(".doubtful")];
    if (isSure) place?.replaceChildren();
    else if (place && !place.firstChild) {
      place.append(Object.assign(document.createElement("p"), { className: "notice warning", textContent: words.someDoubtful }));
    }
    return isSure;
  }
}
