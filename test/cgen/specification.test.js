import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { runs, seededRandom } from '../helpers/arbitrary.js';
import { ROOT } from '../helpers/cli.js';
import { bytesOf } from '../helpers/convert.js';
import { blocksOf } from '../helpers/docs.js';
import { BASE, layOut, webBlocks, webSchema } from '../helpers/graphs.js';
import { packOf } from './harness.js';
import { readPack } from './specification.js';
import { packOfText, SHAPES, VALUES } from './types.js';

describe('the specification of packs', () => {
  it('has an example that is what the command writes', () => {
    const [source, listing] = blocksOf('docs/pack-format.md').map(({ text }) => text);
    const lines = listing
      .split('\n')
      .map((line) => (line[0] === '%' ? Buffer.from(`${line}\n`) : bytesOf(line.split('#')[0])));
    const pack = packOfText(
      { source: `#include <stdint.h>\n${source}`, type: 'node' },
      '[node @a]\nvalue = -2\nname = "hi"\nnext = @a',
    );
    expect(Buffer.concat(lines)).toEqual(pack);
    expect(readPack(pack)).toEqual([
      [
        { type: 'one struct node', leaves: [0xfffen, { object: 2, offset: 0 }, { object: 1, offset: 0 }] },
        { type: 'string char', leaves: [0x68n, 0x69n, 0n] },
      ],
    ]);
  });

  it('explains every byte of every kind of value', () => {
    const source =
      'enum e { E = -1 }; struct s { long l; int b : 3; enum e e : 2; union { char c; short s; }; long double x; };';
    const pack = packOfText({ source }, '[s]\nl = -1\nb = -1\ne = E\nc = 7\nx = 1');
    expect(readPack(pack)[0][0].leaves).toEqual([2n ** 64n - 1n, 7n, 2n ** 64n - 1n, 7n, 0x3fffn << 112n]);
    expect(readPack(packOfText(VALUES))).toHaveLength(1);
    for (const [name, records] of [
      ['graph', 2],
      ['readings', 3],
    ])
      expect(readPack(readFileSync(`${ROOT}test/compatibility/fixtures/v1/${name}.pack`))).toHaveLength(records);
  });

  it('explains the numbers and the order of objects in every shape of graph', () => {
    const types = readPack(packOfText(SHAPES))[0].map(({ type }) => type);
    expect(types).toEqual(
      expect.arrayContaining(['one struct task', 'array double', 'string char32_t', 'one struct task*']),
    );
    const random = seededRandom(runs(100).seed);
    for (let run = 0; run < runs(100).numRuns; run++)
      expect(
        readPack(packOf(layOut(webBlocks(random, 1 + random(12)), random), webSchema(), { base: BASE })),
      ).toHaveLength(1);
  });
});
