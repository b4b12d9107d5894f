// Keeps a sheet's answers and the server's copy the same. It knows nothing of the page's look.
//
// An answer is a list of fields that are saved together, and goes by the name of the first.
// An edit stays in `unsaved`, and in the drafts, until the server has said that it is on the disk.

import { Drafts } from "./homework-drafts.js";
import { post } from "./homework-requests.js";

const PAUSE_MS = 600;
const LONGEST_WAIT_MS = 2000;
const POLL_MS = 15_000;
const TIMEOUT_MS = 8000;
const BYTES_A_REQUEST = 45_000; // A closing tab may still send 64 kB.

const same = (one, other) => one.every((text, place) => text === other[place]);
const size = (value) => new Blob([JSON.stringify(value)]).size;

export class Saving {
  unsaved = new Map(); // by answer: {texts, bases, leftBy, isInConflict, refusal}
  failure = null; // of the last request
  isKept = true; // whether the browser's storage has all that is unsaved
  #saved = {}; // by field: [version, text]
  #answers = new Map(); // by field
  #page = [...crypto.getRandomValues(new Uint32Array(3))].map((n) => n.toString(36)).join("-");
  #turn = 0;
  #since = 0;
  #failures = 0;
  #underWay = null;
  #timer;
  #firstEditAt = null;
  #drafts;

  /**
   * `host` is the page: `isUrgent()`, `show(names, texts, before)` to put texts into fields, where
   * `before` is given if they were changed elsewhere, `heard(state)` and `changed()`.
   */
  constructor({ url, form, owner, state, mostCharacters, tooLong }, host) {
    Object.assign(this, { url, form, mostCharacters, tooLong, host });
    for (const names of form.split(" ").slice(1).map((group) => group.split(","))) {
      for (const name of names) this.#answers.set(name, names);
    }
    this.#saved = state.fields;
    this.#since = state.since;
    this.#drafts = new Drafts(owner, this.#page);
  }

  fieldsOf(name) {
    return this.#answers.get(name);
  }

  savedTexts(names) {
    return names.map((name) => this.#saved[name]?.[1] ?? "");
  }

  /** Takes over the drafts of earlier pages, and returns the texts that no longer have a field. */
  adoptDrafts() {
    const left = this.#drafts.left();
    const homeless = [];
    for (const { page, turn, answers } of left) {
      for (const [name, { texts, bases, leftBy }] of Object.entries(answers)) {
        const names = this.fieldsOf(name);
        if (names?.length !== texts.length) homeless.push(texts.join(" "));
        else {
          const older = this.unsaved.get(name)?.texts;
          this.#set(name, { texts, bases, leftBy: leftBy ?? [page, turn] });
          this.host.show(names, texts, older && !same(older, texts) ? older : undefined);
        }
      }
    }
    this.#keep(left.map((draft) => draft.page));
    return homeless;
  }

  /** Notes what an answer's fields now hold. If `isBlind`, it may not have been typed over what is saved. */
  edit(names, texts, isBlind = false) {
    const before = this.unsaved.get(names[0]);
    const bases = isBlind ? names.map(() => 0) : before?.bases ?? this.#versions(names);
    this.#set(names[0], { texts, bases, isInConflict: before?.isInConflict && !same(texts, this.savedTexts(names)) });
    this.#keep();
    this.#firstEditAt ??= performance.now();
    if (!this.failure) this.#plan(Math.min(this.#pauseMs, this.#firstEditAt + LONGEST_WAIT_MS - performance.now()));
    this.host.changed();
  }

  /** Ends a conflict. */
  choose(name, keepsOwn) {
    const names = this.fieldsOf(name);
    if (keepsOwn) this.#set(name, { texts: this.unsaved.get(name).texts, bases: this.#versions(names) });
    else {
      this.unsaved.delete(name);
      this.host.show(names, this.savedTexts(names));
    }
    this.host.changed();
    this.send();
  }

  get hasToSend() {
    return [...this.unsaved.values()].some(isSendable);
  }

  /** Sends at once what is unsaved, or else asks for news. Returns the reply, or null without one. */
  async send(wishes = {}, isLeaving = false) {
    clearTimeout(this.#timer);
    this.#firstEditAt = null;
    const turn = ++this.#turn;
    const sent = this.#batch();
    this.#keep();
    const edits = {};
    for (const [name, { texts, bases, leftBy }] of sent) {
      this.fieldsOf(name).forEach((field, place) => (edits[field] = { text: texts[place], base: bases[place], left_by: leftBy }));
    }
    // After a failure, the server may be another one, restored from a backup.
    const since = this.failure ? 0 : this.#since;
    const body = JSON.stringify({ form: this.form, page: this.#page, turn, since, edits, ...wishes });
    const options = { expected: "stored", headers: { "content-type": "application/json" }, timeoutMs: TIMEOUT_MS, keepalive: isLeaving && size(body) < 60_000 };
    this.#underWay = turn;
    let reply = null;
    let failure = null;
    try {
      reply = await post(this.url, body, options);
    } catch (error) {
      failure = error;
    }
    // A later request carries all that this one did, and its reply is the newer one.
    if (turn !== this.#turn) return reply;
    this.#underWay = null;
    this.failure = failure;
    this.#failures = failure ? this.#failures + 1 : 0;
    if (reply) this.#take(reply, sent);
    if (failure) this.#plan(failure.pauseMs(this.#failures, this.host.isUrgent()));
    else this.#plan(this.hasToSend ? this.#pauseMs : POLL_MS);
    this.host.changed();
    return reply;
  }

  get #pauseMs() {
    return this.host.isUrgent() ? 50 : PAUSE_MS;
  }

  #plan(ms) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (this.#underWay) return; // Its end plans the next.
      if (this.hasToSend || !document.hidden) this.send();
    }, ms);
  }

  #batch() {
    const sent = new Map();
    let bytes = 0;
    for (const [name, edit] of this.unsaved) {
      if (!isSendable(edit)) continue;
      bytes += size(edit) + size(this.fieldsOf(name)) + 60 * edit.texts.length;
      if (sent.size && bytes > BYTES_A_REQUEST) break;
      sent.set(name, edit);
    }
    return sent;
  }

  #take(reply, sent) {
    const before = this.#saved;
    this.#saved = reply.whole ? reply.fields : { ...before, ...reply.fields };
    this.#since = reply.whole ? reply.since : Math.max(this.#since, reply.since);
    for (const names of new Set(this.#answers.values())) {
      const [name] = names;
      const edit = this.unsaved.get(name);
      const was = names.map((field) => before[field]?.[1] ?? "");
      const now = this.savedTexts(names);
      if (sent.has(name) && edit) this.#settle(names, edit, sent.get(name), reply);
      else if (edit?.isInConflict && same(edit.texts, now)) this.unsaved.delete(name);
      else if (edit || same(was, now)) continue;
      else if (names.some((field) => (this.#saved[field]?.[0] ?? 0) < before[field]?.[0])) {
        // The server has gone back to a backup.
        this.#set(name, { texts: was, bases: this.#versions(names) });
      } else this.host.show(names, now, was);
    }
    this.#keep();
    this.host.heard(reply);
  }

  #settle(names, edit, asSent, reply) {
    const [name] = names;
    const now = this.savedTexts(names);
    if (reply.conflicts.includes(name)) edit.isInConflict = true;
    else if (edit !== asSent) {
      if (reply.stored.includes(name) && same(asSent.texts, now)) edit.bases = this.#versions(names);
    } else if (reply.stored.includes(name)) {
      this.unsaved.delete(name);
      if (!same(edit.texts, now)) this.host.show(names, now, edit.texts);
    } else edit.refusal = reply.refused[name];
  }

  #set(name, edit) {
    edit.texts = edit.texts.map((text) => text.replace(/\p{Surrogate}/gu, "?"));
    const isTooLong = edit.texts.some((text) => text.length > this.mostCharacters);
    this.unsaved.set(name, { ...edit, refusal: isTooLong ? this.tooLong : undefined });
  }

  #versions(names) {
    return names.map((name) => this.#saved[name]?.[0] ?? 0);
  }

  #keep(replaces) {
    const answers = [...this.unsaved].map(([name, { texts, bases, leftBy }]) => [name, { texts, bases, leftBy }]);
    this.isKept = this.#drafts.keep(this.#turn, Object.fromEntries(answers), replaces);
  }
}

const isSendable = (edit) => !edit.isInConflict && !edit.refusal;
