/** The global `Buffer` of the browser build. It is private to the bundle, and the page's globals are left alone. */
import { Buffer } from 'buffer/index.js';

type Method = (this: Buffer, other: unknown, ...more: unknown[]) => unknown;

// In Node these take any Uint8Array, but in the package only a Buffer.
const methods = Buffer.prototype as unknown as Record<string, Method>;
for (const name of ['equals', 'copy', 'indexOf', 'lastIndexOf', 'fill']) {
  const method = methods[name];
  methods[name] = function (other, ...more) {
    const isPlain = other instanceof Uint8Array && !Buffer.isBuffer(other);
    return method.call(this, isPlain ? Object.setPrototypeOf(other.subarray(), methods) : other, ...more);
  };
}

export { Buffer };
