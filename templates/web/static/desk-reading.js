// Confirms one scanned answer after the other, without waiting for the server.
//
// Each step is the page that a browser without scripts gets. The next ones are fetched ahead with
// their pictures, and a step is saved in the background while the tutor reads the next.

// With the same query, this is the module that the page has loaded.
const saving = await import(`./desk-saving.js${new URL(import.meta.url).search}`);

const DESK = new URL("../tutor", import.meta.url); // wherever the app lies
const STEPS_AHEAD = 2;
const GLANCE_MS = 200;
const UNREAD = "?";
const find = (selector, within = document) => within.querySelector(selector);
const ownBoxes = () => [...document.querySelectorAll("#own .transcript :is(input, textarea)")];
const frame = () => new Promise(requestAnimationFrame);

const fetched = new Map(); // promises of steps, by address
const savedAt = new Map(); // when each student's exercise was last changed from here
let lastStored = ""; // the address that tells of the last save
let lastEnter = -Infinity;

// Steps

async function load(address) {
  const askedAt = performance.now();
  const response = await fetch(address, { headers: { "x-desk-script": "1" } }).catch(() => null);
  if (!response?.ok || response.headers.has("location")) return null;
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  // Its picture starts to load once it belongs to this document.
  const step = document.adoptNode(find("#step", page));
  return { page, step, askedAt, ...find("#reading", step).dataset };
}

async function fetchAhead(address) {
  for (let ahead = 0; address && ahead < STEPS_AHEAD; ahead++) {
    if (!fetched.has(address)) fetched.set(address, load(address));
    address = (await fetched.get(address))?.next;
  }
}

async function advance(form) {
  const address = form.dataset.next;
  form.inert = true;
  let next = await fetched.get(address);
  fetched.delete(address);
  if (next && next.askedAt < savedAt.get(next.exercise)) {
    await saving.settled();
    next = await load(address);
  }
  if (!next) return leave(form, address);
  for (const kept of ["#last", "#failures"]) find(kept, next.step).replaceWith(find(kept));
  find("#step").replaceWith(next.step);
  find(".language").href = find(".language", next.page).getAttribute("href");
  find("#notices").dataset.here = find("#notices", next.page).dataset.here;
  history.replaceState(null, "", find("#notices").dataset.here);
  document.title = next.page.title;
  scrollTo(0, 0);
  saving.restore(find("#reading"));
  document.dispatchEvent(new Event("replaced"));
}

// Waits for what is being saved, and stays if that fails, so that the tutor is told.
async function leave(form, address) {
  if (!(await saving.settled())) form.inert = false;
  else location.assign(form.dataset.isSent && lastStored ? lastStored : address);
}

// A step takes Enter only after its picture has been on the screen.
async function begin() {
  const form = find("#reading");
  const boxes = ownBoxes();
  const first = find("#points") ?? boxes.find((box) => box.value === UNREAD) ?? boxes[0];
  // Without scripts, one Tab leads here. Nothing has the focus then, so a held key does nothing.
  for (const box of boxes) box.removeAttribute("tabindex");
  first.focus({ preventScroll: true });
  first.select();
  fetchAhead(form.dataset.next);
  try {
    await find("#own img").decode();
  } catch {
    find("#no-picture", form).hidden = false;
    return;
  }
  await frame();
  setTimeout(() => (form.dataset.ready = "yes"), GLANCE_MS);
}

// Saving

function saveBehind(form) {
  const { exercise } = form.dataset;
  const { title } = document;
  const { here } = find("#notices").dataset;
  const draft = saving.keepAll(form, ownBoxes());
  const typed = [...form.querySelectorAll("input[type=text], textarea")]
    .filter((box) => box.closest("#own") || box.value !== box.defaultValue)
    .map((box) => box.value || "–");
  const request = saving.prepared(form);
  savedAt.set(exercise, Infinity);
  form.dataset.isSent = "yes";
  saving.inBackground(async () => {
    const response = await request().catch(() => null);
    lastStored = response?.headers.get("location") ?? "";
    savedAt.set(exercise, performance.now());
    if (lastStored) {
      saving.forget(draft);
      await showStored(`${DESK}/reading/stored${new URL(lastStored, location).search}`);
    } else {
      const notice = saving.notice(response?.status === 409 ? "overtaken" : "left-behind", typed.join(" · "));
      Object.assign(find("a", notice), { href: here, textContent: title });
      find("#failures").append(notice);
      // From now on each save waits for its answer, and says what is wrong.
      if (response?.status !== 409) find("#failures").dataset.isBroken = "yes";
    }
    return Boolean(lastStored);
  });
}

async function showStored(address) {
  const html = await fetch(address).then((response) => (response.ok ? response.text() : ""), () => "");
  find("#last").replaceChildren(...new DOMParser().parseFromString(html, "text/html").body.children);
}

// Keys and clicks

function submitted(event) {
  const form = event.target;
  if (form.closest("#last")) form.elements.back.value = find("#notices").dataset.here;
  if (form.id !== "reading") return;
  const unread = !find("#points") && ownBoxes().find((box) => box.value.trim() === UNREAD);
  const isBehind = form.dataset.next && !find("#failures").dataset.isBroken;
  if (form.dataset.ready && !unread && !isBehind) return;
  event.preventDefault();
  event.stopPropagation();
  if (!form.dataset.ready || form.inert) return;
  if (unread) {
    find("#not-read").hidden = unread !== document.activeElement;
    unread.select();
    unread.focus();
  } else {
    saveBehind(form);
    advance(form);
  }
}

function pressed(event) {
  const { key, target } = event;
  if (key !== "Enter") return;
  // Some remote desktops send a held key as many single ones.
  const isHeld = event.repeat || event.timeStamp - lastEnter < GLANCE_MS;
  lastEnter = event.timeStamp;
  const isWriting = target.matches("textarea") && (target.value !== target.defaultValue || event.shiftKey);
  if (isWriting && !event.ctrlKey && !event.metaKey) return;
  if (isHeld) return event.preventDefault();
  if (!target.closest(".transcript") && target !== document.body) return;
  event.preventDefault();
  if (target.closest(".neighbours")) (find("#points") ?? ownBoxes()[0]).focus();
  else find("#reading").requestSubmit();
}

function clicked(event) {
  const link = event.target.closest("a[href]");
  const form = find("#reading");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const isSkip = link.id === "skip" && form.dataset.next;
  if (!isSkip && saving.isSettled()) return;
  event.preventDefault();
  if (!isSkip) leave(form, link.href);
  else if (!form.inert) advance(form);
}

document.addEventListener("submit", submitted, { capture: true });
document.addEventListener("keydown", pressed);
document.addEventListener("click", clicked);
document.addEventListener("replaced", () => find("#reading") && begin());
begin();
