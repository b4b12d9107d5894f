// Notes under a sheet's answers: a conflict with its choice, a refusal, a change from elsewhere.

export const element = (tag, className, ...children) => {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
};

export const button = (text, className, onclick) => Object.assign(element("button", className, text), { type: "button", onclick });

export class Notes {
  #shown = new Map(); // by answer: {box, names, content}

  constructor(form, words, choose) {
    Object.assign(this, { form, words, choose });
  }

  /** Returns an answer's texts as one: ticks as their letters. */
  inWords(names, texts) {
    if (!texts.some(Boolean)) return this.words.blank;
    if (this.#fields(names)[0].type !== "checkbox") return texts.map((text) => text || "?").join(", ");
    return names.filter((_, place) => texts[place]).map((name) => name.split("_").at(-1)).join(", ");
  }

  /** Shows just these notes: by answer, `{names, tone, text}`, and for a conflict `mine` and `theirs`. */
  show(wanted) {
    for (const [name, { box, names, content }] of this.#shown) {
      if (JSON.stringify(wanted.get(name)) === content) continue;
      if (box.contains(document.activeElement)) this.#fields(names)[0].focus();
      box.remove();
      this.#describe(names, null, null);
      this.#shown.delete(name);
    }
    for (const [name, note] of wanted) if (!this.#shown.has(name)) this.#add(name, note);
  }

  #add(name, note) {
    const { names, tone, text, mine, theirs } = note;
    const { words } = this;
    const [field] = this.#fields(names);
    const group = this.#fields(names).at(-1).closest(".entries, .table, .choices") ?? field;
    // The name for screen readers may go on with the whole question.
    const isOneOfMany = names.length === 1 && group.querySelectorAll(".field").length > 1;
    const label = isOneOfMany ? `${field.getAttribute("aria-label").split(": ")[0]}: ` : "";
    const box = element("div", `field-note notice ${tone}`, element("p", "", element("strong", "", label), text));
    Object.assign(box, { id: `note-${name}`, tabIndex: -1 });
    if (theirs) {
      const line = (lead, texts) => element("p", "", `${lead} `, element("bdi", "typed", this.inWords(names, texts)));
      const choice = (lead, keepsOwn) => button(lead, "", () => this.choose(name, keepsOwn));
      const choices = element("p", "actions", choice(words.keepMine, true), choice(words.takeTheirs, false));
      box.append(line(words.mine, mine), line(words.theirs, theirs), choices);
    }
    let last = group;
    while (last.nextElementSibling?.matches(".field-note")) last = last.nextElementSibling;
    last.after(box);
    this.#describe(names, box.id, tone === "error" ? "true" : null);
    this.#shown.set(name, { box, names, content: JSON.stringify(note) });
  }

  #describe(names, id, invalid) {
    for (const field of this.#fields(names)) {
      const others = (field.getAttribute("aria-describedby") ?? "").split(" ").filter((each) => !each.startsWith("note-"));
      const wanted = { "aria-describedby": [...others, id].filter(Boolean).join(" "), "aria-invalid": invalid };
      for (const [attribute, value] of Object.entries(wanted)) {
        if (value) field.setAttribute(attribute, value);
        else field.removeAttribute(attribute);
      }
    }
  }

  #fields(names) {
    return names.flatMap((name) => [...this.form.querySelectorAll(`[name="${CSS.escape(name)}"]`)]);
  }
}
