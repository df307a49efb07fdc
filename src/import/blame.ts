import { type Place, StructdumpError } from '../support/errors.js';

/** Moves an error from its place in a literal, which was made up, to that of the value in the file. */
export function placedInFile(error: unknown, place: Place, where = ''): unknown {
  if (!(error instanceof StructdumpError) || error.code === 'io') return error;
  const help = error.help?.replace('add the line', 'give it a value');
  const message = error.message.replace('as in x"02 ff"', 'as in "02 ff"') + where;
  return new StructdumpError(error.code, message, { place: { path: error.place?.path, ...place }, help });
}
