/** Reads a file to its end, only to find what is wrong with it. */
import { faultOf } from '../binary/record-checks.js';
import { IGNORING_SINK } from '../document/gather.js';
import { isText, readText } from '../document/read-text.js';
import { type FileToRead, readInto } from '../document/read.js';
import { StructdumpError, type Warning } from '../support/errors.js';

function isFailure(warning: Warning): boolean {
  return faultOf(warning) === 'checksum' || faultOf(warning) === 'expect';
}

/** The checksums and `expect=` hints that fail, and last the error that stopped the reading. Other warnings are passed on. */
export function checkFile({ file, request }: FileToRead): Warning[] {
  const failures: Warning[] = [];
  const warn = (warning: Warning): void => (isFailure(warning) ? void failures.push(warning) : request.warn(warning));
  const input = { file, request: { ...request, warn } };
  try {
    if (isText(input)) readText(input);
    else readInto(input, () => IGNORING_SINK);
  } catch (error) {
    if (!(error instanceof StructdumpError)) throw error;
    failures.push(error);
  }
  return failures;
}
