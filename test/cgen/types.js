// The types that the tests of generated code share, each with a record written by hand.
import { readFileSync } from 'node:fs';
import { lifelikeBytes } from '../helpers/arbitrary.js';
import { fromText, toText } from '../helpers/convert.js';
import { webSchema } from '../helpers/graphs.js';
import { fixture, here, schemaFor } from './harness.js';

function withText(type) {
  return { ...type, text: readFileSync(here(`fixtures/${type.name}.txt`), 'utf8') };
}

export const VALUES = withText(
  fixture('values', 'values', [
    'values.mask hex',
    'values.flags flags=access',
    'values.when time',
    'values.u select=kind:1=temperature,2=at,3=label',
    'wire.length endian=big',
    'values.wire.where endian=big',
  ]),
);

export const SHAPES = withText(
  fixture('shapes', 'shapes', [
    'link.next container=task.link',
    'link.prev container=task.link',
    'packet.words count=length',
    'command.argv count=argc',
    'shapes.raw.data bytes count=size',
    'shapes.samples.data as=short count=size',
    'shapes.matrix count=rows*columns',
    'shapes.last_row count=((columns<<2)+1-(9%8))/2>>1&7|0',
    'shapes.none count=zero',
    'shapes.options flags=grade',
    'shapes.number as=long',
    'shapes.grade as=grade',
    'shapes.indirect as=task*',
    "shapes select=kind:'m'=message,'r'=reply",
  ]),
);

export const SETTINGS = withText(fixture('settings'));
export const HINTED = fixture('hinted');
export const FLOATS = { name: 'floats', source: 'struct floats { float f[64]; double d[64]; };' };

const { source, type, hints } = webSchema().options;
export const WEB = { name: 'web', source: source.replace('#include <uchar.h>\n', ''), type, hints };

/** The pack that the command makes of a text, which may have no preamble. */
export function packOfText(type, text = type.text) {
  const schema = schemaFor(type);
  // Only a pack's own dump has values as wide as a pack holds them.
  const empty = fromText('', schema, { kind: 'pack' });
  return fromText(text.startsWith('%') ? text : toText(empty).replace('%end\n', `${text}\n%end\n`), undefined, {
    warnings: [],
  });
}

/** Bytes for `hinted`, in which numerals, padding, short strings and dates are common. */
export function hintedBytes(random) {
  const { size, members } = schemaFor(HINTED).schema.roots[0];
  const bytes = lifelikeBytes(size, random);
  for (const { name, offset, type: own } of members) {
    const letters = { size: '0017 \0', inode: '00 aAF9', number: '0057 \0', label: 'A  \0', env: 'ab=\0', code: 'a\0' }[
      name
    ];
    if (letters) for (let i = 0; i < own.size; i++) bytes[offset + i] = letters.charCodeAt(random(letters.length));
    if ((name === 'env' || name === 'code') && random(5)) bytes[offset + own.size - 1] = 0;
    if (name === 'times' && random(2))
      bytes.writeBigInt64LE(BigInt(random(2 ** 30)) * 200n - 7n * 10n ** 10n, offset + 8);
  }
  return bytes;
}
