import { describe, expect, it } from 'vitest';
import { readHeader } from '../../src/c/header.js';
import { plain } from './helpers.js';
import { peek } from './peek.js';
import { coreOf, fixture, FIXTURE_TARGETS, imageOf, programOf } from './samples.js';

const VALUES = {
  'g_config.name': 'main',
  'g_config.mode': 200n,
  'g_config.channel': 9n,
  'g_config.trim': 1234n,
  'g_config.next->name': 'spare',
  'g_config.next->mode': -1n,
  'g_config.next->trim': -4096n,
  'spare.raw[1][1]': -4n,
  g_ticks: 0n,
};

function expectValues(image, program) {
  expect(Object.keys(VALUES).map((path) => peek(image, program, path))).toEqual(Object.values(VALUES));
  expect(peek(image, program, 'g_config.poll')).toContain('poll_adc');
}

describe.each(Object.entries(FIXTURE_TARGETS))('%s', (name, target) => {
  // s390x has no header target; it lays this struct out as a big-endian AArch64 would.
  const abi = target === 's390x-linux' ? { target: 'aarch64-linux', endian: 'big' } : { target };

  it('gives the target, and the schema of its source', () => {
    const { types } = programOf(fixture(name));
    const header = readHeader({ file: 'sample.c', text: fixture('sample.c').toString(), ...abi });
    expect(types.target).toEqual({ ...header.target, name: target });
    expect(plain(types.find('Sensor'))).toEqual(plain(header.find('Sensor')));
  });

  it('holds the values of its source', () => {
    const program = programOf(fixture(name));
    expectValues(imageOf(fixture(name), program), program);
  });
});

it('reads the same values from a core', () => {
  const program = programOf(fixture('x86_64.elf'));
  const image = imageOf(coreOf(fixture('x86_64.elf')), program);
  expect(image).toMatchObject({ kind: 'core', bias: 0n });
  expectValues(image, program);
});
