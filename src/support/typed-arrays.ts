/** `instanceof` fails on an array from another realm, such as a frame or a test runner's sandbox. These do not. */

const TYPED_ARRAY = Object.getPrototypeOf(Uint8Array.prototype) as object;

function typedArrayName(value: unknown): string | undefined {
  return Reflect.get(TYPED_ARRAY, Symbol.toStringTag, value) as string | undefined;
}

export function isTypedArray(value: unknown): value is ArrayLike<number | bigint> & ArrayBufferView {
  return typedArrayName(value) !== undefined;
}

export function isUint8Array(value: unknown): value is Uint8Array {
  return typedArrayName(value) === 'Uint8Array';
}

/** The byte order of the machine that we run on, which typed arrays follow. */
export const IS_BIG_ENDIAN_HOST = new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;
