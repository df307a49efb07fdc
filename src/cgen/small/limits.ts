/** What the small mode cannot do. */
import type { StructdumpError } from '../../support/errors.js';
import { formOfNode, varies } from '../node-facts.js';
import type { Node } from '../nodes.js';
import { refusal } from '../refusal.js';

/** `cfg_save` returns the length as an `int`, which may have 16 bits. */
export const LARGEST_PACK = 32_767;

/** Rows of the tables are numbered in one byte, from 1. */
const MOST_ROWS = 255;

export function tooMuchForSmall(what: string, cure?: string): StructdumpError {
  return refusal(`--small cannot take ${what}`, `${cure === undefined ? '' : `${cure}, or `}leave out --small`);
}

export function rowNumber(count: number, what: string): number {
  if (count <= MOST_ROWS) return count;
  throw tooMuchForSmall(`more than ${MOST_ROWS} ${what}`);
}

/** For what is saved or loaded, in any version. */
export function checkScalar({ portable, path }: Node): void {
  if (portable.kind === 'int' && portable.size > 8) throw tooMuchForSmall(`${path}, which has more than 64 bits`);
  if (portable.kind === 'float' && portable.size !== 4 && portable.size !== 8)
    throw tooMuchForSmall(`${path}, which is neither a float nor a double`);
}

export function checkSmall(node: Node): void {
  const { link, path, type, element, hints } = node;
  if (link !== undefined)
    throw tooMuchForSmall(`the pointer ${path}, since it has no heap`, `make it an array, add --hint '${path} opaque'`);
  if (type.kind === 'array' && varies(node))
    throw tooMuchForSmall(
      `the flexible array ${path} with its ${hints.until ? 'until=' : 'count='}, since it has no heap`,
      'give the array a length',
    );
  if (['string', 'chars'].includes(formOfNode(node) ?? '') && element?.portable.size !== 1)
    throw tooMuchForSmall(`the wide string ${path}`, 'use char');
  checkScalar(node);
}
