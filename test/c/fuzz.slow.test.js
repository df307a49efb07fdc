/** Mutated headers give a result or our own error, and nothing else. FUZZ_RUNS and FUZZ_SEED make a long run. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { TARGET_NAMES } from '../../src/c/targets.js';
import { StructdumpError } from '../../src/support/errors.js';
import { CASES } from './cxx/language-cases.js';
import { randomClasses } from './cxx/random-classes.js';
import { randomStructs, seededRandom } from './random-structs.js';
import { read } from './reading.js';

const seed = Number(process.env.FUZZ_SEED ?? 1);
const runs = Number(process.env.FUZZ_RUNS ?? 1500);

const sample = (name) => readFileSync(new URL(`headers/${name}`, import.meta.url), 'utf8');
const inWords = (texts) => texts.map((text) => `\n${text}\n`.match(/\w+|\s+|::|[^]/g));
const C_SAMPLES = inWords([
  ...sample('declarations.h').split('\n\n'),
  ...sample('firmware.h').split('\n\n'),
  ...randomStructs({ target: 'x86_64-linux', seed, count: 8, rare: true }).cases.map((one) => one.declaration),
]);
const CXX_SAMPLES = inWords([
  ...Object.values(CASES).flatMap((cases) => cases.map(([text]) => text)),
  randomClasses({ target: 'x86_64-linux', seed, count: 6 }).header,
  'struct S { /* structdump: hex */ std::string a = "x"; // b\n std::map<int, S> b; std::array<S *, 2> c{{}}; };',
]);

const C_EXTRAS =
  String.raw`( ) [ ] { } [[ ]] ; , : :: ? * & = . -> ... # ## " ' \ /* */ // 0 -1 1e999 0x1p-9999 0. 08 1i64
  4294967296 0xffffffffffffffff 268435456 '' L'ab' u8"\u0000" "\U00110000" << / % é \0 struct union enum typedef typeof sizeof
  void _Bool _Atomic _Complex _Alignas _Static_assert __declspec __attribute__ __builtin_offsetof __builtin_bswap32
  __builtin_choose_expr __extension__ __VA_OPT__ __has_include _Pragma defined extern class using namespace packed aligned
  vector_size mode counted_by ms_struct __packed __proto__ constructor S`.split(/\s+/);
const CXX_EXTRAS = [
  ...C_EXTRAS,
  ...String.raw`< > >> <> :: :: && ~ {} () R"( )" template typename operator virtual public: friend static constexpr auto decltype
  final inline explicit noexcept return static_cast std array T N`.split(/\s+/),
];
const DIRECTIVES = 'if ifdef elif else endif define undef include include_next pragma error embed'.split(' ');

function mutant(random, samples, extras) {
  const below = (limit) => Math.floor(random() * limit);
  const pick = (items) => items[below(items.length)];
  const words = Array.from({ length: 1 + below(3) }, () => pick(samples)).flat();
  const slice = (from) => from.slice(below(from.length)).slice(0, 1 + below(12));
  const extra = () => (random() < 0.1 ? `\n#${pick(DIRECTIVES)} ` : ` ${pick(extras)} `);
  for (let count = 1 + below(5); count > 0; count--) {
    const added = pick([() => [], () => [extra()], () => [extra()], () => slice(words), () => slice(pick(samples))])();
    words.splice(below(words.length), pick([0, 1, 1, 3]), ...added);
  }
  return words.join('');
}

function allowingOurErrors(action) {
  try {
    action();
  } catch (error) {
    if (!(error instanceof StructdumpError && error.help)) throw error;
  }
}

/** Whatever the header, a result must make sense. */
function checkType(root) {
  const reached = new Set([root]);
  for (const type of reached) {
    if (typeof type === 'string') continue;
    if (!Number.isSafeInteger(type.size) || type.size < 0) throw new Error(`a size of ${type.size}`);
    if (type.kind === 'pointer' || type.kind === 'array') reached.add(type.target ?? type.element);
    for (const { offset, bits, type: inner } of type.members ?? []) {
      const end = offset + (bits ? (bits.start + bits.width) / 8 : inner.size);
      if (!Number.isSafeInteger(offset) || !(end <= type.size))
        throw new Error(`a member ends at ${end} of ${type.size}`);
      reached.add(inner);
    }
  }
}

it.each([
  ['test.h', C_SAMPLES, C_EXTRAS],
  ['test.hpp', CXX_SAMPLES, CXX_EXTRAS],
])(`survives ${runs} mutations of %s`, { timeout: 120_000 + runs * 20 }, (file, samples, extras) => {
  const random = seededRandom(seed);
  const faults = new Map();
  let types = 0;
  for (let run = 0; run < runs; run++) {
    const text = mutant(random, samples, extras);
    const target = TARGET_NAMES[run % TARGET_NAMES.length];
    try {
      allowingOurErrors(() => {
        const source = read(text, { file, target, defines: run % 7 === 0 ? ['__CC_ARM'] : [] });
        source.constants('');
        for (const name of [...source.names(), ...source.outermost()]) {
          source.constant(name);
          allowingOurErrors(() => {
            checkType(source.find(name) ?? 'void');
            types++;
          });
        }
      });
    } catch (error) {
      faults.set(error.stack.split('\n', 2).join(), `${target}: ${text}`);
    }
  }
  expect([...faults]).toEqual([]);
  expect(types).toBeGreaterThan(runs);
});
