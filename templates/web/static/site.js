// What scrolls can be reached by keyboard, and a table that scrolls keeps its row heads in sight.

const MAY_SCROLL = ".table, .equation, .figure, pre, .scroll, .typed, .key, .lines, .others, .pages";
const CONTROLS = "a[href], button, input:not([type=hidden]), select, textarea, summary";
const WIDEST_HEAD = 0.55; // of the table's window
const watched = new WeakSet();
const madeFocusable = new WeakSet();

const sizes = new ResizeObserver((changes) => {
  // A frame later, since adapting a box may resize it.
  const boxes = new Set(changes.flatMap(({ target }) => [target, target.parentElement]));
  requestAnimationFrame(() => boxes.forEach((box) => watched.has(box) && adapt(box)));
});

function adapt(box) {
  const style = getComputedStyle(box);
  const scrolls =
    (style.overflowX === "auto" && box.scrollWidth > box.clientWidth + 1) ||
    (style.overflowY === "auto" && box.scrollHeight > box.clientHeight + 1);
  box.classList.toggle("scrolls", scrolls);
  setFocusable(box, scrolls && !box.querySelector(CONTROLS));
  if (box.matches(".table")) {
    const head = box.querySelector("tbody th")?.offsetWidth;
    const keepsHeads = scrolls && head <= WIDEST_HEAD * box.clientWidth;
    box.classList.toggle("keeps-heads", keepsHeads);
    // So that a cell which gets the focus does not hide under the heads.
    box.style.setProperty("--head", `${keepsHeads ? head : 0}px`);
  }
}

function setFocusable(box, isOn) {
  if (isOn && !box.hasAttribute("tabindex")) {
    madeFocusable.add(box);
    box.tabIndex = 0;
    if (!box.hasAttribute("role")) {
      box.setAttribute("role", "group");
      box.setAttribute("aria-label", document.body.dataset.scrolls);
    }
  } else if (!isOn && madeFocusable.delete(box)) box.removeAttribute("tabindex");
}

function watch(root) {
  const fresh = [root, ...root.querySelectorAll(MAY_SCROLL)].filter((box) => box.matches(MAY_SCROLL) && !watched.has(box));
  for (const box of fresh) {
    watched.add(box);
    sizes.observe(box);
    if (box.firstElementChild) sizes.observe(box.firstElementChild);
  }
}

new MutationObserver((changes) => {
  for (const { addedNodes } of changes) for (const node of addedNodes) if (node instanceof Element) watch(node);
}).observe(document.body, { childList: true, subtree: true });
watch(document.body);

// Browsers leave a field where it is as long as a part of it shows.
document.addEventListener("focusin", ({ target }) => {
  if (target.matches(".table.scrolls .field")) target.scrollIntoView({ block: "nearest", inline: "nearest" });
});
