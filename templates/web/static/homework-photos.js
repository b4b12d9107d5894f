// Photos of the working: the list of those that are saved, and the uploads, one after the other.

import { button, element } from "./homework-notes.js";
import { Failure, post } from "./homework-requests.js";

const TIMEOUT_MS = 300_000;
const REFUSALS = [409, 413, 415, 422];

export class Photos {
  waiting = []; // {file, line}
  failure = null; // of the upload that is tried again
  refused = ""; // the name of a file that was not taken, until the student has seen that
  #list = document.getElementById("photos");
  #lines = document.getElementById("uploads");
  #shown;

  /** `host` is the page: `isUrgent()`, `changed()`, `uploaded()` and `say(word, value)`. */
  constructor({ url, mostBytes, words, saved }, host) {
    Object.assign(this, { url, mostBytes, words, host });
    this.#shown = JSON.stringify(saved.map((photo) => [photo.digest, photo.is_late]));
    const input = document.getElementById("files");
    document.getElementById("adding").hidden = false;
    input.addEventListener("change", () => {
      this.#add([...input.files]);
      input.value = "";
    });
  }

  show(photos) {
    const content = JSON.stringify(photos.map((photo) => [photo.digest, photo.is_late]));
    if (content === this.#shown) return;
    this.#shown = content;
    const old = new Map([...this.#list.children].map((item) => [item.dataset.digest, item]));
    this.#list.replaceChildren(...photos.map((photo) => {
      const item = old.get(photo.digest) ?? newItem(photo);
      item.querySelector(".verdict").hidden = !photo.is_late;
      return item;
    }));
  }

  tell(text, tone = "") {
    if (!this.waiting.length) this.#clear();
    return this.#lines.appendChild(element("p", `notice ${tone}`, text));
  }

  #clear() {
    this.#lines.replaceChildren(...this.waiting.map(({ line }) => line));
    this.refused = "";
    this.host.changed();
  }

  async #add(files) {
    const isIdle = !this.waiting.length;
    for (const file of files) this.waiting.push({ file, line: this.tell(this.host.say("uploading", file.name)) });
    this.host.changed();
    while (isIdle && this.waiting.length) {
      await this.#upload(this.waiting[0]);
      this.waiting.shift();
      this.failure = null;
      this.host.uploaded();
    }
  }

  async #upload({ file, line }) {
    const tell = (tone, word, more = "") => Object.assign(line, { className: `notice ${tone}`, textContent: `${this.host.say(word, file.name)} ${more}` });
    const headers = { "content-type": "application/octet-stream", "x-file-name": encodeURIComponent(file.name.replace(/\p{Surrogate}/gu, "")) };
    for (let failures = 1; ; failures++) {
      try {
        if (file.size > this.mostBytes) throw new Failure(413);
        const data = await file.arrayBuffer().catch(() => Promise.reject(new Failure(422, this.words.unreadable)));
        const { is_late } = await post(this.url, data, { expected: "is_late", headers, timeoutMs: TIMEOUT_MS });
        return is_late ? tell("warning", "uploaded", this.words.late) : tell("done", "uploaded");
      } catch (failure) {
        if (REFUSALS.includes(failure.status)) {
          this.refused = file.name;
          const seen = button("OK", "clear", () => {
            this.#clear();
            document.getElementById("files").focus();
          });
          return tell("error", "notUploaded", failure.message || this.words.tooLarge).append(seen);
        }
        tell("error", "notUploaded", `${failure.message || this.words.offline} ${this.words.keepOpen}`);
        this.failure = failure;
        this.host.changed();
        await new Promise((resume) => setTimeout(resume, failure.pauseMs(failures, this.host.isUrgent())));
      }
    }
  }
}

function newItem({ digest, name, url, is_picture }) {
  const item = document.getElementById("photo").content.firstElementChild.cloneNode(true);
  item.dataset.digest = item.querySelector("button").value = digest;
  item.querySelector("a").href = url;
  for (const place of item.querySelectorAll("bdi")) place.textContent = name;
  if (is_picture) item.querySelector("img").src = url;
  else item.querySelector("img").remove();
  return item;
}
