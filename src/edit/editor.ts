/** What `set` needs of each kind of file. */
import type { ByteSink } from '../support/byte-buffer.js';
import type { Editing } from './editing.js';
import type { Records } from './find-item.js';

export interface Editor {
  readonly records: Records;
  /** Whether the file is text, which a terminal can show. */
  readonly isText: boolean;
  /** Checks the edited items as a file, and recomputes their checksums. Returns what writes the new file. */
  finish(editing: Editing): (output: ByteSink) => void;
}
