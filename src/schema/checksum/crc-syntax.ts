/** A CRC that is given by its parameters: `crc[width=16,poly=0x8005,init=0xffff,refin=0,refout=0,xorout=0]`. */
import { StructdumpError } from '../../support/errors.js';
import { suggest } from '../../support/suggest.js';
import { hex } from '../../support/words.js';
import type { CrcParameters } from './crc.js';

const KEYS = ['width', 'poly', 'init', 'refin', 'refout', 'xorout'];
const EXAMPLE = 'write it as crc[width=16,poly=0x8005,init=0xffff,refin=0,refout=0,xorout=0]';

function bad(message: string, help: string | undefined = EXAMPLE): StructdumpError {
  return new StructdumpError('bad-hint', message, { help });
}

function parseValue(key: string, text: string): bigint {
  if (key === 'refin' || key === 'refout') {
    if (!/^(0|1|false|true)$/.test(text)) throw bad(`${key} is 0 or 1, not ${text}`);
    return text === '1' || text === 'true' ? 1n : 0n;
  }
  // "07" may be meant as hexadecimal, octal or decimal.
  if (!/^(0x[0-9a-f]+|0|[1-9][0-9]*)$/.test(text)) throw bad(`${key}=${text} is not a number such as 16 or 0x8005`);
  return BigInt(text);
}

/** `list` is what stands between the brackets. */
export function parseCrcParameters(list: string): CrcParameters {
  const given = new Map<string, bigint>();
  for (const item of list.toLowerCase().split(',')) {
    const [, key, text] = /^\s*(\w+)\s*=\s*(\S+)\s*$/.exec(item) ?? [];
    if (key === undefined) throw bad(`"${item.trim()}" is not a parameter of a CRC with its value`);
    if (!KEYS.includes(key)) throw bad(`a CRC has no parameter ${key}`, suggest(key, KEYS));
    if (given.has(key)) throw bad(`the CRC's ${key} is given twice`);
    given.set(key, parseValue(key, text));
  }
  const [width, poly] = [given.get('width'), given.get('poly')];
  if (width === undefined || poly === undefined) throw bad('a CRC needs a width and a poly');
  if (width < 1n || width > 64n) throw bad(`the width of a CRC is 1 to 64 bits, not ${width}`);
  if (poly === 0n) throw bad('the poly of a CRC cannot be 0');
  if (poly >> width === 1n) {
    throw bad(`poly=${hex(poly)} does not fit ${width} bits`, `leave its top bit out: ${hex(poly ^ (1n << width))}`);
  }
  for (const key of ['poly', 'init', 'xorout']) {
    const value = given.get(key) ?? 0n;
    if (value >> width !== 0n) throw bad(`${key}=${hex(value)} does not fit ${width} bits`);
  }
  return {
    width: Number(width),
    poly,
    init: given.get('init') ?? 0n,
    refin: given.get('refin') === 1n,
    refout: (given.get('refout') ?? given.get('refin')) === 1n,
    xorout: given.get('xorout') ?? 0n,
  };
}

export function describeCrc({ width, poly, init, refin, refout, xorout }: CrcParameters): string {
  const number = (value: bigint): string => (value === 0n ? '0' : hex(value));
  return `crc[width=${width},poly=${number(poly)},init=${number(init)},refin=${+refin},refout=${+refout},xorout=${number(xorout)}]`;
}
