"use strict";

/** Reads the arrays that Deflated.java has packed. */
const Deflated = {
  /** Unlike a Blob or a Response, this waits for no other task, so all is drawn when the page has loaded. */
  async bytes(packed, length) {
    const text = atob(packed);
    const bytes = new Uint8Array(text.length);
    for (let k = 0; k < bytes.length; k++) {
      bytes[k] = text.charCodeAt(k);
    }
    const { readable, writable } = new DecompressionStream("deflate");
    const [reader, writer, all] = [readable.getReader(), writable.getWriter(), new Uint8Array(length)];
    writer.write(bytes);
    writer.close();
    for (let filled = 0; filled < length;) {
      const { value } = await reader.read();
      all.set(value, filled);
      filled += value.length;
    }
    return all;
  },

  async integers(packed, count, width) {
    const planes = await Deflated.bytes(packed, count * width);
    const values = new Int32Array(count);
    for (let plane = 0; plane < width; plane++) {
      for (let i = 0; i < count; i++) {
        values[i] |= planes[plane * count + i] << (8 * plane);
      }
    }
    return values;
  },
};
