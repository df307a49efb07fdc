/** Every type in the machine's own headers, against GCC's debug information. */
import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readHeader } from '../../src/c/header.js';
import { hostTargetName } from '../../src/c/targets.js';
import { lacks, LIVE, scratch } from '../helpers/tools.js';
import { describeType, typesByGcc } from './debug-info.js';

const cannotRun = lacks('gcc', 'readelf') || !hostTargetName().endsWith('-linux');

function sweep(files) {
  const folder = scratch();
  const result = { headers: 0, types: 0, faults: [] };
  for (const file of files) {
    const expected = typesByGcc({ command: 'gcc', args: [] }, file, folder);
    if (!expected) continue;
    result.headers++;
    result.types += expected.size;
    try {
      const source = readHeader({ file });
      for (const [name, description] of expected) {
        const ours = describeType(source.find(name));
        if (ours !== description) result.faults.push(`${file}: ${name} is ${description}, not ${ours}`);
      }
    } catch (error) {
      result.faults.push(`${file}: ${error.message}`);
    }
  }
  return result;
}

it.skipIf(cannotRun)('lays out a few well-known headers as GCC does', () => {
  const files = ['utmp.h', 'elf.h', 'stdio.h', 'signal.h', 'netinet/ip.h', 'linux/perf_event.h', 'linux/videodev2.h'];
  expect(sweep(files.map((file) => `/usr/include/${file}`))).toMatchObject({ headers: files.length, faults: [] });
});

it.skipIf(cannotRun || !LIVE).each(['/usr/include', '/usr/include/linux'])(
  'lays out every header in %s as GCC does',
  (folder) => {
    const files = readdirSync(folder).filter((name) => name.endsWith('.h'));
    const { headers, types, faults } = sweep(files.map((name) => `${folder}/${name}`));
    console.info(`${folder}: GCC accepts ${headers} of ${files.length} headers, which hold ${types} types`);
    expect(headers).toBeGreaterThan(50);
    expect(faults).toEqual([]);
  },
  300_000,
);
