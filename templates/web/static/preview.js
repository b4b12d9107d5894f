// Reloads the preview when a file is saved, and shows the findings as they come.
const PAUSE = 300;
const findings = document.getElementById("findings");
let shown = "";

async function follow() {
  try {
    const state = await (await fetch(findings.dataset.state)).json();
    document.getElementById("gone").hidden = true;
    if (state.version !== findings.dataset.version) {
      document.getElementById("building").hidden = false;
      return location.reload();
    }
    if (state.findings !== shown) findings.innerHTML = shown = state.findings;
  } catch {
    document.getElementById("gone").hidden = false;
  }
  setTimeout(follow, PAUSE);
}

follow();
