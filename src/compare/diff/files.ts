/** Compares two files, each a binary of any kind or text. */
import { sniff, SNIFF_SIZE } from '../../convert/sniff.js';
import type { HeldFile } from '../../document/document.js';
import { isText, readText } from '../../document/read-text.js';
import { type FileToRead, readHeld, showingNames } from '../../document/read.js';
import { diffHeld, type DiffSummary, type SectionDiff } from './diff.js';

function isPack({ file }: FileToRead): boolean {
  return sniff(file.read(0, SNIFF_SIZE)) === 'pack';
}

function read(input: FileToRead, other?: HeldFile): HeldFile {
  return isText(input) ? readText(input, other) : readHeld(input, other && [other]);
}

/** `report` is told of each section that differs, in the order of the files. */
export function diffFiles(a: FileToRead, b: FileToRead, report: (section: SectionDiff) => void): DiffSummary {
  // A pack or a text has its own idea of which member of a union to show, and the other file must show the same.
  const inputs = [a, b].some((each) => isText(each) || isPack(each)) ? [a, b] : [a, b].map(showingNames);
  // Text may need the schema of the binary.
  const isReversed = isText(a) && !isText(b);
  if (isReversed) inputs.reverse();
  const first = read(inputs[0]);
  const second = read(inputs[1], first);
  return isReversed ? diffHeld(second, first, report) : diffHeld(first, second, report);
}
