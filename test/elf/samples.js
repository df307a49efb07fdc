/** The committed fixtures, and ways to make other inputs from them with no compiler. */
import { readFileSync } from 'node:fs';
import { ElfFile, loadSegments } from '../../src/elf/elf-file.js';
import { openElfImage } from '../../src/elf/image.js';
import { openProgram } from '../../src/elf/program.js';
import { bufferSource } from '../../src/support/byte-source.js';
import { collecting } from './helpers.js';

export const FIXTURE_TARGETS = {
  'x86_64.elf': 'x86_64-linux',
  'firmware.elf': 'arm-none-eabi',
  'powerpc.o': 'powerpc-linux',
  's390x.o': 's390x-linux',
  'i386.so': 'i386-linux',
  'c++.o': 'x86_64-linux',
};

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
export const elfOf = (bytes) => new ElfFile(bufferSource('app', bytes));
export const programOf = (bytes, warnings) => openProgram(bufferSource('app', bytes), collecting(warnings));
export const imageOf = (bytes, program, warnings) =>
  openElfImage(bufferSource('input', bytes), program, collecting(warnings));

export function sectionBytes(bytes, name) {
  const { offset, size } = elfOf(bytes).section(name);
  return bytes.subarray(offset, offset + size);
}

/** The 64 bytes that describe a section of a 64-bit file. */
export function sectionHeader(bytes, name) {
  const start = Number(bytes.readBigUInt64LE(40)) + 64 * elfOf(bytes).section(name).index;
  return bytes.subarray(start, start + 64);
}

function words(...values) {
  return Buffer.from(new BigUint64Array(values.map(BigInt)).buffer);
}

/** A core of an x86-64 executable that has just been loaded. */
export function coreOf(executable) {
  const elf = elfOf(executable);
  const loads = loadSegments(elf);
  const vector = words(3, loads[0].address + BigInt(elf.segmentTable.offset), 9, elf.entry, 0, 0);
  const note = Buffer.concat([
    Buffer.from(new Uint32Array([5, vector.length, 6]).buffer),
    Buffer.from('CORE\0\0\0\0'),
    vector,
  ]);
  const parts = [
    { type: 4, flags: 0, address: 0, bytes: note },
    ...loads.map(({ flags, address, offset, fileSize, memorySize }) => {
      return {
        type: 1,
        flags,
        address,
        bytes: Buffer.concat([executable.subarray(offset, offset + fileSize)], memorySize),
      };
    }),
  ];
  const header = Buffer.from(executable.subarray(0, 64)).fill(0, 40, 48).fill(0, 58);
  header.writeUInt16LE(4, 16);
  header.writeUInt16LE(parts.length, 56);
  let end = 64 + 56 * parts.length;
  const rows = parts.map(({ type, flags, address, bytes: { length } }) => {
    return words(type + flags * 2 ** 32, (end += length) - length, address, 0, length, length, 1);
  });
  return Buffer.concat([header, ...rows, ...parts.map(({ bytes }) => bytes)]);
}
