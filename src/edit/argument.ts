/** One PATH=VALUE of `set`, as the shell hands it over. */
import { parseText, type Step, type ValueNode } from '../schema/syntax.js';
import { StructdumpError } from '../support/errors.js';
import type { NamedField } from '../text/read/assignable.js';

const SHAPE = /^(\s*(?:\[(\d+)\]\.?)?(?:@([^\s.[=]+)\.?)?)([^=]*?)\s*=([^]*)$/;

export class Argument {
  /** The number of a record, from `[2].path`. */
  readonly record: number | undefined;
  /** From `@id.path`. */
  readonly id: string | undefined;
  readonly steps: readonly Step[];
  /** What follows the `=`. */
  readonly value: string;

  constructor(readonly text: string) {
    const match = SHAPE.exec(text);
    if (match === null || match[4] === '') {
      throw new StructdumpError('usage', `${text} is not PATH=VALUE`, {
        help: 'write it as in net.port=8080, with no space around the =',
      });
    }
    const [, selector, record, id, path, value] = match;
    [this.record, this.id, this.value] = [record === undefined ? undefined : Number(record), id, value];
    this.steps = this.blame(() => parseText('Path', path).steps, selector.length);
  }

  /** The value without the spaces around it: what the spans of its nodes count in. */
  get trimmed(): string {
    return this.value.trim();
  }

  /** The shell takes quotes away, so text for a member that holds text needs none. */
  nodeFor(field: NamedField | undefined): ValueNode {
    const { value, trimmed } = this;
    const literal = { parts: [value], start: 0, end: trimmed.length };
    if (field?.kind === 'run' && field.form !== 'list' && field.form !== 'bytes' && !/^x?"/.test(trimmed))
      return { kind: 'string', ...literal };
    if (field?.kind === 'pointer' && field.follow?.pointee.kind === 'int' && field.follow.pointee.role === 'char') {
      if (!/^(x?"|@|null$)/.test(trimmed)) return { kind: 'string', ...literal };
    }
    const isCharacter =
      field?.kind === 'scalar' &&
      field.type.kind === 'int' &&
      field.type.role === 'char' &&
      field.style.kind === 'plain';
    if (isCharacter && /^\d$/.test(value)) {
      throw new StructdumpError('value-type', `${value} could be a character or a number`, {
        help: `write "'${value}'" for the character, or 0x0${value} for the number`,
      });
    }
    if (isCharacter && [...value].length === 1) return { kind: 'character', ...literal };
    if (/^x([0-9a-f]{2}[ :]?)+$/i.test(trimmed) && field?.kind === 'run') {
      throw new StructdumpError('syntax', 'bytes are written in quotes, which the shell may have taken away', {
        help: `quote it all, as in '${this.text.slice(0, -value.length)}x"${trimmed.slice(1)}"'`,
      });
    }
    return parseText('Value', trimmed);
  }

  /** Makes errors show this argument. Their columns count from `start`, which is by default where the value does. */
  blame<T>(action: () => T, start = this.text.length - this.value.trimStart().length): T {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof StructdumpError)) throw error;
      const { column, length } = error.place ?? {};
      const place = { excerpt: this.text, column: column === undefined ? undefined : column + start, length };
      throw new StructdumpError(error.code, error.message, { place, help: error.help });
    }
  }
}
