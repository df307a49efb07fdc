/** The algorithms to try, each with its cost: the bits of evidence that are spent on having picked it from so many. */
import { type ChecksumAlgorithm, checksumAlgorithm, checksumNames } from '../../schema/checksum-algorithms.js';

const COMMON = `sum8 xor8 crc8 crc8-maxim sum16 wordsum16 inet16 fletcher16 crc16-modbus crc16-arc crc16-ccitt-false
  crc16-xmodem crc16-kermit crc32 crc32c crc32-stm32 crc32-mpeg2 sum32 wordsum32 adler32 crc64-xz`.split(/\s+/);

/** Usual polynomials from another start, as when `crc32_le(0, …)` is called. The catalogue has no names for these. */
const UNNAMED = [
  'crc[width=32,poly=0x04c11db7,refin=1]',
  'crc[width=32,poly=0x1edc6f41,refin=1]',
  'crc[width=8,poly=0x31]',
  'crc[width=8,poly=0x07,init=0xff]',
];

export interface Method {
  readonly algorithm: ChecksumAlgorithm;
  readonly cost: number;
  /** Whether its result depends on the byte order. */
  readonly readsWords: boolean;
}

let methods: readonly Method[] | undefined;

export function allMethods(): readonly Method[] {
  const probe = Uint8Array.of(1, 2, 3, 5);
  return (methods ??= [...checksumNames(), ...UNNAMED].map((name) => {
    const algorithm = checksumAlgorithm(name);
    const cost = COMMON.includes(name) ? 3.5 : algorithm.width % 8 === 0 ? 7 : 10;
    return {
      algorithm,
      cost,
      readsWords: !name.startsWith('crc') && algorithm.compute(probe, true) !== algorithm.compute(probe, false),
    };
  }));
}

export type Sign = '' | '-' | '~';

export function signCost({ name }: ChecksumAlgorithm, sign: Sign): number {
  return sign === '' ? 0.5 : name.includes('sum') ? 2 : 5;
}
