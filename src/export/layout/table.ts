/** A layout as a table for people. */
import { plural, printable } from '../../support/words.js';
import type { Row, SurveyedType } from './survey.js';

export type Tone = 'title' | 'heading' | 'leaf' | 'group' | 'hole';

export interface TableLine {
  readonly text: string;
  readonly tone: Tone;
}

function cellsOf(row: Row, hasBits: boolean): string[] {
  const { offset, size, bits } = row;
  // Offsets stay in line with each other whether or not a bit follows them.
  const position = `${offset}${bits === undefined ? (hasBits ? '  ' : '') : `.${bits.start}`}`;
  const extent = [position, bits === undefined ? `${size}` : `:${bits.width}`];
  if ('tail' in row) {
    const what = row.tail ? 'padding' : 'hole';
    return [...extent, row.within === '' ? `(${what})` : `(${what} in ${printable(row.within)})`, ''];
  }
  return [
    ...extent,
    printable(row.role === 'anonymous' ? `${row.path} (anonymous)`.trim() : row.path),
    printable(row.type),
  ];
}

function summaryOf({ layout, rows }: SurveyedType): string {
  const { size, align, memberCount, unusedBits } = layout;
  const nested = layout.members.length > memberCount;
  const leaves = rows.filter((row) => 'role' in row && row.role === 'leaf').length;
  const [bytes, bits] = [Math.floor(unusedBits / 8), unusedBits % 8];
  const unused = [bytes > 0 && plural(bytes, 'byte'), bits > 0 && plural(bits, 'bit')].filter(Boolean).join(' and ');
  return [
    plural(size, 'byte'),
    ...(align === undefined ? [] : [`aligned to ${align}`]),
    plural(memberCount, 'member') + (nested ? ` (${leaves} when flattened)` : ''),
    unused === '' ? 'no padding' : `${unused} unused`,
  ].join(', ');
}

export function tableOf(surveyed: SurveyedType): TableLine[] {
  const { layout, rows } = surveyed;
  const hasBits = rows.some(({ bits }) => bits !== undefined);
  const table = [['offset', 'size', 'member', 'type'], ...rows.map((row) => cellsOf(row, hasBits))];
  const widths = [0, 1, 2].map((column) =>
    table.reduce((most, cells) => (column === 2 && cells[3] === '' ? most : Math.max(most, cells[column].length)), 0),
  );
  const [heading, ...body] = table.map(([offset, size, member, type]) =>
    [offset.padStart(widths[0]), size.padStart(widths[1]), member.padEnd(widths[2]), type].join('  ').trimEnd(),
  );
  const toneOf = (row: Row): Tone => ('tail' in row ? 'hole' : row.role === 'leaf' ? 'leaf' : 'group');
  const legend = `An offset 4.3 is bit 3 of byte 4, from the ${layout.endian === 'little' ? 'low' : 'high'} bit; a size :5 is 5 bits.`;
  return [
    { text: printable(`${layout.type} on ${layout.target}: ${summaryOf(surveyed)}`), tone: 'title' },
    { text: heading, tone: 'heading' },
    ...body.map((text, index) => ({ text, tone: toneOf(rows[index]) })),
    ...(hasBits ? [{ text: legend, tone: 'heading' } as const] : []),
  ];
}
