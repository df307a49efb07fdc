// The hints and --reads in the full mode, and --reads in the small one.
import { describe, expect, it } from 'vitest';
import { mutateBytes, mutateText, runs, seededRandom } from '../helpers/arbitrary.js';
import { fromText, hexOf, toText, valuesOf } from '../helpers/convert.js';
import { unpack } from '../helpers/packs.js';
import { LIVE } from '../helpers/tools.js';
import { isMissing, outputOf, packOf, SANITIZED, schemaFor, useDriver } from './harness.js';
import { HOST, useSmallDriver } from './small-harness.js';
import { HINTED, hintedBytes, packOfText } from './types.js';
import { MISFITS, NEWER, newerText, OLD, OLD_TEXT } from './versions.js';

const ENDED = {
  name: 'ended',
  source: `struct option { const char *name; int value; };
    struct tail { short n; short steps[]; };
    struct ended { char **argv; struct option *options; int *levels; struct tail *tail; struct ended *left, *right; };`,
  hints: [
    'ended.argv until=zero',
    'ended.options until=!name',
    'ended.levels until=value<0',
    'tail.steps until=zero',
    'ended.left mask=~1',
    'ended.right mask=~3',
  ],
  text: `[ended @root]\nargv = ["ls", "-l", null]\noptions[0].name = "a"\noptions[0].value = 0\noptions[1].name = null\noptions[1].value = 9
levels = [3, 0, -1]\ntail = @t\nleft = 0x1\nright = @root | 0x2\n[tail @t]\nn = 0\nsteps = [1, 2, 0]\n`,
};

const list = (item, shop) => `struct item { ${item} struct item *next; }; struct shop { ${shop} struct item *items; };`;
const OLD_SHOP = {
  type: 'shop',
  source: list('char *note; short qty; int price; char *name;', 'int n; short *days; int *best; struct item *lost;'),
  hints: ['shop.days count=n'],
};
const SHOP = {
  name: 'shop',
  type: 'shop',
  source: list('char *name; int price; long qty; float *weight;', 'int *best; long *days; char n;'),
  hints: OLD_SHOP.hints,
  reads: [OLD_SHOP],
};
const OLD_SHOP_TEXT = `[shop]\nn = 2\ndays = [1, -2]\nbest = @b.price\nlost = @c\nitems = @a
[item @a]\nnote = "x"\nqty = 1\nprice = 10\nname = "fuse"\nnext = @b
[item @b]\nnote = null\nqty = -2\nprice = 20\nname = null\nnext = @a
[item @c]\nnote = null\nqty = 3\nprice = 30\nname = "gone"\nnext = null\n`;
const SHOP_TEXT = `[shop]\nbest = @b.price\ndays = [1, -2]\nn = 2\nitems = @a
[item @a]\nname = "fuse"\nprice = 10\nqty = 1\nweight = null\nnext = @b
[item @b]\nname = null\nprice = 20\nqty = -2\nweight = null\nnext = @a\n`;

const { seed, numRuns } = runs(LIVE ? 5000 : 300);
const misfits = () => MISFITS.map(([old, line]) => packOfText(OLD, OLD_TEXT.replace(old, line)));

function mutations(pack) {
  const random = seededRandom(seed);
  const [[schema, record, end], repack] = unpack(pack);
  return Array.from({ length: numRuns }, () => repack([schema, mutateBytes(record, random), end]));
}

describe.skipIf(isMissing(SANITIZED))('the full mode', () => {
  const run = useDriver(SANITIZED, [HINTED, ENDED, NEWER, SHOP]);
  const convert = (type, from, to, inputs) => run(inputs.map((input) => ({ type, from, to, input })));
  const statuses = (...args) => convert(...args).map(({ status }) => status);
  const quietly = { warnings: [] };

  it('gives the packs and the text of the command under every hint, and reads both', () => {
    const random = seededRandom(seed);
    const records = Array.from({ length: 60 }, () => hintedBytes(random));
    const pack = packOf(Buffer.concat(records), schemaFor(HINTED));
    const text = toText(pack, undefined, quietly);
    const saved = convert(HINTED, 'memory', 'pack', records).map((result) => hexOf(unpack(outputOf(result))[0][1]));
    expect(saved).toEqual(unpack(pack)[0].slice(1, -1).map(hexOf));
    expect(`${outputOf(convert(HINTED, 'pack', 'text', [pack])[0])}`).toBe(text);
    expect(hexOf(outputOf(convert(HINTED, 'text', 'pack', [text])[0]))).toBe(hexOf(pack));
    const one = text.replace(/\n\n\[hinted\][^]*(?=\n\n%end)/, (all) => all.slice(0, all.indexOf('\n\n', 1)));
    const mutated = Array.from({ length: numRuns }, () => mutateText(one, random, one.indexOf('\n[') + 1));
    expect(statuses(HINTED, 'text', 'pack', mutated)).toEqual(expect.arrayContaining(['OK', 'TEXT', 'RANGE']));
  });

  it('follows until= and mask=', () => {
    const pack = packOfText(ENDED);
    const own = outputOf(convert(ENDED, 'pack', 'text', [pack])[0]);
    const again = [
      ...convert(ENDED, 'pack', 'pack', [pack]),
      ...convert(ENDED, 'text', 'pack', [own, toText(pack)]),
    ].map(outputOf);
    expect([...again, fromText(own)].map(hexOf)).toEqual(Array(4).fill(hexOf(pack)));
    const edits = [
      [', null]', ']'],
      ['3, 0, -1', '3, -1, -1'],
      ['1, 2, 0', '1, 2'],
      ['0x2', '0x4'],
    ];
    expect(
      statuses(
        ENDED,
        'text',
        'pack',
        edits.map((edit) => ENDED.text.replace(...edit)),
      ),
    ).toEqual(['GRAPH', 'GRAPH', 'GRAPH', 'RANGE']);
    expect(statuses(ENDED, 'pack', 'pack', mutations(pack))).toEqual(expect.arrayContaining(['OK', 'GRAPH']));
  });

  it('loads an older version by name, and refuses a value that no longer fits', () => {
    const packs = [packOfText(OLD, OLD_TEXT), packOfText(NEWER, newerText(0))];
    expect(convert(NEWER, 'pack', 'pack', packs).map((result) => valuesOf(outputOf(result)))).toEqual([
      newerText(0),
      newerText(0),
    ]);
    expect(statuses(NEWER, 'pack', 'pack', misfits())).toEqual(MISFITS.map(() => 'RANGE'));
    expect(statuses(NEWER, 'pack', 'pack', mutations(packs[0]))).toEqual(
      expect.arrayContaining(['OK', 'RANGE', 'GRAPH']),
    );
  });

  it('loads an older graph, and leaks nothing whichever allocation fails', () => {
    const input = packOfText(OLD_SHOP, OLD_SHOP_TEXT);
    expect(hexOf(outputOf(convert(SHOP, 'pack', 'pack', [input])[0]))).toBe(hexOf(packOfText(SHOP, SHOP_TEXT)));
    expect(
      statuses(SHOP, 'pack', 'pack', [packOfText(OLD_SHOP, OLD_SHOP_TEXT.replace('@b.price', '@c.price'))]),
    ).toEqual(['GRAPH']);
    expect(statuses(SHOP, 'pack', 'pack', mutations(input))).toEqual(expect.arrayContaining(['OK', 'GRAPH']));
    const starved = run(
      Array.from({ length: 80 }, (_, i) => ({ type: SHOP, from: 'pack', to: 'pack', input, failing: i + 1 })),
    );
    expect(new Set(starved.map(({ status }) => status))).toEqual(new Set(['NO_MEMORY', 'OK']));
  });
});

describe.skipIf(isMissing(HOST))('the small mode', () => {
  const run = useSmallDriver(HOST, [NEWER]);
  const statuses = (steps) => run(NEWER, steps).map(({ status }) => status);
  const loads = (packs) => packs.map((pack) => ['load', pack]);

  it('loads an older version by name, over what the caller put there', () => {
    const ones = Buffer.alloc(schemaFor(NEWER).schema.roots[0].size, 1);
    const pack = packOfText(OLD, OLD_TEXT);
    const [, loaded, printed, saved] = run(NEWER, [['set', ones], ['load', pack], ['print'], ['save']]);
    expect([loaded.status, `${printed.output}`, valuesOf(saved.output)]).toEqual(['OK', newerText(1), newerText(1)]);
    expect(statuses(loads(misfits()))).toEqual(MISFITS.map(() => 'RANGE'));
    expect(statuses(loads(mutations(pack)))).toEqual(expect.arrayContaining(['OK', 'RANGE', 'GRAPH']));
  });

  it('never lets a line or a pack put a count past its array', () => {
    const steps = [
      ['assign', 'n = 3'],
      ['assign', 'n = 2'],
      ['assign', 'used = [1]'],
      ['assign', 'used = [1, 2, 3]'],
    ];
    expect(statuses(steps)).toEqual(['RANGE', 'OK', 'OK', 'TEXT']);
    expect(
      statuses(loads([packOfText(OLD, OLD_TEXT.replace('n = 2\nused = [-1, 2]', 'n = 3\nused = [0, 0, 0]'))])),
    ).toEqual(['RANGE']);
  });
});
