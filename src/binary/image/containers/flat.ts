/** A flat image: the bytes alone, whose address comes from `--base`. */
import { StructdumpError } from '../../../support/errors.js';
import type { Container } from './container.js';

export const FLAT: Container = {
  name: 'flat',
  title: 'a flat image',
  extensions: [],
  isText: false,
  recognises: () => false,
  read: (file) => ({ settings: new Map(), segments: [{ address: 0n, bytes: new Uint8Array(file) }] }),
  create: (segments) => ({ segments, settings: new Map() }),
  write({ segments }, output) {
    if (segments.length !== 1) throw new StructdumpError('preamble', 'a flat image has exactly one %segment');
    output(segments[0].bytes);
  },
  patcher: () => (segments) => segments[0].bytes,
};
