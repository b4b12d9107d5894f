// The pages between a learning platform and tvex. Each also works without this.

document.querySelector("form[data-at-once]")?.submit();

// A ticket works once, and the answer to a second click would replace that to the first.
let isSent = false;
document.querySelector("form[data-once]")?.addEventListener("submit", (event) => {
  if (isSent) event.preventDefault();
  isSent = true;
});

// The desk may be another server behind the same proxy, so only the browser can tell if it runs.
const way = document.querySelector("form[data-desk]");
if (way) {
  const { status } = await fetch(way.action).catch(() => ({}));
  if ([404, 405, 502].includes(status)) {
    way.hidden = true;
    document.querySelector("#no-desk").hidden = false;
  }
}
