// Requests of a sheet's page, and how long to wait after one has failed.

export class Failure extends Error {
  /** `status` is 0 if no answer came. `message` is the server's, or "". */
  constructor(status, message = "", retryAfter = 0) {
    super(message);
    Object.assign(this, { status, retryAfter });
  }

  /** Returns the pause before the next try. It varies, so that a class does not come back all at once. */
  pauseMs(failures, isUrgent) {
    const growing = this.status === 404 ? 20_000 : Math.min(500 * 2 ** failures, isUrgent ? 1000 : 5000);
    return Math.max(Math.min(this.retryAfter, 60) * 1000, growing * (0.75 + Math.random() / 2));
  }
}

/** Returns the server's JSON, which has the key `expected`. Throws a `Failure` for all else, such as a hotspot's reply. */
export async function post(url, body, { expected, headers, timeoutMs, keepalive = false }) {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), timeoutMs);
  let response, reply;
  try {
    headers = { accept: "application/json", ...headers };
    response = await fetch(url, { method: "POST", body, headers, keepalive, signal: stop.signal });
    reply = await response.json();
  } catch {
    // It is thrown below.
  } finally {
    clearTimeout(timer);
  }
  if (response?.ok && reply?.[expected] !== undefined) return reply;
  if (!response || response.ok) throw new Failure(0);
  throw new Failure(response.status, reply?.message, Number(response.headers.get("retry-after")) || 0);
}
