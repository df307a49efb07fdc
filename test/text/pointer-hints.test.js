import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { cli } from '../helpers/cli.js';
import { fromText, schemaOf, toText, valuesOf } from '../helpers/convert.js';
import { BASE, layOut, TARGET } from '../helpers/graphs.js';
import { scratch, thrownBy } from '../helpers/tools.js';

const at = { base: BASE };

describe('a pointer with flags in its low bits', () => {
  const HEADER = 'struct node { int key; struct node *right; char *name; };';
  const HINTS = ['node.key key', 'node.right mask=0xfffffffc', 'node.name mask=0xfffffffc'];
  const schema = schemaOf(HEADER, { target: TARGET, hints: HINTS });
  const image = (flags) => {
    const [name, last] = [{ text: 'abc' }, [20, 1, 0]];
    return layOut([[10, { to: last, plus: flags }, { to: name, plus: 2 }], last, name]);
  };

  it('earns a warning with no mask, unless its struct is packed', () => {
    const warnings = [];
    toText(image(1), schemaOf(HEADER, { target: TARGET }), { ...at, warnings });
    expect(warnings).toContainEqual(expect.stringContaining('node.right leads to the misaligned address 0x2000000d'));
    warnings.length = 0;
    toText(image(1), schemaOf(HEADER, { target: TARGET, pack: 1 }), { ...at, warnings });
    expect(warnings.join()).not.toContain('misaligned');
  });

  it('shows them after the reference, and keeps them in an image and in a pack', () => {
    const text = toText(image(1), schema, at);
    expect(text).toMatch(/right = @20 \| 0x1\nname = @\w+ \| 0x2\n[^]*"abc"[^]*key = 20\nright = 0x0*1\n/);
    expect(fromText(text)).toEqual(image(1));
    expect(fromText(text.replace('@20 | 0x1', '@20 | 3'))).toEqual(image(3));
    expect(fromText(text.replace('@20 | 0x1', '@20'))).toEqual(image(0));
    const pack = fromText(text, undefined, { kind: 'pack' });
    expect(valuesOf(pack).replace(/0x0+/, '0x')).toBe(valuesOf(image(1), schema, at).replace(/0x0+/, '0x'));
    expect(fromText(toText(pack))).toEqual(pack);
  });

  it('refuses flags that lie in the address, and an address that lies in the flags', () => {
    const text = toText(image(1), schema, at);
    expect(thrownBy(() => fromText(text.replace('@20 | 0x1', '@20 | 4'))).code).toBe('value-range');
    expect(thrownBy(() => fromText(text.replace('%place @20 0x2000000c', '%place @20 0x2000000d'))).code).toBe(
      'bad-address',
    );
  });

  it('has them changed by set, and shown by diff', () => {
    const cwd = scratch({ 'node.h': HEADER, a: image(1) });
    const options = [
      '--schema',
      'node.h',
      '--target',
      TARGET,
      '--base',
      `${BASE}`,
      ...HINTS.flatMap((hint) => ['--hint', hint]),
    ];
    expect(cli(['set', 'a', 'right=@20 | 2', '-o', 'b', ...options], { cwd }).errors).toBe('');
    expect(readFileSync(`${cwd}/b`)).toEqual(image(2));
    expect(cli(['diff', 'a', 'b', ...options], { cwd }).text).toMatch(/@20 \| 0x1[^]*@20 \| 0x2/);
  });
});

describe('a pointer to an array that a sentinel ends', () => {
  const HEADER = 'struct step { int code, n; }; struct app { char **names; struct step *steps; };';
  const schema = schemaOf(HEADER, {
    target: TARGET,
    type: 'app',
    hints: ['app.names until=zero', 'app.steps until=code==9'],
  });
  const [red, green] = [{ text: 'red' }, { text: 'green' }];
  const names = [{ to: red }, { to: green }, 0];
  const steps = [...Array(40).fill(1), 9, 5];
  const bytes = layOut([[{ to: names }, { to: steps }], names, red, green, steps]);

  it('shows all of it, with that element, and returns as an image and as a pack', () => {
    const text = toText(bytes, schema, at);
    expect(text).toContain('names[0] = "red"\nnames[1] = "green"\nnames[2] = null\n');
    expect(text).toContain('steps[20].code = 9\nsteps[20].n = 5\n\n');
    expect(fromText(text)).toEqual(bytes);
    expect(valuesOf(fromText(text, undefined, { kind: 'pack' }))).toBe(valuesOf(bytes, schema, at));
  });

  it('stays an address if the image ends first', () => {
    const warnings = [];
    expect(toText(bytes.subarray(0, -4), schema, { ...at, warnings })).toContain('steps = 0x2');
    expect(warnings).toEqual([expect.stringContaining('app.steps')]);
  });

  it('must end with the sentinel, and only there', () => {
    const text = toText(bytes, schema, at);
    for (const edited of [text.replace('code = 9', 'code = 8'), text.replace('steps[3].code = 1', 'steps[3].code = 9')])
      expect(thrownBy(() => fromText(edited, undefined, { kind: 'pack' })).code).toBe('count-mismatch');
  });
});
