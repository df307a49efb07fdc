/** The algorithms of the `checksum` hint. CRCs are given by the parameters of the Rocksoft model. */
import { StructdumpError } from '../support/errors.js';
import { suggest } from '../support/suggest.js';

export interface ChecksumAlgorithm {
  readonly name: string;
  readonly width: number;
  compute(bytes: Uint8Array): number;
}

type CrcParameters = readonly [
  width: number,
  polynomial: number,
  initial: number,
  reflected: boolean,
  finalXor: number,
];

const CRCS: Readonly<Record<string, CrcParameters>> = {
  crc32: [32, 0x04c11db7, 0xffffffff, true, 0xffffffff],
  crc32c: [32, 0x1edc6f41, 0xffffffff, true, 0xffffffff],
  'crc32-bzip2': [32, 0x04c11db7, 0xffffffff, false, 0xffffffff],
  'crc32-mpeg2': [32, 0x04c11db7, 0xffffffff, false, 0],
  'crc32-jamcrc': [32, 0x04c11db7, 0xffffffff, true, 0],
  'crc16-arc': [16, 0x8005, 0, true, 0],
  'crc16-modbus': [16, 0x8005, 0xffff, true, 0],
  'crc16-usb': [16, 0x8005, 0xffff, true, 0xffff],
  'crc16-maxim': [16, 0x8005, 0, true, 0xffff],
  'crc16-ccitt-false': [16, 0x1021, 0xffff, false, 0],
  'crc16-xmodem': [16, 0x1021, 0, false, 0],
  'crc16-kermit': [16, 0x1021, 0, true, 0],
  'crc16-x25': [16, 0x1021, 0xffff, true, 0xffff],
  'crc16-mcrf4xx': [16, 0x1021, 0xffff, true, 0],
  crc8: [8, 0x07, 0, false, 0],
  'crc8-maxim': [8, 0x31, 0, true, 0],
  'crc8-nrsc5': [8, 0x31, 0xff, false, 0],
  'crc8-sae-j1850': [8, 0x1d, 0xff, false, 0xff],
  'crc8-autosar': [8, 0x2f, 0xff, false, 0xff],
};

const ALIASES = new Map([
  ['crc32isohdlc', 'crc32'],
  ['crc32iscsi', 'crc32c'],
  ['crc16maximdow', 'crc16-maxim'],
  ['crc16ibm3740', 'crc16-ccitt-false'],
  ['crc16ibmsdlc', 'crc16-x25'],
  ['crc8maximdow', 'crc8-maxim'],
  ['crc8smbus', 'crc8'],
  ['sum', 'sum8'],
  ['xor', 'xor8'],
]);

function reflect(value: number, width: number): number {
  let result = 0;
  for (let bit = 0; bit < width; bit++) result = (result << 1) | ((value >>> bit) & 1);
  return result;
}

function crc([width, polynomial, initial, reflected, finalXor]: CrcParameters): ChecksumAlgorithm['compute'] {
  // An unreflected register is kept in the top bits of a word, so that one loop serves every width.
  const shift = 32 - width;
  const divisor = reflected ? reflect(polynomial, width) : polynomial << shift;
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let register = reflected ? byte : byte << 24;
    for (let bit = 0; bit < 8; bit++) {
      if (reflected) register = (register >>> 1) ^ (register & 1 ? divisor : 0);
      else register = (register << 1) ^ (register < 0 ? divisor : 0);
    }
    return register;
  });
  return (bytes) => {
    let register = reflected ? reflect(initial, width) : initial << shift;
    if (reflected) for (const byte of bytes) register = (register >>> 8) ^ table[(register ^ byte) & 0xff];
    else for (const byte of bytes) register = (register << 8) ^ table[(register >>> 24) ^ byte];
    return ((reflected ? register : register >>> shift) ^ finalXor) >>> 0;
  };
}

function build(name: string): ChecksumAlgorithm {
  if (name in CRCS) return { name, width: CRCS[name][0], compute: crc(CRCS[name]) };
  if (name === 'xor8') return { name, width: 8, compute: (bytes) => bytes.reduce((a, b) => a ^ b, 0) };
  const width = Number(name.slice('sum'.length));
  return { name, width, compute: (bytes) => bytes.reduce((a, b) => a + b, 0) % 2 ** width };
}

export const CHECKSUM_NAMES: readonly string[] = [...Object.keys(CRCS), 'sum8', 'sum16', 'sum32', 'xor8'];

/** Case and punctuation do not matter: `CRC-16/MODBUS` is `crc16-modbus`. */
export function checksumAlgorithm(written: string): ChecksumAlgorithm {
  const plain = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');
  const name = ALIASES.get(plain(written)) ?? CHECKSUM_NAMES.find((each) => plain(each) === plain(written));
  if (name !== undefined) return build(name);
  if (/^crc16(ccitt)?$/.test(plain(written))) {
    throw new StructdumpError('bad-hint', `${written} is the name of several different checksums`, {
      help: `choose from ${CHECKSUM_NAMES.filter((each) => each.startsWith('crc16')).join(', ')}`,
    });
  }
  throw new StructdumpError('bad-hint', `there is no checksum ${written}`, { help: suggest(written, CHECKSUM_NAMES) });
}
