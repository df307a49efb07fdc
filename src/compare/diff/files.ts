/** Compares two files, each a binary of any kind or text. */
import type { Listing } from '../../document/document.js';
import { isText, readText } from '../../document/read-text.js';
import { type FileToRead, readListing } from '../../document/read.js';
import { diffListings, type DiffSummary, type SectionDiff } from './diff.js';

function read(input: FileToRead, other?: Listing): Listing {
  return isText(input) ? readText(input, other) : readListing(input, other && [other]);
}

/** `report` is told of each section that differs, in the order of the files. */
export function diffFiles(a: FileToRead, b: FileToRead, report: (section: SectionDiff) => void): DiffSummary {
  // Text may need the schema of the binary.
  const isReversed = isText(a) && !isText(b);
  const first = read(isReversed ? b : a);
  const second = read(isReversed ? a : b, first);
  return isReversed ? diffListings(second, first, report) : diffListings(first, second, report);
}
