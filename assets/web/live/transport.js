// Requests to the session, one at a time.

const PATIENCE_MS = 2000;

/** Replaces each reference that `wire.Packet` left in a reply with the array it points to. */
function unpack(value, bytes) {
  if (value === null || typeof value !== "object") return value;
  if (value.$array) {
    const [offset, length, itemSize] = value.$array;
    return new { 1: Uint8Array, 4: Float32Array, 8: Float64Array }[itemSize](bytes, offset, length);
  }
  for (const key of Object.keys(value)) value[key] = unpack(value[key], bytes);
  return value;
}

export class Transport {
  constructor(widget, onReply) {
    this.widget = widget;
    this.name = Math.random().toString(36).slice(2);
    this.sent = 0;
    this.pending = null;
    this.listener = (reply, buffers) => {
      if (reply.id !== this.pending?.id) return; // a duplicate, or meant for another view of this widget
      clearTimeout(this.timer);
      const request = this.pending;
      this.pending = null;
      const view = buffers?.[0];
      const bytes = view ? view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength) : new ArrayBuffer(0);
      onReply(unpack(reply, bytes), request);
    };
    widget.on("msg:custom", this.listener);
  }

  send(request) {
    this.pending = { ...request, id: `${this.name}:${++this.sent}` };
    this.transmit(PATIENCE_MS);
  }

  /** A dropped connection comes back by itself, but without the message that was under way. */
  transmit(patience) {
    this.timer = setTimeout(() => this.transmit(Math.min(patience * 1.5, 8000)), patience);
    this.widget.send(this.pending);
  }

  close() {
    clearTimeout(this.timer);
    this.widget.off("msg:custom", this.listener);
  }
}
