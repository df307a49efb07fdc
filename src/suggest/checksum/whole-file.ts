/** Lets a checksum in a file's header or trailer be looked for over the other records too. */
import { isRecord } from '../../schema/types.js';
import type { Instances, NamedMember } from '../instances.js';

/**
 * For a type with one record among others, the whole file as one struct: that record's members, and for each other type
 * one member that spans its records. A range names such a member as a hint would, by the type's name.
 */
export function amongOtherRecords(instances: Instances): Instances {
  const { reading, type, spans, members } = instances;
  const { kind, objects, objectCount } = reading;
  const isOnly = spans.length === 1 && objects.some((object) => object.type === type);
  if (
    kind !== 'raw' ||
    !isOnly ||
    members.some((member) => member.type.size === 0) ||
    objects.length === 1 ||
    objects.length < objectCount
  )
    return instances;
  const runs = objects.filter((object, i) => object.type !== objects[i - 1]?.type);
  if (new Set(runs.map((run) => run.type)).size < runs.length || runs.length === 1) return instances;

  const [{ at: start }] = objects;
  const all = runs.flatMap((run): NamedMember[] => {
    const offset = run.at - start;
    if (run.type === type) return members.map((member) => ({ ...member, offset: offset + member.offset }));
    const { end } = objects.findLast((object) => object.type === run.type) ?? run;
    if (!isRecord(run.type)) return [];
    const declared = { name: run.type.name, offset, type: { ...run.type, size: end - run.at } };
    return [{ ...declared, declared }];
  });
  return {
    ...instances,
    members: all,
    spans: [{ at: start, end: objects[objects.length - 1].end }],
    isWholeFile: true,
  };
}
