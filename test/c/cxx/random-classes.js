/**
 * Seeded random C++11 classes. `randomClasses({ target, seed, count })` returns `{ header, cases }`. Each case has:
 * - `name`, qualified, and `declaration`, its own part of the header;
 * - `paths`: its members and those of its bases, other than bit-fields and references;
 * - `values`: `{ path, value }` for each bit-field, if a constexpr constructor sets them.
 */
import { scalarsOf, seededRandom } from '../random-structs.js';

const SHARED = `#include <array>
template <class T, int N = 2> struct Row { T items[N]; char last; };
template <class T> struct Row<T, 1> { T only; };
template <int N> struct Tag {};
template <class T> class Held { T held; char flag; public: T get() const { return held; } };
template <class A, class B> struct Both : A { B second; };
`;

const SPECIAL_MEMBERS = [
  '$();',
  '$() = default;',
  '$() = default; $(long, long);',
  'explicit $() = default;',
  '$(const $ &) = default;',
  '$(const $ &other, int = 0);',
  '$($ &&) = delete;',
  '~$();',
  '~$() = default;',
  '$ &operator=(const $ &);',
  '$ &operator=(const $ &) = default;',
  '$ &operator=($ &&);',
  '$ &operator=(int);',
  'template <class T> $(T, T);',
];

class Generator {
  constructor(target, seed) {
    this.target = target;
    this.random = seededRandom(seed);
    const { integers, others } = scalarsOf(target);
    this.integers = integers.map((type) => ({ ...type, name: type.name.replace('_Bool', 'bool') }));
    this.scalars = [...this.integers, ...this.integers.slice(0, 4), ...others];
    this.earlier = [];
    this.serial = 0;
  }

  chance = (probability) => this.random() < probability;
  below = (limit) => Math.floor(this.random() * limit);
  pick = (items) => items[this.below(items.length)];
  fresh = (prefix) => `${prefix}${this.serial++}`;
  aligned = () => `__attribute__((aligned(${this.pick([1, 2, 4, 8, 16])})))`;

  /** An earlier class that passes, favouring the latest, so that one turns up twice in a family. */
  someClass(passes) {
    const fitting = this.earlier.filter((one) => passes(one) && (one.isLiteral || !this.isLiteral)).slice(-8);
    return fitting.length > 0 ? this.pick(fitting) : undefined;
  }

  scalar(inner) {
    const { name } = this.pick(this.scalars);
    const own = this.fresh('T');
    const roll = this.random();
    if (roll < 0.05) inner.push(`using ${own} = ${name};`);
    else if (roll < 0.1) inner.push(`enum class ${own} ${this.pick(['', ': char', ': unsigned short'])} { A, B };`);
    else if (roll < 0.13) inner.push(`enum ${own} { ${own}_A = ${this.pick([1, -1, 300])} };`);
    else if (roll < 0.16) inner.push(`struct ${own} { ${name} x; char y; };`);
    else
      return this.chance(0.03)
        ? this.pick(['wchar_t', 'char16_t', this.target === 'msp430' ? 'wchar_t' : 'char32_t'])
        : name;
    return own;
  }

  memberType(inner, isUnion) {
    const held = !isUnion && this.chance(0.3) && this.someClass((one) => one.weight < 12);
    this.weight += held ? 3 * held.weight : 1;
    const type = held ? held.name : this.scalar(inner);
    const roll = this.random();
    if (roll < 0.06 && !(this.isLiteral && /[A-Z]/.test(type))) return `std::array<${type}, ${1 + this.below(3)}>`;
    if (roll < 0.1 && !(this.isLiteral && /[A-Z]/.test(type))) return `Row<${type}${this.pick(['', ', 1', ', 3'])}>`;
    if (roll < 0.13) return `Tag<${this.below(2)}>`;
    if (roll < 0.16 && !this.isLiteral) return `Held<${type}>`;
    return roll < 0.19 && held && !held.isUnion && !this.isLiteral ? `Both<${type}, char>` : type;
  }

  bitField(name) {
    const type = this.pick(this.integers.filter(({ wide }) => !wide));
    if (this.chance(0.12)) return { text: `${type.name} : ${this.pick([0, 1])};` };
    const width = 1 + this.below(Math.min(type.bits, this.pick([4, 12, 64])));
    const value = (type.signed ? BigInt.asIntN : BigInt.asUintN)(width, BigInt(this.below(2 ** 30)) | 1n);
    return { text: `${type.name} ${name} : ${width};`, name, value };
  }

  member(inner, isUnion, bitFieldChance) {
    const name = this.fresh('m');
    if (this.chance(bitFieldChance)) return this.bitField(name);
    if (!this.isLiteral && !isUnion && this.chance(0.02)) return { text: `int &${name};` };
    if (!this.isLiteral && this.chance(0.03)) return { text: `union { short ${name}; char ${name}_[3]; };`, name };
    if (!isUnion && this.chance(0.06)) return { text: `short ${name}${this.pick([' = 1', '{2}'])};`, name };
    const type = this.memberType(inner, isUnion);
    // GCC cannot work out `array()` for an array of classes while it compiles.
    const mayBeArray = !(this.isLiteral && /[A-Z<]/.test(type));
    let length = mayBeArray && this.chance(0.15) ? `[${1 + this.below(3)}]` : '';
    if (mayBeArray && this.chance(0.04)) {
      inner.push(`static constexpr int ${name}_n = sizeof(short) + static_cast<int>(true);`);
      length = `[${name}_n]`;
    }
    // avr-g++ 5.4 ignores a large alignas.
    const before = this.chance(0.01) && this.target !== 'avr' ? 'alignas(16) ' : '';
    const after = this.chance(0.03) ? this.aligned() : this.chance(0.03) ? '__attribute__((packed))' : '';
    return { text: `${before}${type} ${name}${length} ${after};`, name };
  }

  bases() {
    const bases = [];
    for (let count = this.pick([0, 0, 1, 1, 1, 2, 2, 3]); count > 0; count--) {
      const wantsEmpty = this.chance(0.35);
      // A base with members may not come twice, or their names would be ambiguous.
      const isNew = (one) =>
        bases.every((base) => base !== one && !base.family.some((own) => one.family.includes(own)));
      const base = this.someClass((one) => !one.isUnion && one.weight < 30 && one.isEmpty === wantsEmpty && isNew(one));
      if (base) bases.push(base);
    }
    return bases;
  }

  case(own) {
    const keyword = this.pick(['struct', 'struct', 'struct', 'struct', 'struct', 'class', 'class', 'union']);
    const isUnion = keyword === 'union';
    this.isLiteral = !isUnion && this.chance(0.5);
    const bases = isUnion ? [] : this.bases();
    this.weight = bases.reduce((total, base) => total + base.weight, 1);
    const inner = [];
    const bitFieldChance = this.pick([0, 0, 0.2, 0.7]);
    const count = this.chance(0.2) ? 0 : 1 + this.below(5);
    const members = Array.from({ length: count }, () => this.member(inner, isUnion, bitFieldChance));
    const named = members.filter(({ name }) => name);
    const accessChance = this.pick([0, 0, 0, 0.4]);
    const access = () => (this.chance(accessChance) ? this.pick(['public: ', 'protected: ', 'private: ']) : '');
    const lines = ['public:', ...inner, ...members.map(({ text }) => access() + text), 'public:'];

    const isAggregate = accessChance === 0 && bases.length === 0 && !members.some(({ text }) => /[:={]|C\d/.test(text));
    if (this.isLiteral && (!isAggregate || this.chance(0.3))) {
      const list = [
        ...bases.map(({ name }) => `${name}()`),
        ...named.map(({ name, value = '' }) => `${name}(${value})`),
      ];
      lines.push(`constexpr ${own}() ${list.length > 0 ? ':' : ''} ${list.join(', ')} {}`);
    } else if (!this.isLiteral && this.chance(0.5)) lines.push(this.pick(SPECIAL_MEMBERS).replaceAll('$', own));
    if (this.chance(0.3)) lines.push('static long total; int size() const { return sizeof(*this) < 4 ? 1 : 2; }');

    const attribute = this.chance(0.1) ? '__attribute__((packed))' : this.chance(0.06) ? this.aligned() : '';
    const clause = bases.length > 0 ? `: ${bases.map(({ name }) => `public ${name}`).join(', ')}` : '';
    let declaration = `${keyword} ${attribute} ${own} ${clause} { ${lines.join(' ')} };\n`;
    const space = this.chance(0.2) && this.pick(['a', 'b']);
    if (space) declaration = `namespace ${space} { ${declaration}}\n`;
    if (this.chance(0.15))
      declaration = `#pragma pack(push, ${this.pick([1, 2, 4, 8])})\n${declaration}#pragma pack(pop)\n`;

    const fromBases = (key) => bases.flatMap((base) => base[key]);
    const bitFields = this.isLiteral ? named.filter(({ value }) => value !== undefined) : [];
    const made = {
      name: space ? `${space}::${own}` : own,
      declaration,
      paths: [...fromBases('paths'), ...named.filter(({ value }) => value === undefined).map(({ name }) => name)],
      values: this.isLiteral
        ? [...fromBases('values'), ...bitFields.map(({ name, value }) => ({ path: name, value }))]
        : [],
      family: [...fromBases('family'), ...(count > 0 ? [own] : [])],
      isEmpty: count === 0 && bases.every((base) => base.isEmpty),
      isLiteral: this.isLiteral,
      isUnion,
      weight: this.weight,
    };
    this.earlier = [...this.earlier.slice(-60), made];
    return made;
  }
}

export function randomClasses({ target, seed, count }) {
  const generator = new Generator(target, seed);
  const cases = Array.from({ length: count }, (_, index) => generator.case(`C${index}`));
  return { header: SHARED + cases.map((one) => one.declaration).join(''), cases };
}
