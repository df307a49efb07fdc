import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { objectTypesOf } from '../../src/schema/object-types.js';
import { anySchema, lifelikeBytes, load, mutateText, runs, seededRandom } from '../helpers/arbitrary.js';
import { bytesOf, fromText, outcomeOf, schemaOf, toText } from '../helpers/convert.js';
import { thrownBy } from '../helpers/tools.js';

const LENIENT = { missing: 'zero', unknown: 'drop' };

const V1 = schemaOf('struct s { char a; short gone; struct { char x, y; } p[2]; int8_t v[2]; };');
const V2 = schemaOf('struct s { int8_t v[3]; struct { char y, z; } p[2]; char a, extra; };');
const DUMP = toText(bytesOf('41ee0900 61626364 0102 '.repeat(5)), V1);

it('reads a dump into a changed struct by the compiled route, after its first sections', () => {
  const slow = [];
  const bytes = fromText(DUMP, V2, { ...LENIENT, warnings: [], onSlowLine: (line) => slow.push(line) });
  expect(bytes).toEqual(bytesOf('010200 62006400 4100 '.repeat(5)));
  expect(slow.filter((line) => line === '[s]')).toHaveLength(2);
});

it('misses no member because an earlier section had it', () => {
  const [old, schema] = ['struct s { int8_t a; };', 'struct s { int8_t a, b; };'].map((source) => schemaOf(source));
  const text = toText(bytesOf('01 01 02 03'), old).replaceAll('a = 1\n', 'a = 1\nb = 0\n');
  expect(thrownBy(() => fromText(text, schema)).code).toBe('missing-member');
});

/** Renames a member, changes a type or a length, or swaps two neighbours. */
function revise({ source, options }, random) {
  const members = source.match(/(?<=[{;] )[\w *]+ m\d+[^;{}]*;/g) ?? [''];
  const member = members[random(members.length)];
  const [name] = /m\d+/.exec(member) ?? ['none'];
  const next = members[members.indexOf(member) + 1];
  const revisions = [
    () => source.replace(member, member.replace(name, `${name}x`)),
    () => source.replace(member, member.replace(/int\d+_t|float/, 'long long')),
    () => source.replace(member, member.replace(/\[\d+\]/, `[${1 + random(20)}]`)),
    () => source.replace(/(?<=} m\d+)\[\d+\]/, '[3]'),
    () => source.replace(`${member} ${next}`, `${next} ${member}`),
  ];
  const revised = revisions[random(revisions.length)]();
  const isKept = (hint) => !revised.includes(`${name}x`) || !new RegExp(`\\b${name}\\b`).test(hint);
  return { source: revised, options: { ...options, hints: options.hints.filter(isKept) } };
}

it('gives the same bytes, warnings or error by both routes for any change of the struct', () => {
  const property = fc.property(anySchema, fc.nat(), (header, seed) => {
    const [old, random] = [load(header), seededRandom(seed)];
    const { plan } = objectTypesOf(old.schema).all[0];
    fc.pre(plan.size < 2000);
    const records = [0, 1, 2, 3].map(() => lifelikeBytes(plan.size, random).fill(0, 0, plan.flexible ? 1 : 0));
    const text = toText(Buffer.concat(records), old, { kind: 'raw', warnings: [] });
    const schema = load(revise(revise(header, random), random));
    for (const options of [LENIENT, { ...LENIENT, kind: 'pack' }, { missing: 'zero' }, {}]) {
      const edited = random(3) ? text : mutateText(text, random, text.indexOf('\n[s]'));
      expect(outcomeOf(edited, { ...options, schema })).toEqual(
        outcomeOf(edited, { ...options, schema, isPlain: true }),
      );
    }
  });
  fc.assert(property, runs(100));
});

describe('the hints of a dump', () => {
  const migrate = (hex, [before, ...hints], [after, ...newHints], options) =>
    fromText(toText(bytesOf(hex), schemaOf(before, { hints })), schemaOf(after, { hints: newHints }), options);

  it.each([
    ['int16_t v', 'scale=0.1', 'd700'],
    ['uint8_t v', 'bcd', '24'],
    ['char v[4]', 'pad=0x20', '41000000'],
    ['char v[4]', 'strings', '41004200'],
    ['char v[4]', 'digits=10', '31320000'],
    ['uint8_t n; int8_t v[3]', 'count=n', '01070809'],
  ])('say how %s is read, though %s has been added since', (member, hint, hex) => {
    const source = `struct s { ${member}; };`;
    expect(migrate(hex, [source], [source, `s.v ${hint}`])).toEqual(bytesOf(hex));
    expect(migrate(hex, [source, `s.v ${hint}`], [source, 's.v plain'])).toEqual(bytesOf(hex));
  });

  it('give way to a new one in the pack that is written', () => {
    const source = 'struct s { int16_t v; };';
    expect(toText(migrate('d700', [source], [source, 's.v scale=0.1'], { kind: 'pack' }))).toContain('v = 21.5');
  });

  it.each([
    [['struct s { int16_t v; };', 's.v scale=0.1'], 'd700', ['struct s { int16_t v; };', 's.v scale=0.01'], '6608'],
    [['struct s { float v; };'], '0000ac41', ['struct s { int16_t v; };', 's.v scale=0.1'], 'd700'],
  ])('keep the value shown, from %j', (before, hex, after, expected) =>
    expect(migrate(hex, before, after)).toEqual(bytesOf(expected)),
  );

  it('are dropped with a warning where they no longer suit', () => {
    const warnings = [];
    const bytes = migrate('0700', ['struct s { uint16_t v; };', 's.v hex'], ['struct s { float v; };'], { warnings });
    expect(bytes).toEqual(bytesOf('0000e040'));
    expect(warnings).toEqual([expect.stringContaining('hex no longer suits')]);
  });

  it('take their constants from the new header', () => {
    const before = ['#define HDR 1\nstruct s { uint8_t len, data[]; };', 's.data count=len-HDR'];
    const error = thrownBy(() => migrate('03aabb', before, ['#define HDR 2\nstruct s { uint8_t len, data[]; };']));
    expect(error).toMatchObject({ code: 'count-mismatch', message: expect.stringContaining('len-2') });
    const [names, renumbered] = [1, 5].map((value) => `#define M_ON ${value}\nstruct s { uint8_t v; };`);
    expect(migrate('01', [names, 's.v enum=M_*'], [renumbered])).toEqual(bytesOf('05'));
  });

  it('keep the old value of a constant that is gone, with a warning', () => {
    const [warnings, struct] = [[], 'struct s { uint8_t len, data[]; };'];
    const bytes = migrate('03aabb', [`#define HDR 1\n${struct}`, 's.data count=len-HDR'], [struct], { warnings });
    expect(bytes).toEqual(bytesOf('03aabb'));
    expect(warnings).toEqual([expect.stringContaining('is taken as count=len-1')]);
  });
});
