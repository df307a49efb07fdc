/** The IDs that `key` members give. */
import { type GraphObject, linkAt } from '../../binary/graph.js';
import { type Bytes, stringLength } from '../../binary/walk.js';
import type { Plan } from '../../schema/fields.js';
import { readField } from '../../schema/integers.js';
import { asBuffer } from '../../support/encoding.js';
import { formatScalar } from '../values/format.js';
import { decodeUnits, unitsAt } from '../../schema/strings.js';

const LONGEST_KEY = 64;

function textKey(source: Bytes, at: number, size: number, little: boolean, room: number): string {
  const length = stringLength(source, at, size, Math.min(room, LONGEST_KEY));
  const parts = decodeUnits(unitsAt(source.view, at, length, size, little), size);
  const text = parts.map((part) => (typeof part === 'string' ? part : '_')).join('');
  // The grammar takes letters from the first plane alone.
  return text.replace(/[^\p{L}\p{N}_$-]|[\u{10000}-\u{10ffff}]/gu, '_');
}

/** Undefined where the type has no key, or the key is empty. `object` gives a key that is a pointer its string. */
export function keyOf({ key }: Plan, source: Bytes, at: number, object?: GraphObject): string | undefined {
  let text = '';
  if (key?.kind === 'scalar') {
    text = formatScalar(key, source.view, at);
    if (!/^[\w-]+$/.test(text)) text = `${readField(key, source.view, at)}`;
  } else if (key?.kind === 'run' && key.length !== 'flexible') {
    const start = at + key.offset;
    const bytes = source.bytes.subarray(start, start + Math.min(key.length, LONGEST_KEY / 2));
    const isText = key.form === 'string';
    text = isText
      ? textKey(source, start, key.stride, key.element.little, key.length)
      : asBuffer(bytes).toString('hex');
  } else if (key?.kind === 'pointer' && object !== undefined) {
    const link = linkAt(object, key.offset);
    if (link?.follow.object.shape === 'string') {
      const { target, offset, follow } = link;
      text = textKey(source, target.at + offset, follow.pointee.size, key.little, Infinity);
    }
  }
  return text === '' ? undefined : text;
}
