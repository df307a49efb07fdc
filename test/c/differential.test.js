/** Random structs, as each target's compiler fills them. After a change to the generator, run make-fixtures.js. */
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { TARGET_NAMES } from '../../src/c/targets.js';
import { lacks, LIVE, scratch } from '../helpers/tools.js';
import { compileCases } from './compiled-cases.js';
import { COMPILERS } from './compilers.js';
import { randomStructs } from './random-structs.js';
import { disagreements } from './read-back.js';
import { throughText } from './through-text.js';
import { fixtureFile, fixtureStructs, VARIANTS } from './variants.js';

const seed = Number(process.env.FUZZ_SEED ?? 1);
const count = Number(process.env.FUZZ_RUNS ?? 1000);

function expectAgreement(variant, structs, compiled) {
  expect(disagreements(variant, structs, compiled)).toEqual([]);
  const { faults, shown } = throughText(variant, structs, compiled);
  expect(faults).toEqual([]);
  expect(shown).toBeGreaterThan(structs.cases.length);
}

it('has a compiler for every target', () => expect(Object.keys(COMPILERS)).toEqual(TARGET_NAMES));

describe.each(VARIANTS)('$name', (variant) => {
  it('reads the stored output of its compiler', () => {
    const compiled = JSON.parse(readFileSync(fixtureFile(variant), 'utf8'));
    expectAgreement(variant, fixtureStructs(variant), compiled);
  });

  it.skipIf(!LIVE || lacks(COMPILERS[variant.target].command))(`reads ${count} freshly compiled structs`, () => {
    const structs = randomStructs({ target: variant.target, seed, count, rare: true });
    expectAgreement(variant, structs, compileCases(variant, structs, scratch()));
  });
});
