// Random schemas and bytes for property tests.
import fc from 'fast-check';
import { schemaOf } from './convert.js';

/** Quick by default. `FUZZ_RUNS` and `FUZZ_SEED` give a long run. */
export function runs(quick) {
  return { numRuns: Number(process.env.FUZZ_RUNS ?? quick), seed: Number(process.env.FUZZ_SEED ?? 1) };
}

const INTEGERS = ['int8_t', 'uint8_t', 'int16_t', 'uint16_t', 'int32_t', 'uint32_t', 'int64_t', 'uint64_t', 'long'];
const OTHERS = [
  'char',
  'char',
  'bool',
  'float',
  'double',
  'long double',
  'enum e',
  'wchar_t',
  'char16_t',
  'void *',
  'fn',
];
const PRELUDE = 'enum e { A, B, C = 4, AB = 3, NEG = -2 };\ntypedef void (*fn)(void);\n';

const dimensions = fc.oneof(
  { weight: 6, arbitrary: fc.constant([]) },
  { weight: 3, arbitrary: fc.array(fc.constantFrom(1, 2, 5, 9, 17, 40), { minLength: 1, maxLength: 1 }) },
  { weight: 1, arbitrary: fc.array(fc.constantFrom(1, 2, 17), { minLength: 2, maxLength: 2 }) },
);

const MEANINGS = ['hex', 'time', 'flags=e', 'enum=e', 'bcd', 'scale=0.1 unit=V', 'scale=1/3 bias=-40', 'scale=-1/256'];
const style = fc.constantFrom('', '', '', '', '', 'endian=big', ...MEANINGS);

const text = fc.record({
  type: fc.constantFrom('char', 'uint8_t'),
  dimensions: fc.constantFrom([1], [3], [8], [20]),
  style: fc.constantFrom('pad=0x20', 'pad=0xff', 'strings', 'digits=8', 'digits=10', 'digits=16'),
});

const { member } = fc.letrec((tie) => ({
  member: fc.oneof(
    { maxDepth: 2, depthIdentifier: 'member' },
    { weight: 3, arbitrary: fc.record({ type: fc.constantFrom(...INTEGERS), dimensions, style }) },
    { weight: 3, arbitrary: fc.record({ type: fc.constantFrom(...OTHERS), dimensions }) },
    {
      weight: 2,
      arbitrary: fc.record({
        type: fc.constantFrom(...INTEGERS),
        width: fc.integer({ min: 1, max: 64 }),
        style: fc.constantFrom('', '', '', ...MEANINGS),
      }),
    },
    { weight: 1, arbitrary: text },
    {
      weight: 1,
      arbitrary: fc.record({
        type: fc.constantFrom('char', 'uint8_t', 'float', 'struct { int8_t x; }'),
        counted: fc.constantFrom(4, 20),
      }),
    },
    { weight: 2, arbitrary: tie('record') },
  ),
  record: fc.record({
    keyword: fc.constantFrom('struct', 'struct', 'union'),
    members: fc.array(tie('member'), { minLength: 1, maxLength: 4 }),
    dimensions: fc.constantFrom([], [], [], [2], [17]),
    isAnonymous: fc.boolean(),
    isSelected: fc.boolean(),
  }),
}));

function declare(members, path, state, inUnion) {
  return members.map((each) => {
    const name = `m${state.names++}`;
    const suffix = (each.dimensions ?? []).map((length) => `[${length}]`).join('');
    if (each.style) state.hints.push(`${path}.${name} ${each.style}`);
    if (each.width) return `${each.type} ${name} : ${1 + ((each.width - 1) % Number(/\d+/.exec(each.type) ?? 32))};`;
    if (each.counted && !inUnion) state.hints.push(`${path}.${name} count=n${name}*${each.counted >> 2}`);
    if (each.counted) return `${inUnion ? '' : `uint8_t n${name} : 2;`} ${each.type} ${name}[${each.counted}];`;
    if (each.type) return `${each.type} ${name}${suffix};`;
    const isAnonymous = each.isAnonymous && suffix === '';
    const body = declare(each.members, isAnonymous ? path : `${path}.${name}`, state, each.keyword === 'union');
    const declaration = `${each.keyword} { ${body.join(' ')} }${isAnonymous ? '' : ` ${name}${suffix}`};`;
    if (each.keyword !== 'union' || !each.isSelected || isAnonymous || suffix !== '' || inUnion) return declaration;
    const cases = body.map((arm, index) => `${index}=${/m\d+(?=[^{}]*$)/.exec(arm) ?? /m\d+/.exec(arm)}`);
    const known = cases.filter((_, index) => !body[index].endsWith('};'));
    if (known.length > 0) state.hints.push(`${path}.${name} select=k${name}:${known.join(',')}`);
    return `uint8_t k${name} : 2; ${declaration}`;
  });
}

const TARGETS = ['x86_64-linux', 'powerpc-linux', 'avr', 'aarch64-linux', 'i386-windows'];

/** A struct `s` of any members but followed pointers. With a flexible array, its first byte is the count. */
export const anySchema = fc
  .record({
    members: fc.array(member, { minLength: 1, maxLength: 8 }),
    flexible: fc.constantFrom('', '', '', 'char', 'uint8_t', 'float', 'struct { int16_t x; char y[3]; }'),
    target: fc.constantFrom(...TARGETS),
    pack: fc.constantFrom(undefined, undefined, 1),
  })
  .map(({ members, flexible, target, pack }) => {
    const state = { names: 0, hints: flexible ? ['s.rest count=n'] : [] };
    const body = declare(members, 's', state, false).join('\n  ');
    const source = `${PRELUDE}struct s {\n  ${flexible && 'uint8_t n;'} ${body}\n  ${flexible && `${flexible} rest[];`}\n};\n`;
    return { source, options: { type: 's', target, pack, hints: state.hints } };
  });

export function load({ source, options }) {
  return schemaOf(source, options);
}

/** Numbers from 0 up to `limit`, the same for the same seed. */
export function seededRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1) ^ 0x2545f491 || 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}

const TEXT = Buffer.from('ab "c\\ é€😀\n#,]\'');

/** Stretches of noise, zeros, erased flash, text and small numbers. */
export function lifelikeBytes(size, random) {
  const bytes = Buffer.alloc(size);
  for (let at = 0; at < size;) {
    const [mode, start] = [random(6), random(TEXT.length)];
    const byteAt = (i) => [random(256), random(256), 0, 0xff, TEXT[(start + i) % TEXT.length], random(3)][mode];
    for (let i = 0, length = 1 + random(24); i < length && at < size; i++) bytes[at++] = byteAt(i);
  }
  return bytes;
}

const SNIPPETS = [
  ...' \t\n\r"\'\\#[],.=-0189aex@&~%|*é',
  '\r\n',
  '[s]\n',
  ' # c',
  '0x',
  'null',
  'nan',
  '..',
  '999999999999',
  'e400',
];

/** A few small edits, of characters or of whole lines. */
export function mutateText(text, random, from = 0) {
  for (let edits = 1 + random(2); edits > 0; edits--) {
    const at = from + random(text.length - from);
    const [start, end] = [text.lastIndexOf('\n', at) + 1, text.indexOf('\n', at + 1) + 1 || text.length];
    const line = text.slice(start, end);
    const other = text.lastIndexOf('\n', from + random(text.length - from)) + 1;
    text = [
      () => text.slice(0, at) + SNIPPETS[random(SNIPPETS.length)] + text.slice(at),
      () => text.slice(0, at) + SNIPPETS[random(SNIPPETS.length)] + text.slice(at + 1),
      () => text.slice(0, at) + text.slice(at + 1 + random(3)),
      () => text.slice(0, at) + text.slice(at).replace(/\d/, random(10)),
      () => text.slice(0, start) + text.slice(end),
      () => text.slice(0, other) + line + text.slice(other),
    ][random(6)]();
  }
  return text;
}

export function mutateBytes(bytes, random) {
  let copy = Buffer.from(bytes);
  for (let edits = 1 + random(3); edits > 0; edits--) {
    const at = random(copy.length);
    if (random(8) === 0) copy = Buffer.concat([copy.subarray(0, at), copy.subarray(at + 1 + random(16))]);
    else copy[at] = [random(256), 0, 0xff, copy[at] + 1, copy[at] - 1, copy[at] ^ (1 << random(8))][random(6)];
  }
  return copy;
}

/** The same sections as a person or a script might write them: in any order, and with other spacing and comments. */
export function loosenText(text, random) {
  const pick = (...choices) => choices[random(choices.length)];
  const loosen = (line) => {
    const [, path, value] = /^(\S+) = (.*?)(?: {2}# [^"]*)?$/.exec(line);
    const spaced = /["']/.test(value) ? value : value.replaceAll(', ', pick(', ', ',', ' , '));
    return `${pick('', '', '  ', '\t')}${path}${pick('=', ' = ', '\t= ')}${spaced}${pick('', '', ' ', ' # é', '#', '\n')}\n`;
  };
  return text.replace(/^(\[.*\])\n((?:[^~%[\n].*\n)+)/gm, (_, header, body) => {
    const lines = body.match(/.+/g).map((line) => [random(100), loosen(line)]);
    const shuffled = lines.sort(([a], [b]) => a - b).map(([, line]) => line);
    return `${pick('', '# next\n', ' ')}${header}${pick('', ' ', ' # one')}\n${shuffled.join('')}`;
  });
}
