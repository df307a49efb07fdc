import { hex as inHex } from '../../support/words.js';
import { AS_INTEGER, type ValueStyle } from '../value-style.js';
import { ALWAYS, type MemberHint } from './hint.js';

export const hex: MemberHint<void, true, ValueStyle<'hex'>> = {
  rivalry: 'style',
  isInVersion1: ALWAYS,
  check: (_, subject) => subject.requireIntegers(),
  style: () => ({ ...AS_INTEGER, kind: 'hex', show: (stored, width) => inHex(stored, Math.ceil(width / 4)) }),
};
