/** The fixed words of the text format; see docs/text-format.md. */
import type { ObjectType } from '../schema/fields.js';
import { isRecord } from '../schema/types.js';

/** The newest version that we read. A dump has the oldest that can hold it. */
export const TEXT_VERSION = 2;

/** What a section that is not a struct calls its one member. */
const VALUE_MEMBER = 'value';

export function isStruct({ shape, element }: ObjectType): boolean {
  return shape === 'single' && isRecord(element);
}

/** Whether the object takes lines with indexes, where a scalar or a string takes one value. */
export function isIndexed({ shape, element }: ObjectType): boolean {
  return shape === 'array' || element.kind === 'array';
}

/** What the paths in an object's own section start with. */
export function sectionPrefix(type: ObjectType): string {
  return isStruct(type) ? '' : VALUE_MEMBER;
}

export function spellHeader(label: string, id: string | undefined): string {
  return id === undefined ? `[${label}]` : `[${label} @${id}]`;
}

/** The ID of a root that has no other. It marks the start of a record, so no other object may have it. */
export function rootId(index: number): string {
  return index === 0 ? 'root' : `root-${index + 1}`;
}

export function isRootId(id: string): boolean {
  return /^root(-\d+)?$/.test(id);
}

/** What `%place` calls an object that is written in line, given what it calls the object that points to it. */
export function inlineName(owner: string, path: string): string {
  return path === '' ? `${owner}*` : path.startsWith('[') ? owner + path : `${owner}.${path}`;
}
