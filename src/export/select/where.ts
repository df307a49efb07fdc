import type { Contents } from '../../binary/record-sink.js';
import { StructdumpError } from '../../support/errors.js';
import type { Section } from '../view.js';

export type Condition = (section: Section) => boolean;

export function conditionOf(text: string, { kind }: Contents): Condition {
  throw new StructdumpError('unsupported', `--where ${text} cannot be put to a ${kind} yet`);
}
