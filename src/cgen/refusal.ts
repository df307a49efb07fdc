import { StructdumpError } from '../support/errors.js';

/** For what generated code cannot do. */
export function refusal(message: string, help?: string): StructdumpError {
  return new StructdumpError('unsupported', message, { help });
}
