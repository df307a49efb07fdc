import { expect } from 'vitest';
import { disagreements } from './read-back.js';
import { throughText } from './through-text.js';

export function expectAgreement(variant, structs, compiled) {
  expect(disagreements(variant, structs, compiled)).toEqual([]);
  const { faults, shown } = throughText(variant, structs, compiled);
  expect(faults).toEqual([]);
  expect(shown).toBeGreaterThan(structs.cases.length);
}
