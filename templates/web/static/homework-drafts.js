// Unsaved answers in the browser's storage. Each page writes an entry of its own.

const PREFIX = "tvex-homework:";
const KEPT_MS = 30 * 24 * 3600 * 1000;

export class Drafts {
  /** `owner` stands for the student and the sheet, and is no part of their link. */
  constructor(owner, page) {
    this.start = `${PREFIX}${owner}:`;
    this.own = this.start + page;
  }

  /** Stores this page's unsaved answers, and returns whether that worked. A frame may have no storage. */
  keep(turn, answers, replaces = []) {
    try {
      if (Object.keys(answers).length) localStorage.setItem(this.own, JSON.stringify({ format: 1, time: Date.now(), turn, answers }));
      else localStorage.removeItem(this.own);
      for (const page of replaces) localStorage.removeItem(this.start + page);
      return true;
    } catch {
      return false;
    }
  }

  /** Returns what other pages have left of this sheet, the oldest first. It drops anyone's old drafts. */
  left() {
    const found = [];
    try {
      for (const name of Object.keys(localStorage).filter((each) => each.startsWith(PREFIX))) {
        const draft = parsed(localStorage.getItem(name));
        if (!(Date.now() - draft?.time < KEPT_MS)) localStorage.removeItem(name);
        else if (name.startsWith(this.start) && draft.format === 1) found.push({ ...draft, page: name.slice(this.start.length) });
      }
    } catch {
      // Without storage, there are no drafts.
    }
    return found.sort((one, other) => one.time - other.time);
  }
}

function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}
