/** Bytes that only fill space: the padding of strings, and the empty slots of a log. */

import { hex } from '../../support/words.js';
import { hasHint, type Instances, isFilledWith, type NamedMember } from '../instances.js';
import { allOf, hintProposal, type Proposal } from '../proposal.js';
import type { Reading } from '../reading.js';

/** So many filling bytes in a row are no accident. */
const TELLING_RUN = 3;

/** How many of `fill` end each string; undefined unless what comes before them is always printable. */
function runsOf({ reading, spans }: Instances, { offset, type }: NamedMember, fill: number): number[] | undefined {
  const runs = [];
  for (const { at } of spans) {
    const bytes = reading.heap.bytes.subarray(at + offset, at + offset + type.size);
    const length = bytes.findLastIndex((byte) => byte !== fill) + 1;
    if (bytes.subarray(0, length).some((byte) => byte < 0x20 || byte === 0xff)) return undefined;
    if (length > 0) runs.push(bytes.length - length);
  }
  return runs;
}

export function proposePadding(instances: Instances): Proposal[] {
  return instances.members.flatMap((member) => {
    const { type } = member;
    const isText = type.kind === 'array' && type.element.kind === 'int' && type.element.role === 'char';
    if (!isText || type.element.size !== 1 || hasHint(member, 'pad', 'digits', 'count', 'expect', 'strings')) return [];
    return [0x20, 0xff].flatMap((fill) => {
      const longest = (runsOf(instances, member, fill) ?? []).reduce((a, b) => Math.max(a, b), 0);
      if (longest === 0 || (longest === 1 && fill === 0xff)) return [];
      const evidence = `in ${allOf(instances.spans.length)} it has no NUL, and up to ${longest} of ${hex(fill)} fill its end`;
      const certainty = longest >= TELLING_RUN ? 'sure' : 'possible';
      return hintProposal(`${instances.type.name}.${member.name} pad=${hex(fill)}`, certainty, evidence);
    });
  });
}

export function proposeErased({ objects, heap, schema }: Reading): Proposal[] {
  return schema.roots.flatMap((type) => {
    const slots = objects.filter((object) => object.type === type);
    const filledWith = (fill: number): typeof slots =>
      slots.filter(({ at, end }) => isFilledWith(heap.bytes, fill, at, end));
    const [erased, zeroed] = [filledWith(0xff).length, filledWith(0).length];
    if (erased > 0) {
      const evidence = `${erased} of ${slots.length} records are all 0xff, as erased flash is`;
      return hintProposal(`${type.name} erased=0xff`, erased * type.size >= 8 ? 'sure' : 'possible', evidence);
    }
    // Zeros are good values too, so they count only as the unused end of a table.
    const areLast = zeroed > 1 && zeroed < slots.length && filledWith(0)[0] === slots.at(-zeroed);
    return areLast
      ? hintProposal(
          `${type.name} erased=0x00`,
          'possible',
          `the last ${zeroed} of ${slots.length} records are all zero`,
        )
      : [];
  });
}
