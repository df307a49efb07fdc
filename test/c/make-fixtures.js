// Remakes fixtures/ with the compilers in compilers.js. Run it as `node test/c/make-fixtures.js [TARGET...]`.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compileCases } from './compiled-cases.js';
import { fixtureFile, fixtureStructs, VARIANTS } from './variants.js';

const targets = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'structdump-'));
for (const variant of VARIANTS.filter(({ target }) => targets.length === 0 || targets.includes(target))) {
  const lines = compileCases(variant, fixtureStructs(variant), folder).map((facts) => JSON.stringify(facts));
  writeFileSync(fixtureFile(variant), `[\n${lines.join(',\n')}\n]\n`);
}
rmSync(folder, { recursive: true });
