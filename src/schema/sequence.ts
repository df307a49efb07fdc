/** The type sequence: which records a file holds, in what order, and how many. binary/framing/ follows it. */
import { withPlace } from '../support/errors.js';
import { type Expression, spellExpression } from './expression.js';
import { parseText, type SequenceNode } from './syntax.js';
import { isByteArray, type RecordType } from './types.js';

export type Repetition =
  | { readonly kind: 'count' | 'until'; readonly expression: Expression }
  /** `all` runs to the end of the data. `bare` is a lone type name: `all` in a stream, but one root in an image. */
  | { readonly kind: 'all' | 'bare' };

export interface Choice {
  readonly type: RecordType;
  /** The length of `bytes[]` or `chars[]`. */
  readonly length?: Expression | 'all';
}

export type SequenceItem = { readonly repetition: Repetition } & (
  | { readonly kind: 'records'; readonly choices: readonly Choice[] }
  | { readonly kind: 'group'; readonly items: readonly SequenceItem[] }
);

export const ONCE: Repetition = { kind: 'count', expression: { kind: 'number', value: 1n } };

export const FILLER_NAMES: readonly string[] = ['bytes', 'chars'];

/** The type of `bytes[]` or `chars[]`: one flexible array, whose length the sequence gives. */
export function fillerType(name: string): RecordType {
  const isText = name === 'chars';
  const element = { kind: 'int', size: 1, signed: isText, role: isText ? 'char' : 'number', portableSize: 1 } as const;
  const members = [{ name: 'value', type: { kind: 'array', size: 0, element, length: undefined }, offset: 0 }] as const;
  return { kind: 'struct', name, size: 0, members };
}

export function isFiller({ name, size, members }: RecordType): boolean {
  return FILLER_NAMES.includes(name) && size === 0 && members.length === 1 && isByteArray(members[0].type);
}

export function isOnce(repetition: Repetition): boolean {
  return repetition.kind === 'count' && spellExpression(repetition.expression) === '1';
}

/** Groups come before what they hold. */
export function allItems(items: readonly SequenceItem[]): SequenceItem[] {
  return items.flatMap((item) => [item, ...(item.kind === 'group' ? allItems(item.items) : [])]);
}

export function allChoices(items: readonly SequenceItem[]): Choice[] {
  return allItems(items).flatMap((item) => (item.kind === 'records' ? item.choices : []));
}

/** The one type of a sequence that has no other, and no choice or group. */
export function loneType([item, ...others]: readonly SequenceItem[]): RecordType | undefined {
  if (others.length > 0 || item.kind === 'group' || item.choices.length > 1) return undefined;
  const [{ type, length }] = item.choices;
  return length === undefined && item.repetition.kind !== 'until' ? type : undefined;
}

function spellRepetition(repetition: Repetition, isAlone: boolean): string {
  switch (repetition.kind) {
    case 'bare':
      return '';
    case 'all':
      return '[]';
    case 'until':
      return `[until ${spellExpression(repetition.expression)}]`;
    case 'count':
      return isOnce(repetition) && !isAlone ? '' : `[${spellExpression(repetition.expression)}]`;
  }
}

function spellChoice({ type, length }: Choice): string {
  return length === undefined ? type.name : `${type.name}[${length === 'all' ? '' : spellExpression(length)}]`;
}

export function spellItems(items: readonly SequenceItem[], isWhole = true): string {
  const spelled = items.map((item) => {
    const body = item.kind === 'group' ? `(${spellItems(item.items, false)})` : item.choices.map(spellChoice).join('|');
    const endsInLength = item.kind === 'records' && item.choices.at(-1)?.length !== undefined;
    return body + spellRepetition(item.repetition, isWhole && items.length === 1 && !endsInLength);
  });
  return spelled.join(', ');
}

export interface ParsedSequence {
  readonly nodes: readonly SequenceNode[];
  readonly text: string;
}

export function parseSequence(text: string): ParsedSequence {
  try {
    return { nodes: parseText('Sequence', text, 'usage'), text: text.trim() };
  } catch (error) {
    throw withPlace(error, { file: '--type' });
  }
}

/** Records of one type, whatever characters its name has. */
export function sequenceOfType(name: string): ParsedSequence {
  return { nodes: [{ kind: 'records', choices: [{ name, count: null }] }], text: name };
}

/** The types that it names, each once, but for `bytes[]` and `chars[]`. */
export function namesInSequence({ nodes }: ParsedSequence): string[] {
  const namesIn = (node: SequenceNode): string[] =>
    node.kind === 'group'
      ? node.items.flatMap(namesIn)
      : node.choices.flatMap(({ name, count }) => (count !== null && FILLER_NAMES.includes(name) ? [] : name));
  return [...new Set(nodes.flatMap(namesIn))];
}
