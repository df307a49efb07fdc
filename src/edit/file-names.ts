/** The names of the files that `set --each` writes. A cell fills in part of one name, and can lead nowhere else. */
import { StructdumpError } from '../support/errors.js';
import { printable } from '../support/words.js';
import type { ChangeRow } from './changes/table.js';

const PLACEHOLDER = /\{([^{}]+)\}/g;

/** What Windows takes for a device, in any folder and with any extension. */
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** The columns that the pattern names. */
export function labelsIn(pattern: string): string[] {
  const labels = [...pattern.matchAll(PLACEHOLDER)].map((match) => match[1]);
  if (labels.length > 0) return labels;
  throw new StructdumpError(
    'usage',
    '--each writes a file for each row, so -o must have the name of a column in braces',
    {
      help: "write it as in -o 'out/{serial}.hex'",
    },
  );
}

function cellFor(row: ChangeRow, label: string): string {
  const text = row.cell(label);
  const isUnsafe = /[/\\:*?"<>|]|^[.~-]|\.$/.test(text) || DEVICE.test(text) || printable(text) !== text;
  if (text !== '' && !isUnsafe) return text;
  const help = 'it may not start with . ~ or -, or hold any of / \\ : * ? " < > |';
  throw row.blame(
    new StructdumpError('value-range', `${text || 'an empty cell'} cannot be part of a file name`, { help }),
    label,
  );
}

/** One for each row. Many file systems take names that differ only in letter case for the same. */
export function fileNames(pattern: string, rows: readonly ChangeRow[]): string[] {
  const rowsByName = new Map<string, number>();
  return rows.map((row) => {
    const name = pattern.replace(PLACEHOLDER, (_, label: string) => cellFor(row, label));
    const key = name.normalize().toLowerCase();
    const other = rowsByName.get(key);
    rowsByName.set(key, row.number);
    if (other === undefined) return name;
    const help = 'give each row its own value, or put another column in the name';
    throw row.blame(
      new StructdumpError('repeated-id', `${name} is the file of row ${other} too`, { help }),
      labelsIn(pattern)[0],
    );
  });
}
