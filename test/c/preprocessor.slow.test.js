import { expect, it } from 'vitest';
import { lacks, runTool } from '../helpers/tools.js';
import { CASES, preprocess } from './macro-cases.js';
import { seededRandom } from './random-structs.js';

/** GCC's output has no macros left, so reading it again only evens out the spacing. */
const byGcc = (input) => preprocess(`${runTool('gcc', ['-E', '-P', '-w', '-xc', '-'], { input })}`);

it.skipIf(lacks('gcc')).each(CASES)('GCC too expands %s', (_, text, expected) => expect(byGcc(text)).toBe(expected));

it.skipIf(lacks('gcc'))('expands random macros as GCC does', () => {
  const random = seededRandom(Number(process.env.FUZZ_SEED ?? 1));
  const pick = (items) => items[Math.floor(random() * items.length)];
  const programs = Array.from({ length: Number(process.env.FUZZ_RUNS ?? 300) }, () => {
    const run = (words, depth) => Array.from({ length: pick([0, 1, 2, 3]) }, () => item(words, depth)).join(' ');
    const item = (words, depth) =>
      depth > 0 && random() < 0.5 ? `${pick(['F', 'G', 'A', ''])}(${run(words, depth - 1)})` : pick(words);
    const plain = ['A', 'B', 'F', 'G', '1', '+'];
    const body = [...plain, 'x', 'x', '#x', 'p ## q', '__VA_ARGS__', '__VA_OPT__(x 2)', '(x, x)'];
    const definitions = [
      `A ${run(plain, 1)}`,
      `B ${run(plain, 1)}`,
      `F(x, ...) ${run(body, 2)}`,
      `G(x, ...) ${run(body, 1)}`,
    ];
    return `${definitions.map((one) => `#undef ${one[0]}\n#define ${one}\n`).join('')}${run(plain, 2)} ${run(plain, 2)} ;\n`;
  });
  // C leaves open which spaces a string made by # keeps around what expands to nothing.
  const split = (output) =>
    output
      .replace(/"(?:\\.|[^"])*"/g, (string) => string.replaceAll(' ', ''))
      .split(';')
      .map((one, index) => `${programs[index]}${one}`);
  expect(split(preprocess(programs.join('')))).toEqual(split(byGcc(programs.join(''))));
});
