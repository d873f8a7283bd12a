// The source of a live run: requests to its session on the server, through a widget.

import { unpack } from "./wire.js";

/** @import { Reply, Request } from "./messages.js" */

/**
 * anywidget's model, or anything that carries messages as it does.
 * @typedef {object} Widget
 * @property {(message: object) => void} send
 * @property {(event: string, listener: (reply: any, buffers?: DataView[]) => void) => void} on
 * @property {(event: string, listener: (reply: any, buffers?: DataView[]) => void) => void} off
 */

const PATIENCE_MS = 3000;
const LONGEST_PATIENCE_MS = 8000;

export class Transport {
  /** @param {Widget} widget */
  constructor(widget) {
    this.widget = widget;
    this.name = Math.random().toString(36).slice(2);
    this.sent = 0;
    this.timer = 0;
    /** @type {Map<string, (reply: Reply) => void>} */
    this.waiting = new Map();
    this.listener = this.receive.bind(this);
    widget.on("msg:custom", this.listener);
  }

  /**
   * A request that is overtaken by another is not sent again, so its reply may never come.
   * @param {Request} request
   * @returns {Promise<Reply>}
   */
  ask(request) {
    const id = `${this.name}:${++this.sent}`;
    return new Promise((resolve) => {
      this.waiting.set(id, resolve);
      this.transmit({ ...request, id }, PATIENCE_MS);
    });
  }

  /**
   * A dropped connection comes back by itself, but without the message that was under way.
   * @param {object} message
   * @param {number} patience
   */
  transmit(message, patience) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.transmit(message, Math.min(patience * 1.5, LONGEST_PATIENCE_MS)), patience);
    this.widget.send(message);
  }

  /**
   * @param {{id: string}} reply
   * @param {DataView[]} [buffers]
   */
  receive(reply, buffers) {
    const resolve = this.waiting.get(reply.id);
    if (!resolve) return; // a duplicate, or meant for another view of this widget
    this.waiting.delete(reply.id);
    if (reply.id === `${this.name}:${this.sent}`) {
      clearTimeout(this.timer);
      this.waiting.clear();
    }
    const view = buffers?.[0];
    resolve(unpack(reply, view ? view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength) : new ArrayBuffer(0)));
  }

  close() {
    clearTimeout(this.timer);
    this.waiting.clear();
    this.widget.off("msg:custom", this.listener);
  }
}
