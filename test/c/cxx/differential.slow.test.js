/** Random classes, as each target's C++ compiler lays them out. */
import { expect, it } from 'vitest';
import { lacks, scratch } from '../../helpers/tools.js';
import { COMPILERS } from '../compilers.js';
import { VARIANTS } from '../variants.js';
import { compileClasses, disagreements } from './compiled-classes.js';
import { randomClasses } from './random-classes.js';

const seed = Number(process.env.FUZZ_SEED ?? 1);
const count = Number(process.env.FUZZ_RUNS ?? (process.env.LIVE ? 1000 : 100));

for (const variant of VARIANTS) {
  const compiler = COMPILERS[variant.target].command.replace(/gcc$/, 'g++');
  it.skipIf(lacks(compiler))(`lays out ${count} random classes for ${variant.name}`, () => {
    const classes = randomClasses({ target: variant.target, seed, count });
    expect(disagreements(variant, classes, compileClasses(variant, classes, scratch()))).toEqual([]);
  });
}
