/** Random structs, as each target's compiler filled them. After a change to the generator, run make-fixtures.js. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { TARGET_NAMES } from '../../src/c/targets.js';
import { expectAgreement } from './agreement.js';
import { COMPILERS } from './compilers.js';
import { fixtureFile, fixtureStructs, VARIANTS } from './variants.js';

it('has a compiler for every target', () => expect(Object.keys(COMPILERS)).toEqual(TARGET_NAMES));

it.each(VARIANTS)('reads the stored output of the compiler for $name', (variant) => {
  expectAgreement(variant, fixtureStructs(variant), JSON.parse(readFileSync(fixtureFile(variant), 'utf8')));
});
