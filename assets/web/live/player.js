// Plays frames from a buffer, and keeps the buffer filled from a source. It knows nothing of the page.

/** @import { Action, Frame, Reply, Request, Source, Wanted } from "./messages.js" */
/** @import { Store } from "./store.js" */

/**
 * @typedef {object} Screen
 * @property {() => Wanted} wanted
 * @property {(reply: Reply) => void} absorb a reply has gone into the store
 * @property {(frame: Frame) => void} showFrame
 * @property {(reply: Reply) => void} announce what a reply has to tell, even one that was overtaken
 * @property {() => void} showState playing, or being idle, may have changed
 * @property {(elapsed: number) => boolean} animate returns whether it wants another display frame
 */

const LEAST_LEAD_MS = 300; // of play left in the buffer when more should arrive
const EARLY_MS = 5; // a frame may be shown this much before its time, or it would miss the display's beat
const POLL_MS = { pool: 300, file: 1000 };

export class Player {
  playing = false;
  /** Periods a second. */
  speed = 30;
  /** @type {Action[]} not yet sent */
  actions = [];
  /** @type {{frame: Frame, wait: number}[]} */
  buffer = [];
  /** @type {Request | null} */
  pending = null;
  /** The frame on screen must be fetched again. */
  outdated = false;
  /** The frame on screen came from the buffer, so the source has to be told of it. */
  played = false;
  pollDue = false;
  failed = false;
  watched = false;
  closed = false;
  /** Milliseconds of play that have passed since the frame on screen was due. */
  due = 0;
  roundTrip = 0;
  displayInterval = 1000 / 60;
  tickedAt = 0;
  animation = 0;
  pollTimer = 0;

  /**
   * @param {Source} source
   * @param {Store} store
   * @param {Screen} screen
   */
  constructor(source, store, screen) {
    this.source = source;
    this.store = store;
    this.screen = screen;
  }

  /** Whether an action has yet to show its effect. */
  get acting() {
    return this.actions.length > 0 || Boolean(this.pending?.actions.length);
  }

  get idle() {
    return !this.playing && !this.outdated && (!this.pending || this.pending.same_view);
  }

  /**
   * Acts at the period on screen. A newer value for the same slider, or the timeline, replaces one not yet sent.
   * @param {Action} action
   */
  act(action) {
    const last = this.actions.at(-1);
    if (last?.what === action.what && ["seek", "set"].includes(last.what) && last.name === action.name) this.actions.pop();
    this.actions.push(action);
    this.refresh();
  }

  /** Drops what was read ahead, and asks for the frame on screen again. */
  refresh() {
    this.outdated = true;
    this.buffer = [];
    if (this.pending?.same_view) this.pending = null; // overtaken: nothing waits for frames that will not be shown
    this.screen.showState();
    queueMicrotask(() => this.ask());
  }

  /** Sends a request, and keeps the buffer. */
  poll() {
    this.pollDue = true;
    queueMicrotask(() => this.ask());
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    if (playing === this.playing) return;
    this.playing = playing;
    this.due = 0;
    this.screen.showState();
    this.poll();
    this.wake();
  }

  /** @param {number} speed */
  setSpeed(speed) {
    if (speed === this.speed) return;
    this.speed = speed;
    if (this.playing || this.buffer.length || this.pending?.ahead) this.refresh();
  }

  /** Starts the display's loop, which stops by itself when nothing moves. */
  wake() {
    if (this.animation || this.closed) return;
    this.animation = requestAnimationFrame((now) => {
      const elapsed = this.tickedAt ? Math.min(now - this.tickedAt, 500) : 16;
      this.displayInterval += 0.05 * (Math.min(elapsed, 100) - this.displayInterval);
      this.animation = 0;
      if (this.playing) this.advance(elapsed);
      const active = this.screen.animate(elapsed) || this.playing;
      this.tickedAt = active ? now : 0;
      if (active) this.wake();
    });
  }

  /**
   * Shows the frame that is due. A browser that has fallen well behind passes over some.
   * @param {number} elapsed
   */
  advance(elapsed) {
    const { buffer, store } = this;
    this.due += elapsed;
    let frame = null;
    while (buffer.length && this.due >= (frame ? 2 * buffer[0].wait : buffer[0].wait - EARLY_MS)) {
      this.due -= buffer[0].wait;
      frame = buffer.shift().frame;
      store.enter(frame);
    }
    if (frame) {
      this.played = true;
      this.screen.showFrame(frame);
      if (frame.ended) this.setPlaying(false);
    }
    this.ask();
  }

  ask() {
    if (this.pending || this.closed) return;
    const { buffer, store, outdated } = this;
    const lead = LEAST_LEAD_MS + this.roundTrip; // more would lengthen a busy server's queue, and so the round trip
    const left = buffer.slice(1).reduce((sum, { wait }) => sum + wait, 0);
    const hungry = this.playing && left < lead && !buffer.at(-1)?.frame.ended;
    if (!(outdated || hungry || this.pollDue)) return;
    if (outdated) store.forgetUnseen();
    const ahead = {
      after: buffer.at(-1)?.frame.period ?? null,
      speed: this.speed,
      rate: this.displayInterval > 20 ? 1000 / this.displayInterval : 60,
      seconds: Math.min(lead / 1000, 2),
    };
    this.outdated = this.pollDue = false;
    this.send({
      actions: this.actions.splice(0, 100),
      at: this.played ? store.period : null,
      same_view: !outdated,
      ahead: hungry ? ahead : null,
      ...this.screen.wanted(),
      ...store.holdings(),
    });
  }

  /** @param {Request} request */
  async send(request) {
    const sentAt = performance.now();
    this.pending = request;
    clearTimeout(this.pollTimer);
    const reply = await this.source.ask(request);
    if (this.closed) return;
    if (this.pending !== request) return this.screen.announce(reply);
    this.pending = null;
    this.roundTrip += 0.3 * (Math.min(performance.now() - sentAt, 2000) - this.roundTrip);
    if (reply.failure) this.fail();
    else this.receive(reply);
    this.screen.announce(reply);
    this.screen.showState();
    if (reply.waiting || this.watched) this.pollTimer = setTimeout(() => this.poll(), reply.waiting ? POLL_MS.pool : POLL_MS.file);
    this.wake();
    this.ask();
  }

  /** @param {Reply} reply */
  receive(reply) {
    const { store } = this;
    const frame = "period" in reply ? /** @type {Frame} */ (reply) : null;
    this.failed = false;
    this.watched = Boolean(reply.code?.watched);
    this.outdated ||= reply.busy || this.actions.length > 0;
    store.absorb(reply);
    if (frame) {
      this.buffer = [];
      this.played = false;
      store.enter(frame);
      if (frame.ended && !this.actions.length) this.playing = false;
    }
    if (!this.buffer.length) this.due = Math.min(this.due, reply.pace); // time spent waiting is not made up
    if (!this.outdated) this.buffer.push(...reply.frames.map((next) => ({ frame: next, wait: reply.pace })));
    this.screen.absorb(reply);
    if (frame) this.screen.showFrame(frame);
  }

  /** The source has put the run back to a period that it could show: ask for that, but only once. */
  fail() {
    this.outdated ||= !this.failed;
    this.watched ||= !this.store.model;
    this.failed = true;
    this.playing = this.played = false;
    this.buffer = [];
  }

  close() {
    this.closed = true;
    cancelAnimationFrame(this.animation);
    clearTimeout(this.pollTimer);
    this.source.close();
  }
}
