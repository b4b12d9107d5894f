// Follows a job's progress in place. Reloading would send a screen reader back to the top each time.

const MILLISECONDS = 1000;

async function follow() {
  const html = await fetch(location.href).then((response) => response.text(), () => null);
  if (html !== null) {
    const now = new DOMParser().parseFromString(html, "text/html");
    if (!now.getElementById("running")) return location.reload();
    const [status, text] = [document.getElementById("stage"), now.getElementById("stage").textContent];
    if (status.textContent !== text) status.textContent = text;
    document.querySelector("progress").replaceWith(now.querySelector("progress"));
  }
  document.getElementById("unreachable").hidden = html !== null;
  setTimeout(follow, MILLISECONDS);
}

setTimeout(follow, MILLISECONDS / 4);
