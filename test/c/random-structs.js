/**
 * Seeded random structs, with a value for each member.
 *
 * `randomStructs({ target, seed, count, rare })` returns `{ header, cases }`. The header needs no includes.
 * `rare` adds wide characters, atomics, vectors, empty arrays and Microsoft's alignment. Each case has:
 * - `name` and `cName`, such as `s7` and `struct s7`;
 * - `declaration`, its own part of the header;
 * - `values`: `{ path, literal, value }` for each scalar that is set, where `value` is a bigint, or a number for a float;
 * - `initializer`, which sets those by designators. One member of each union is set.
 */

/** Returns numbers in [0, 1). */
export function seededRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  };
}

const SIXTEEN_BIT = /avr|msp430/;
const LONG_IS_64 = /(?:64-linux|macos)$/;
const HAS_INT128 = /64-linux|macos|mingw|wasm32/;
const UNSIGNED_CHAR = /^(?:arm|aarch64-linux|riscv|powerpc|xtensa)/;

/** These widths only keep values in range. They are written apart from the product's table, which they help to check. */
export function scalarsOf(target) {
  const int = SIXTEEN_BIT.test(target) ? 16 : 32;
  const widths = { char: 8, short: 16, int, long: LONG_IS_64.test(target) ? 64 : 32, 'long long': 64 };
  if (HAS_INT128.test(target)) widths.__int128 = 128;
  const integers = Object.entries(widths).flatMap(([name, bits]) => [
    { kind: 'int', name: name === 'char' ? 'signed char' : name, bits, signed: true, wide: bits > 64 },
    { kind: 'int', name: `unsigned ${name}`, bits, signed: false, wide: bits > 64 },
  ]);
  integers.push({ kind: 'int', name: 'char', bits: 8, signed: !UNSIGNED_CHAR.test(target) });
  integers.push({ kind: 'int', name: '_Bool', bits: 1, signed: false });
  const floats = ['float', 'double', 'long double'].map((name) => ({ kind: 'float', name }));
  return { integers, others: [...floats, { kind: 'pointer', name: 'void *' }] };
}

class Generator {
  constructor(target, seed, rare) {
    this.target = target;
    this.rare = rare;
    this.random = seededRandom(seed);
    Object.assign(this, scalarsOf(target));
    this.earlier = [];
    this.serial = 0;
  }

  chance = (probability) => this.random() < probability;
  below = (limit) => Math.floor(this.random() * limit);
  pick = (items) => items[this.below(items.length)];
  fresh = (prefix) => `${prefix}${this.serial++}`;
  alignment = () => this.pick([1, 2, 4, 8, 16, 32]);

  attributes(packedChance, alignedChance) {
    const list = [this.chance(packedChance) && 'packed', this.chance(alignedChance) && `aligned(${this.alignment()})`];
    return list.some(Boolean) ? ` __attribute__((${list.filter(Boolean).join(', ')}))` : '';
  }

  enumeration() {
    const name = this.fresh('e');
    const wide = /windows/.test(this.target) ? [] : [0xf0000000n, 0x123456789n, -0x123456789n];
    const extreme = this.pick([3n, 200n, 300n, -5n, -200n, 40000n, 70000n, -70000n, ...wide]);
    const packed = this.chance(0.25) ? '__attribute__((packed)) ' : '';
    this.support += `enum ${packed}${name} { ${name}_a = 1, ${name}_b = ${extreme}LL };\n`;
    return { kind: 'enum', name: `enum ${name}`, values: [1n, extreme], bits: 8 };
  }

  realigned(type) {
    const name = this.fresh('t');
    this.support += `typedef ${type.name} ${name} __attribute__((aligned(${this.alignment()})));\n`;
    return { ...type, name };
  }

  bitField() {
    let type = this.chance(0.08) ? this.enumeration() : this.pick(this.integers);
    if (this.chance(0.04)) type = this.realigned(type);
    const attributes = this.attributes(0.05, 0.03);
    if (this.chance(0.1)) return { text: `${type.name} : 0${attributes};` };
    const whole = [8, 16, 32, 64].filter((bits) => bits <= type.bits);
    let width =
      whole.length > 0 && this.chance(0.15)
        ? this.pick(whole)
        : 1 + this.below(Math.min(type.bits, this.pick([4, 12, 128])));
    if (this.chance(0.12)) return { text: `${type.name} : ${width}${attributes};` };
    if (type.kind === 'enum') width = Math.max(width, 2);
    const name = this.fresh('m');
    const narrowed = type.kind === 'enum' ? { ...type, values: [1n] } : { ...type, bits: width };
    return { text: `${type.name} ${name} : ${width}${attributes};`, name, type: narrowed, lengths: [] };
  }

  rareMember() {
    const name = this.fresh('m');
    const type = this.pick([...this.integers, ...this.others]);
    const plain = (text, held = type) => ({ text, name, type: held, lengths: [] });
    const vector = (element, size) => ({ text: `${element} ${name} __attribute__((vector_size(${size})));` });
    return this.pick([
      plain(`__WCHAR_TYPE__ ${name};`, { kind: 'int', bits: 15, signed: false }),
      { text: `_Atomic(${type.name}) ${name};` },
      { text: `${this.pick(['float', 'double', 'long double'])} _Complex ${name};` },
      { text: `${type.name} ${name}[0];` },
      { text: `struct {} ${name};` },
      vector(this.pick(['char', 'short', 'float']), this.pick(this.target === 'i386-linux' ? [4, 16] : [4, 8, 16])),
      plain(`${/windows/.test(this.target) ? `__declspec(align(${this.alignment()}))` : ''} ${type.name} ${name};`),
    ]);
  }

  member(depth, bitFieldChance) {
    if (this.rare && this.chance(0.08)) return this.rareMember();
    if (this.chance(bitFieldChance)) return this.bitField();
    const name = this.fresh('m');
    if (depth < 2 && this.chance(0.12)) {
      const type = this.record('', depth + 1);
      return this.chance(0.5)
        ? { text: `${type.text};`, type, lengths: [] }
        : { text: `${type.text} ${name};`, name, type, lengths: [] };
    }
    let type = this.pick(this.chance(0.7) ? this.integers : this.others);
    const roll = this.random();
    if (roll < 0.1) type = this.enumeration();
    else if (roll < 0.2 && this.earlier.length > 0) type = this.pick(this.earlier);
    const lengths = this.chance(0.2) ? Array.from({ length: this.pick([1, 1, 2]) }, () => 1 + this.below(3)) : [];
    if (lengths.length === 0 && this.chance(0.06)) type = this.realigned(type);
    const declarator = name + lengths.map((length) => `[${length}]`).join('');
    const alignas = this.chance(0.01) ? '_Alignas(32) ' : '';
    return { text: `${alignas}${type.name} ${declarator}${this.attributes(0.05, 0.06)};`, name, type, lengths };
  }

  record(tag, depth) {
    const keyword = this.chance(0.18) ? 'union' : 'struct';
    const bitFieldChance = this.pick([0, 0.3, 0.8]);
    const members = Array.from({ length: 1 + this.below(depth === 0 ? 8 : 4) }, () =>
      this.member(depth, bitFieldChance),
    );
    while (!members.some((member) => member.type)) members.push(this.member(depth, bitFieldChance));
    const body = `{ ${members.map((member) => member.text).join(' ')} }`;
    const attributes = this.attributes(0.18, 0.08);
    const text = this.chance(0.5) ? `${keyword}${attributes} ${tag} ${body}` : `${keyword} ${tag} ${body}${attributes}`;
    return { kind: keyword, name: `${keyword} ${tag}`, text, members: members.filter((member) => member.type) };
  }

  scalarValue(type) {
    if (type.kind === 'float') {
      const value = (this.below(4001) - 2000) / 8;
      return { value, literal: `${value}` };
    }
    if (type.kind === 'pointer') {
      const value = BigInt(1 + this.below(0x7fff));
      return { value, literal: `(void *)${value}` };
    }
    if (type.kind === 'enum') {
      const value = this.pick(type.values);
      return { value, literal: `${value}LL` };
    }
    // The lowest bit is set, so that no value can pass for padding.
    let bits = 0n;
    for (let count = 0; count < type.bits; count += 16) bits = (bits << 16n) | BigInt(this.below(0x10000));
    const value = (type.signed ? BigInt.asIntN : BigInt.asUintN)(type.bits, bits | 1n);
    const low = `0x${BigInt.asUintN(64, value).toString(16)}ULL`;
    const high = `(unsigned __int128)0x${BigInt.asUintN(64, value >> 64n).toString(16)}ULL << 64`;
    return { value, literal: type.wide ? `${high} | ${low}` : low };
  }

  values(type, lengths, path) {
    if (lengths.length > 0) {
      return Array.from({ length: lengths[0] }, (_, index) =>
        this.values(type, lengths.slice(1), `${path}[${index}]`),
      ).flat();
    }
    if (!type.members) return [{ path, ...this.scalarValue(type) }];
    const live = type.kind === 'union' ? [this.pick(type.members)] : type.members;
    return live.flatMap(({ name, type, lengths }) =>
      this.values(type, lengths, name ? `${path}${path && '.'}${name}` : path),
    );
  }

  case(name) {
    this.support = '';
    const type = this.record(name, 0);
    const pack = this.chance(0.25) && this.pick([1, 2, 4, 8, 16]);
    const definition = pack ? `#pragma pack(push, ${pack})\n${type.text};\n#pragma pack(pop)\n` : `${type.text};\n`;
    const values = this.values(type, [], '');
    if (values.length <= 6 && !/\bs\d/.test(type.text.replace(name, '')))
      this.earlier = [...this.earlier.slice(-20), type];
    const initializer = `{ ${values.map(({ path, literal }) => `.${path} = ${literal}`).join(', ')} }`;
    return { name, cName: type.name, declaration: this.support + definition, values, initializer };
  }
}

export function randomStructs({ target, seed, count, rare = false }) {
  const generator = new Generator(target, seed, rare);
  const cases = Array.from({ length: count }, (_, index) => generator.case(`s${index}`));
  return { header: cases.map((one) => one.declaration).join(''), cases };
}
