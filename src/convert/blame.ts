/** Makes errors and warnings name the file that they are about. */
import { StructdumpError, type Warn, withPlace } from '../support/errors.js';

/** Errors of these codes are not the fault of the input. */
const NOT_ABOUT_INPUT = ['io', 'usage', 'config', 'unknown-target', 'unknown-type', 'ambiguous-type', 'bad-hint'];

/** Gives an error the name of the input, unless the fault lies elsewhere. */
export function blameInput(error: unknown, file: string): unknown {
  const isElsewhere =
    error instanceof StructdumpError && error.place === undefined && NOT_ABOUT_INPUT.includes(error.code);
  return isElsewhere ? error : withPlace(error, { file });
}

/** Gives a warning that has a line or an offset the name of its file. */
export function warningAbout(file: string, warn: Warn): Warn {
  return (warning) => warn(warning.place === undefined ? warning : { ...warning, place: { file, ...warning.place } });
}

/** Runs a reader of the file. */
export function blaming<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw blameInput(error, file);
  }
}
