// A sheet's page: it saves as the student types, says how that went, and closes at the deadline.

import { fill, readTheRest, showReadings, valuesOf } from "./fields.js";
import { Notes, button, element } from "./homework-notes.js";
import { Photos } from "./homework-photos.js";
import { Saving } from "./homework-saving.js";

const URGENT_SECONDS = 10;
const SOON_SECONDS = 300;

const byId = (id) => document.getElementById(id);
const form = byId("sheet");
const answers = byId("answers");
const words = JSON.parse(form.dataset.words);
const say = (word, value) => words[word].replace("{}", () => value);
const changedElsewhere = new Map(); // by answer: what it was before
const state = JSON.parse(form.dataset.state);
let heardAt = performance.now(); // The device's own clock may be wrong.
let phase = state.phase;
let isChecking = false;

const secondsLeft = () => (state.deadline ?? Infinity) - state.now - (performance.now() - heardAt) / 1000;
const host = {
  say,
  isUrgent: () => secondsLeft() < URGENT_SECONDS && secondsLeft() > -1,
  changed: render,
  uploaded: check,
  show(names, texts, before) {
    fill(answers, Object.fromEntries(names.map((name, place) => [name, texts[place]])));
    if (!before) return;
    changedElsewhere.set(names[0], before);
    announce(words.someChanged);
  },
  heard(reply) {
    Object.assign(state, reply, { saved_at: reply.whole ? reply.saved_at : reply.saved_at ?? state.saved_at });
    if (!reply.whole) Object.assign(state, { late: [], is_late: false }); // Only an open sheet is told in part.
    heardAt = performance.now();
    isChecking = false;
    photos.show(state.photos);
    readTheRest(answers);
    tick();
  },
};
const { save, drafts, mostCharacters, mostBytes } = form.dataset;
const saving = new Saving({ url: save, form: form.elements.tvex_form.value, owner: drafts, state, mostCharacters, tooLong: words.tooLong }, host);
const photos = new Photos({ url: form.dataset.photos, mostBytes, words, saved: state.photos }, host);
const notes = new Notes(form, words, (name, keepsOwn) => saving.choose(name, keepsOwn));
const isAllSaved = () => !saving.unsaved.size && !photos.waiting.length;

function write(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

function announce(text) {
  byId("announcement").replaceChildren(element("span", "", text));
}

/** Returns the bar's tone and text. Whatever the server does not hold makes it "NOT saved". */
function status() {
  const edits = [...saving.unsaved.values()];
  const cause = (failure) => failure.message || words.offline;
  const refusal = edits.find((edit) => edit.refusal)?.refusal;
  const bad = (...texts) => ["error", [words.notSaved, ...texts].join(" ")];
  const isKept = saving.isKept && !photos.waiting.length; // A photo does not outlast the page.
  if (saving.failure && edits.length) return bad(cause(saving.failure), isKept ? words.kept : words.keepOpen);
  if (photos.failure) return bad(cause(photos.failure), words.keepOpen);
  if (edits.some((edit) => edit.isInConflict)) return bad(words.choose);
  if (refusal) return bad(refusal);
  if (!isAllSaved()) return ["", words.saving];
  const settled = state.is_late ? words.late : state.saved_at ? say("saved", state.saved_at) : words.empty;
  if (saving.failure) return ["warning", `${cause(saving.failure)} ${settled}`];
  if (photos.refused) return ["warning", `${say("notUploaded", photos.refused)} ${state.is_late || !state.saved_at ? settled : words.restSaved}`];
  if (isChecking) return ["", words.checking];
  return [state.is_late ? "warning" : state.saved_at ? "done" : "", settled];
}

function wantedNotes() {
  const wanted = new Map();
  const add = (field, note) => {
    const names = saving.fieldsOf(field);
    if (names) wanted.set(names[0], { names, ...note(names) });
  };
  for (const [name, before] of changedElsewhere) {
    add(name, (names) => ({ tone: "", text: before.some(Boolean) ? say("changed", notes.inWords(names, before)) : words.entered }));
  }
  for (const name of state.late) add(name, () => ({ tone: "warning", text: words.lateField }));
  for (const [name, { isInConflict, refusal, texts }] of saving.unsaved) {
    if (refusal) add(name, () => ({ tone: "error", text: `${words.notSaved} ${refusal}` }));
    else if (isInConflict) add(name, (names) => ({ tone: "error", text: words.conflict, mine: texts, theirs: saving.savedTexts(names) }));
  }
  return wanted;
}

function render() {
  const [tone, text] = status();
  byId("bar").className = tone;
  byId("saving").setAttribute("aria-busy", text === words.saving); // A screen reader waits for the outcome.
  write("saving", text);
  write("due", state.due ? say("due", state.due) : words.noDeadline);
  write("handed-in", state.handed_in ? say("handedIn", state.handed_in) : "");
  notes.show(wantedNotes());
  byId("show-unsaved").hidden = !answers.querySelector(".field-note.error");
  for (const each of form.querySelectorAll("[data-phases]")) each.hidden = !each.dataset.phases.includes(phase);
  for (const each of answers.querySelectorAll(".clear")) each.hidden = phase !== "open" || !each.parentElement.querySelector(":checked");
}

function lock() {
  for (const field of answers.querySelectorAll("input, textarea")) {
    field[field.matches(".field") ? "readOnly" : "disabled"] = phase !== "open";
  }
}

function timeLeft(seconds) {
  const [days, hours, minutes] = [seconds / 86400, (seconds / 3600) % 24, (seconds / 60) % 60].map(Math.floor);
  if (days) return `${days} ${words.days} ${hours} h`;
  return hours ? `${hours} h ${minutes} min` : `${minutes} min ${Math.floor(seconds % 60)} s`;
}

function tick() {
  const left = secondsLeft();
  const now = state.phase === "open" && left <= 0 ? "closed" : state.phase;
  const isSoon = now === "open" && left < SOON_SECONDS;
  if (isSoon && !byId("time-left").matches(".soon")) announce(words.soon);
  byId("time-left").classList.toggle("soon", isSoon);
  write("time-left", !state.deadline ? "" : now === "open" ? say("left", timeLeft(left)) : words.over);
  if (now === phase) return;
  phase = now;
  lock();
  render();
  announce(phase === "open" ? words.reopened : words[phase]);
  // The deadline's own second is still on time, and it may have been extended.
  if (phase !== state.phase) saving.send();
}

function noteEdit(name, isBlind = false) {
  const names = saving.fieldsOf(name);
  if (!names) return;
  const values = valuesOf(answers);
  changedElsewhere.delete(names[0]);
  byId("not-handed-in").hidden = true;
  saving.edit(names, names.map((each) => values[each]), isBlind);
}

async function sendAll() {
  while (saving.hasToSend && (await saving.send()));
}

async function handIn() {
  await sendAll();
  const reply = isAllSaved() && (await saving.send({ hand_in: true, since: 0 }));
  const isDone = reply && isAllSaved();
  if (isDone && (reply.handed_in || reply.phase !== "open")) return location.assign(byId("receipt").href);
  byId("not-handed-in").hidden = false;
  write("not-handed-in", isDone ? words.nothingToHandIn : words.notHandedIn);
}

async function removePhoto(digest) {
  const reply = await saving.send({ remove_photo: digest, since: 0 });
  if (reply?.phase === "open") photos.tell(words.removed);
  else photos.tell(`${words.notRemoved} ${reply ? words[reply.phase] : saving.failure?.message || words.offline}`, "error");
  byId("files").focus();
}

/** Asks what the server holds, and claims nothing until it has answered. */
function check() {
  isChecking = true;
  saving.send();
  render();
}

function comeBack() {
  saving.send();
}

function leave() {
  if (saving.hasToSend) saving.send({}, true);
}

answers.addEventListener("input", ({ target }) => noteEdit(target.name));
form.addEventListener("submit", (event) => {
  event.preventDefault();
  const { name, value } = event.submitter ?? {};
  if (name === "tvex_hand_in") handIn();
  else if (name === "tvex_remove_photo") removePhoto(value);
  else saving.send();
});
// A link that is followed right after typing waits for the save, or the browser would warn of a loss.
document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]:not([target], [download])");
  if (!link || !saving.hasToSend || saving.failure || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  await sendAll();
  location.assign(link.href);
});
byId("show-unsaved").addEventListener("click", () => answers.querySelector(".field-note.error").focus());
document.addEventListener("visibilitychange", () => (document.hidden ? leave() : comeBack()));
addEventListener("focus", comeBack);
addEventListener("online", comeBack);
addEventListener("pagehide", leave);
addEventListener("pageshow", ({ persisted }) => persisted && check());
addEventListener("beforeunload", (event) => {
  leave();
  if (!isAllSaved()) event.preventDefault();
});

for (const group of answers.querySelectorAll(".choices.single")) {
  const first = group.querySelector("input");
  if (!first) continue;
  group.append(button(words.clear, "clear", () => {
    fill(answers, { [first.name]: "" });
    noteEdit(first.name);
    first.focus();
  }));
}

// What differs from the page as it came was typed before this script ran, or restored by the browser.
const differs = (field) => (field.matches(".field") ? field.value !== field.defaultValue : field.checked !== field.defaultChecked);
const early = [...answers.querySelectorAll("input, textarea")].filter(differs).map((field) => field.name);
const names = [...early, ...form.dataset.left.split(" ")].flatMap((name) => saving.fieldsOf(name) ?? []);
const typed = Object.entries(valuesOf(answers)).filter(([name]) => names.includes(name));
answers.disabled = false;
byId("save").hidden = true;
byId("unsaved")?.remove();
showReadings(answers);
for (const text of saving.adoptDrafts()) answers.before(element("p", "notice warning", say("gone", text)));
fill(answers, Object.fromEntries(typed));
for (const name of names) noteEdit(name, true);
lock();
tick();
render();
if (performance.getEntriesByType("navigation")[0]?.type === "back_forward") check();
else saving.send();
setInterval(tick, 250);
