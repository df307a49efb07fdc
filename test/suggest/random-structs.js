/** Seeded headers with files to match, as firmware might write them, and the hints that are true of each. */
import { checksumAlgorithm, checksumNames } from '../../src/schema/checksum-algorithms.js';
import { seededRandom } from '../helpers/arbitrary.js';

/** The layout is worked out here, and not by the code under test. `cap` is the most that anything is aligned to. */
const ABIS = [
  { options: { target: 'x86_64-linux' }, int: 4, long: 8, enum: 4, cap: 8 },
  { options: { target: 'arm-none-eabi' }, int: 4, long: 4, enum: 1, cap: 8 },
  { options: { target: 'arm-none-eabi' }, int: 4, long: 4, enum: 1, cap: 8 },
  { options: { target: 'riscv32' }, int: 4, long: 4, enum: 4, cap: 8 },
  { options: { target: 'avr' }, int: 2, long: 4, enum: 2, cap: 1 },
  { options: { target: 'msp430' }, int: 2, long: 4, enum: 2, cap: 2 },
  { options: { target: 'i386-linux' }, int: 4, long: 4, enum: 4, cap: 4 },
  { options: { target: 'powerpc-linux' }, int: 4, long: 4, enum: 4, cap: 8, isBig: true },
  { options: { target: 'x86_64-linux', pack: 1 }, int: 4, long: 8, enum: 4, cap: 1 },
  { options: { target: 'arm-linux', pack: 1, endian: 'big' }, int: 4, long: 4, enum: 4, cap: 1, isBig: true },
];
const USUAL_CHECKSUMS =
  'crc32 crc32 crc32-stm32 crc16-modbus crc16-ccitt-false crc16-xmodem crc8 sum8 -sum8 xor8 sum16 ~wordsum16 fletcher16'.split(
    ' ',
  );
const WORDS = ['pump', 'valve 2', 'north', 'boiler', 'fan', 'lab-7', 'A1', 'intake'];

class Maker {
  declarations = ['#include <stdbool.h>', '#include <stdint.h>'];
  hints = [];

  constructor(seed) {
    this.below = seededRandom(seed);
    this.abi = this.pick(ABIS);
  }

  pick = (list) => list[this.below(list.length)];
  chance = (odds) => this.below(1000) < odds * 1000;

  /** A member: its declaration, size and alignment, and how to write it. `state` is shared within a record. */
  integer(type, name, size, value) {
    const write = (bytes, at, state) => this.put(bytes, at, size, value(state));
    return { name, text: `${type} ${name};`, size, align: size, write };
  }

  put(bytes, at, size, value) {
    for (let i = 0; i < size; i++)
      bytes[at + (this.abi.isBig ? size - 1 - i : i)] = Number(BigInt.asUintN(8, BigInt(value) >> BigInt(8 * i)));
  }

  float(name) {
    const write = (bytes, at) =>
      bytes[this.abi.isBig ? 'writeFloatBE' : 'writeFloatLE'](this.below(20000) / 100 - 40, at);
    return { name, text: `float ${name};`, size: 4, align: 4, write };
  }

  string(name, fill) {
    const size = this.pick([8, 10, 12, 16]);
    const write = (bytes, at) => bytes.fill(fill, at, at + size).write(this.pick(WORDS), at);
    return { name, text: `char ${name}[${size}];`, size, align: 1, write };
  }

  /** A reading, a counter, a constant, or a random number such as an ID. */
  number(name) {
    const { int, long } = this.abi;
    const [type, size] = this.pick([
      ['uint8_t', 1],
      ['uint16_t', 2],
      ['int16_t', 2],
      ['uint32_t', 4],
      ['int32_t', 4],
      ['uint64_t', 8],
      ['int', int],
      ['long', long],
    ]);
    const limit = 2 ** (1 + this.below(Math.min(size * 8 - 1, 31)));
    const start = this.below(limit);
    const noise = () => (BigInt(this.below(2 ** 32)) << 32n) | BigInt(this.below(2 ** 32));
    const lowest = type.startsWith('u') ? 0 : -limit / 2;
    const value = this.pick([
      () => this.below(limit),
      () => lowest + this.below(limit),
      ({ index }) => start + index,
      () => start,
      noise,
    ]);
    return this.integer(type, name, size, value);
  }

  plain(index) {
    const name = `m${index}`;
    const kind = this.below(10);
    if (kind === 0) return this.string(name, 0);
    if (kind === 1) return this.integer('bool', name, 1, () => this.below(2));
    if (kind > 3) return this.number(name);
    if (kind === 3) return this.float(name);
    this.declarations.push(`enum e${index} { E${index}A, E${index}B, E${index}C };`);
    return this.integer(`enum e${index}`, name, this.abi.enum, () => this.below(3));
  }

  /** Each of these is true two times in three. Otherwise the names are the same, but the data is not what they suggest. */
  macros(isTrue) {
    this.declarations.push(...['OFF', 'HEAT', 'COOL', 'AUTO'].map((name, value) => `#define MODE_${name} ${value}`));
    if (isTrue) this.hints.push('s.mode enum=MODE_*');
    return [this.integer('uint8_t', 'mode', 1, () => this.below(isTrue ? 4 : 64))];
  }

  counted(isTrue) {
    if (isTrue) this.hints.push('s.samples count=count');
    const write = (bytes, at, { count }) => {
      for (let i = 0; i < (isTrue ? count : 6); i++) this.put(bytes, at + 2 * i, 2, this.below(900));
    };
    const count = this.integer('uint8_t', 'count', 1, (state) => (state.count = this.below(isTrue ? 7 : 20)));
    return [count, { name: 'samples', text: 'uint16_t samples[6];', size: 12, align: 2, write }];
  }

  tagged(isTrue) {
    this.declarations.push('enum kind { KIND_TEMP = 1, KIND_TICKS, KIND_NOTE };');
    if (isTrue) this.hints.push('s.u select=kind:KIND_TEMP=temp,KIND_TICKS=ticks,KIND_NOTE=note');
    const arms = [
      this.float('temp'),
      this.integer('uint32_t', 'ticks', 4, () => this.below(5000)),
      this.string('note', 0),
    ];
    const size = Math.ceil(arms[2].size / Math.min(4, this.abi.cap)) * Math.min(4, this.abi.cap);
    const write = (bytes, at, state) => arms[isTrue ? state.kind - 1 : this.below(3)].write(bytes, at, state);
    const [type, kindSize] = isTrue && this.chance(0.5) ? ['enum kind', this.abi.enum] : ['uint8_t', 1];
    if (isTrue && type === 'uint8_t') this.hints.push('s.kind enum=kind');
    const kind = this.integer(type, 'kind', kindSize, (state) => (state.kind = 1 + this.below(isTrue ? 3 : 9)));
    return [kind, { name: 'u', text: `union { ${arms.map(({ text }) => text).join(' ')} } u;`, size, align: 4, write }];
  }

  padded(isTrue) {
    if (isTrue) this.hints.push('s.label pad=0x20');
    return [this.string('label', isTrue ? 0x20 : 0)];
  }

  magic(isTrue) {
    const value = 2 ** 30 + this.below(2 ** 30);
    const hasMacro = this.chance(0.5);
    if (hasMacro) this.declarations.push(`#define S_MAGIC ${value}ul`);
    if (isTrue) this.hints.push(`s.magic expect=${hasMacro ? 'S_MAGIC' : `0x${value.toString(16)}`}`);
    return [this.integer('uint32_t', 'magic', 4, () => (isTrue ? value : this.below(2 ** 32)))];
  }

  some(feature) {
    return this.chance(0.4) ? this[feature](this.chance(2 / 3)) : [];
  }

  /** Returns the struct's size. */
  place(members) {
    const alignOf = ({ align }) => Math.min(align, this.abi.cap);
    let end = 0;
    for (const member of members) {
      member.offset = Math.ceil(end / alignOf(member)) * alignOf(member);
      end = member.offset + member.size;
    }
    const align = Math.max(...members.map(alignOf));
    return Math.ceil(end / align) * align;
  }

  /** Adds the member, first or last; returns what fills it in. One time in four, that is a random number. */
  addChecksum(members) {
    const algorithm = checksumAlgorithm(this.pick(this.chance(0.7) ? USUAL_CHECKSUMS : checksumNames()));
    const size = [1, 2, 4, 8].find((each) => each * 8 >= algorithm.width);
    const member = this.integer(`uint${size * 8}_t`, this.chance(0.85) ? 'check' : 'guard', size, () => 0);
    const [from, last] = [members[this.chance(0.8) ? 0 : 1], members.at(-1)];
    const isFirst = this.chance(0.25);
    members.splice(isFirst ? 0 : members.length, 0, member);
    if (this.chance(0.25)) return (bytes) => this.put(bytes, member.offset, size, this.below(2 ** 32));
    const takesPadding = !isFirst && this.chance(0.5);
    this.hints.push(`s.${member.name} checksum=${algorithm.name}(${from.name}..${takesPadding ? '' : last.name})`);
    return (bytes) => {
      const end = takesPadding ? member.offset : last.offset + last.size;
      this.put(bytes, member.offset, size, algorithm.compute(bytes, !this.abi.isBig, from.offset, end));
    };
  }
}

/** `more(count)` gives further records, which `suggest` has not seen. */
export function randomStruct(seed, count) {
  const maker = new Maker(seed);
  const plain = Array.from({ length: 2 + maker.below(8) }, (_, index) => maker.plain(index));
  const members = [
    ...maker.some('magic'),
    ...plain,
    ...['macros', 'counted', 'tagged', 'padded'].flatMap((feature) => maker.some(feature)),
  ];
  const seal = maker.chance(0.8) ? maker.addChecksum(members) : () => undefined;
  const size = maker.place(members);
  const hasJunk = maker.chance(0.2);
  let index = 0;
  const record = () => {
    const bytes = Buffer.alloc(size);
    if (hasJunk) bytes.forEach((_, at) => (bytes[at] = maker.below(256)));
    const state = { index: index++ };
    for (const { write, offset, size } of members) write(bytes.fill(0, offset, offset + size), offset, state);
    seal(bytes);
    return bytes;
  };
  const more = (length) => Buffer.concat(Array.from({ length }, record));
  const erased = count > 1 && maker.chance(0.25) ? 1 + maker.below(count) : 0;
  if (erased > 0) maker.hints.push('s erased=0xff');
  return {
    header: `${maker.declarations.join('\n')}\nstruct s {\n${members.map(({ text }) => `  ${text}\n`).join('')}};\n`,
    options: maker.abi.options,
    hints: maker.hints,
    bytes: Buffer.concat([more(count), Buffer.alloc(erased * size, 0xff)]),
    more,
  };
}
