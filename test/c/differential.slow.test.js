/** Random structs, as each target's compiler fills them now. */
import { it } from 'vitest';
import { lacks, LIVE, scratch } from '../helpers/tools.js';
import { expectAgreement } from './agreement.js';
import { compileCases } from './compiled-cases.js';
import { COMPILERS } from './compilers.js';
import { randomStructs } from './random-structs.js';
import { VARIANTS } from './variants.js';

const seed = Number(process.env.FUZZ_SEED ?? 1);
const count = Number(process.env.FUZZ_RUNS ?? 1000);

for (const variant of VARIANTS) {
  it.skipIf(!LIVE || lacks(COMPILERS[variant.target].command))(`reads ${count} structs for ${variant.name}`, () => {
    const structs = randomStructs({ target: variant.target, seed, count, rare: true });
    expectAgreement(variant, structs, compileCases(variant, structs, scratch()));
  });
}
