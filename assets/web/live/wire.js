// Unpacks the arrays and the scenes of a message, as `server/live/wire.py` has packed them.

/** @type {Record<number, new (bytes: ArrayBufferLike, offset: number, length: number) => ArrayBufferView>} */
const ARRAYS = { 1: Uint8Array, 4: Float32Array, 8: Float64Array };

/**
 * @param {{$panels: [number, number[], number[], number[][]][], numbers: Float32Array}} packed
 * @param {any[]} styles
 */
function unpackScene({ $panels, numbers, ...scene }, styles) {
  let taken = 0;
  const take = (/** @type {number} */ length) => (length < 0 ? null : numbers.subarray(taken, (taken += length)));
  const axis = (/** @type {object} */ style, /** @type {number[]} */ [low, high]) => ({ ...style, low, high });
  const layer = (/** @type {number[]} */ [style, ...lengths]) => {
    const { arrays, ...unpacked } = styles[style];
    lengths.forEach((length, i) => (unpacked[arrays[i]] = take(length)));
    return unpacked;
  };
  const panels = $panels.map(([style, x, y, layers]) =>
    ({ ...styles[style], x: axis(styles[style].x, x), y: axis(styles[style].y, y), layers: layers.map(layer) }));
  return { ...scene, panels };
}

/**
 * @param {any} message
 * @param {ArrayBufferLike} bytes
 * @returns {any} the message, with typed arrays and whole scenes
 */
export function unpack(message, bytes) {
  const { styles, ...contents } = message;
  /** @type {(value: any) => any} */
  const visit = (value) => {
    if (value === null || typeof value !== "object") return value;
    if (value.$panels) return unpackScene({ ...value, numbers: visit(value.numbers) }, styles);
    if (value.$array) {
      const [offset, length, itemSize] = value.$array;
      return new ARRAYS[itemSize](bytes, offset, length);
    }
    for (const key of Object.keys(value)) value[key] = visit(value[key]);
    return value;
  };
  return visit(contents);
}
