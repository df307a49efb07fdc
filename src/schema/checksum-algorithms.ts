/** The algorithms of the `checksum` hint, by name. The arithmetic is in checksum/. */
import { StructdumpError } from '../support/errors.js';
import { suggest } from '../support/suggest.js';
import type { Accumulator, ChecksumValue } from './checksum/accumulator.js';
import { crcCatalogue } from './checksum/crc-catalogue.js';
import { describeCrc, parseCrcParameters } from './checksum/crc-syntax.js';
import { crcAccumulator, type CrcParameters } from './checksum/crc.js';
import { Stm32Crc } from './checksum/stm32.js';
import { DoubleSum, InternetSum, Sum, Xor } from './checksum/sums.js';

export type { ChecksumValue };

export interface RunningChecksum {
  update(bytes: Uint8Array, start?: number, end?: number): void;
  /** The checksum of the bytes so far. More may follow. */
  finish(): ChecksumValue;
}

/** `little` is the byte order of the member that holds the checksum, in which sums of words read their words. */
export interface ChecksumAlgorithm {
  /** The one spelling that dumps store, with its sign. */
  readonly name: string;
  readonly width: number;
  compute(bytes: Uint8Array, little?: boolean, start?: number, end?: number): ChecksumValue;
  start(little: boolean): RunningChecksum;
}

/** An algorithm without a sign. */
interface Method {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly width: number;
  create(): Accumulator;
}

/** All but the CRCs of the catalogue. */
const OTHERS: readonly Method[] = [
  { name: 'crc32-stm32', width: 32, create: () => new Stm32Crc() },
  { name: 'sum8', aliases: ['sum'], width: 8, create: () => new Sum(8, 1) },
  { name: 'sum16', width: 16, create: () => new Sum(16, 1) },
  { name: 'sum32', width: 32, create: () => new Sum(32, 1) },
  { name: 'xor8', aliases: ['xor'], width: 8, create: () => new Xor() },
  { name: 'wordsum16', width: 16, create: () => new Sum(16, 2) },
  { name: 'wordsum32', width: 32, create: () => new Sum(32, 4) },
  { name: 'inet16', width: 16, create: () => new InternetSum() },
  { name: 'fletcher16', width: 16, create: () => new DoubleSum(16, 1, 255, 0) },
  { name: 'fletcher32', width: 32, create: () => new DoubleSum(32, 2, 65535, 0) },
  { name: 'adler32', width: 32, create: () => new DoubleSum(32, 1, 65521, 1) },
];

/** The catalogue gives each of these to one CRC, but programs use them for several. */
const AMBIGUOUS = new Map([
  ['crc16', 'crc16-arc, crc16-modbus, crc16-ccitt-false, crc16-xmodem'],
  ['crc16ccitt', 'crc16-ccitt-false, crc16-xmodem, crc16-kermit, crc16-x25, crc16-modbus'],
  ['crcccitt', 'crc16-ccitt-false, crc16-xmodem, crc16-kermit, crc16-x25'],
]);

function crcMethod(name: string, crc: CrcParameters, aliases?: readonly string[]): Method {
  return { name, aliases, width: crc.width, create: () => crcAccumulator(crc) };
}

function namedMethods(): Method[] {
  return [...crcCatalogue().map(({ name, crc, aliases }) => crcMethod(name, crc, aliases)), ...OTHERS];
}

/** The name of each algorithm, without aliases or signs. */
export function checksumNames(): string[] {
  return namedMethods().map(({ name }) => name);
}

/** Case and separators do not matter: `CRC-16/MODBUS` is `crc16-modbus`. */
function plain(name: string): string {
  return name.toLowerCase().replace(/(?!^)[-_/]/g, '');
}

let methodsByName: Map<string, Method> | undefined;

function findMethod(written: string): Method {
  const list = /^crc\[(.*)\]$/is.exec(written)?.[1];
  if (list !== undefined) {
    const crc = parseCrcParameters(list);
    const name = describeCrc(crc);
    return crcMethod(crcCatalogue().find((entry) => describeCrc(entry.crc) === name)?.name ?? name, crc);
  }
  methodsByName ??= new Map(
    namedMethods().flatMap((method) => [method.name, ...(method.aliases ?? [])].map((name) => [plain(name), method])),
  );
  const method = methodsByName.get(plain(written));
  if (method !== undefined) return method;
  const common = AMBIGUOUS.get(plain(written));
  if (common !== undefined) {
    throw new StructdumpError('bad-hint', `${written} is the name of several different checksums`, {
      help: `the common ones are ${common}; structdump suggest FILE finds the one that a file uses`,
    });
  }
  throw new StructdumpError('bad-hint', `there is no checksum ${written}`, { help: suggest(written, checksumNames()) });
}

/** `-` negates the result and `~` inverts it, within its width. */
function applySign(sign: string, width: number, value: ChecksumValue): ChecksumValue {
  if (sign === '') return value;
  if (typeof value === 'bigint') return BigInt.asUintN(width, sign === '-' ? -value : ~value);
  return ((sign === '-' ? -value : ~value) & (-1 >>> (32 - width))) >>> 0;
}

/** `written` is all that stands before the range in a hint, such as `-sum8` or `crc[width=8,poly=0x31]`. */
export function checksumAlgorithm(written: string): ChecksumAlgorithm {
  const sign = /^[-~](?![-~]|$)/.exec(written)?.[0] ?? '';
  const { name, width, create } = findMethod(written.slice(sign.length));
  let shared: Accumulator | undefined;
  return {
    name: sign + name,
    width,
    compute(bytes, little = true, start = 0, end = bytes.length) {
      shared ??= create();
      shared.reset(little);
      shared.update(bytes, start, end);
      return applySign(sign, width, shared.value());
    },
    start(little) {
      const accumulator = create();
      accumulator.reset(little);
      return {
        update: (bytes, start = 0, end = bytes.length) => accumulator.update(bytes, start, end),
        finish: () => applySign(sign, width, accumulator.value()),
      };
    },
  };
}
