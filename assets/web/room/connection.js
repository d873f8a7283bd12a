// A page's connection to its room, which mends itself. `server/room/sockets.py` is the other end.

/** @typedef {Record<string, any>} View What `Teacher.view` or `Student.view` gives on the server. */

const REPLY_MS = 6000;
const SILENCE_MS = 25000; // the server says something every ten seconds
const LONGEST_WAIT_MS = 5000;

export const randomName = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** @param {string} path */
export const openSocket = (path) => new WebSocket(`${location.origin.replace("http", "ws")}${path}`);

/**
 * How long to wait before connecting again: by chance, so that a hall does not come back all at once.
 * @param {number} failures
 */
export const pause = (failures) => Math.min(200 * 2 ** failures, LONGEST_WAIT_MS) * (0.5 + Math.random() / 2);

export class Connection {
  /** @type {View} */
  view = {};
  /** @type {Record<string, any>} */
  welcome = {};
  online = false;
  /** Why the room can no longer be reached. */
  gone = "";
  failures = 0;
  timer = 0;
  /** @type {{text: string, answer: (reply: any) => void}[]} Actions with no reply yet, the oldest first. */
  outbox = [];
  /** @type {WebSocket} */
  socket = null;

  /**
   * @param {string} root the sub-path
   * @param {{role: "teacher" | "student", code?: string, secret?: string}} hello
   * @param {() => void} changed
   */
  constructor(root, hello, changed) {
    this.root = root;
    this.hello = hello;
    this.changed = changed;
    this.connect();
    // A phone that wakes up may hold a socket that died while it slept.
    document.addEventListener("visibilitychange", () => document.hidden || this.connect());
    window.addEventListener("online", () => this.connect());
  }

  /**
   * Waits out a dropped connection. A refusal comes as the reply's `error`.
   * @param {string} what
   * @param {object} details
   * @returns {Promise<any>}
   */
  ask(what, details = {}) {
    if (this.gone) return Promise.resolve({ error: this.gone });
    return new Promise((answer) => {
      const text = JSON.stringify({ id: randomName(), what, ...details });
      this.outbox.push({ text, answer });
      if (!this.online) return;
      this.socket.send(text);
      if (this.outbox.length === 1) this.watch();
    });
  }

  connect() {
    if (this.gone) return;
    this.hangUp();
    this.socket = openSocket(`${this.root}/_room/socket`);
    this.socket.onopen = () => this.socket.send(JSON.stringify(this.hello));
    this.socket.onmessage = ({ data }) => this.receive(JSON.parse(data));
    this.socket.onclose = () => this.retry();
    this.timer = setTimeout(() => this.retry(), SILENCE_MS);
  }

  hangUp() {
    clearTimeout(this.timer);
    this.online = false;
    if (!this.socket) return;
    this.socket.onopen = this.socket.onmessage = this.socket.onclose = null;
    this.socket.close();
  }

  retry() {
    this.hangUp();
    this.timer = setTimeout(() => this.connect(), pause(this.failures++));
    this.changed();
  }

  watch() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.retry(), this.outbox.length ? REPLY_MS : SILENCE_MS);
  }

  /** @param {{gone?: string, welcome?: any, view?: View, whole?: boolean, replies?: any[]}} message */
  receive({ gone, welcome, view, whole, replies = [] }) {
    if (gone) {
      this.gone = gone;
      this.hangUp();
      for (const { answer } of this.outbox.splice(0)) answer({ error: gone });
      return this.changed();
    }
    if (welcome) {
      this.welcome = welcome;
      if (welcome.secret) this.hello = { ...this.hello, code: welcome.code, secret: welcome.secret };
      this.online = true;
      this.failures = 0;
      for (const { text } of this.outbox) this.socket.send(text);
    }
    if (view) this.view = { ...(whole ? {} : this.view), ...view };
    for (const reply of replies) this.outbox.shift().answer(reply);
    this.watch();
    if (view) this.changed();
  }
}

/**
 * A function that asks for `send`. Calls that come while it is busy, or too soon after, become one.
 * @param {() => Promise<unknown>} send
 * @param {number} ms
 */
export function paced(send, ms) {
  let busy = false;
  let due = false;
  return async () => {
    due = true;
    if (busy) return;
    busy = true;
    while (due) {
      due = false;
      await Promise.all([send(), new Promise((resolve) => setTimeout(resolve, ms))]);
    }
    busy = false;
  };
}
