/** The classes of real C++ libraries, against g++'s debug information. */
import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { lacks, scratch } from '../../helpers/tools.js';
import { PACKAGES, sweep } from './library-sweep.js';

const lacksPackages = !process.env.CI && PACKAGES.some(({ own }) => !existsSync(own[0]));

it.skipIf(lacks('g++', 'avr-g++', 'readelf') || lacksPackages)('loads nine classes in ten, and none differs', () => {
  const results = PACKAGES.map((one) => ({ name: one.name, ...sweep(one, scratch()) }));
  const total = (count) => results.reduce((sum, result) => sum + count(result), 0);
  console.info(
    results.map(({ name, classes, refusals }) => `${name}: ${classes - refusals.length} of ${classes}`).join('\n'),
  );
  expect(results.flatMap(({ faults }) => faults)).toEqual([]);
  expect(Math.min(...results.map(({ classes }) => classes))).toBeGreaterThan(5);
  expect(total(({ refusals }) => refusals.length)).toBeLessThan(0.1 * total(({ classes }) => classes));
});
