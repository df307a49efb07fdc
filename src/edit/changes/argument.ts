/** One PATH=VALUE of `set`, as the shell hands it over. */
import { parseMemberPath } from '../../export/select/member-path.js';
import { parseText, type ValueNode } from '../../schema/syntax.js';
import { StructdumpError } from '../../support/errors.js';
import type { NamedField } from '../../text/read/assignable.js';
import { takesCharacter, takesText } from '../../text/read/member-forms.js';
import type { Change } from '../change.js';

/** Makes errors show the argument. Their columns count from `start` in it. */
function blaming<T>(argument: string, start: number, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof StructdumpError)) throw error;
    const { column, length, path } = error.place ?? {};
    const place = { excerpt: argument, column: column === undefined ? undefined : column + start, length };
    throw new StructdumpError(error.code, error.message, {
      place: column === undefined ? place : { ...place, path },
      help: error.help,
    });
  }
}

/** The shell takes quotes away, so text for a member that holds text needs none. */
function nodeFor(path: string, value: string, field: NamedField, isLinked: boolean): ValueNode {
  const trimmed = value.trim();
  const bare = { parts: [value], start: 0, end: trimmed.length };
  if (takesText(field) && !/^x?"/.test(trimmed)) return { kind: 'string', ...bare };
  const pointee = isLinked && field.kind === 'pointer' ? field.follow?.pointee : undefined;
  if (pointee?.kind === 'int' && pointee.role === 'char' && !/^(x?"|@|null$)/.test(trimmed))
    return { kind: 'string', ...bare };
  if (takesCharacter(field) && /^\d$/.test(value)) {
    throw new StructdumpError('value-type', `${value} could be a character or a number`, {
      help: `write "'${value}'" for the character, or 0x0${value} for the number`,
    });
  }
  if (takesCharacter(field) && [...value].length === 1) return { kind: 'character', ...bare };
  if (/^x([0-9a-f]{2}[ :]?)+$/i.test(trimmed) && field.kind === 'run') {
    throw new StructdumpError('syntax', 'bytes are written in quotes, which the shell may have taken away', {
      help: `quote it all, as in '${path}=x"${trimmed.slice(1)}"'`,
    });
  }
  return parseText('Value', trimmed);
}

export function parseArgument(argument: string): Change {
  const [, path = '', value = ''] = /^([^=]*)=([^]*)$/.exec(argument) ?? [];
  const { record, id, steps = [] } = path.trim() === '' ? {} : blaming(argument, 0, () => parseMemberPath(path));
  if (steps.length === 0) {
    throw new StructdumpError('usage', `${argument} is not PATH=VALUE`, {
      help: 'write it as in net.port=8080, with no space around the =',
    });
  }
  return {
    selector: { record, id },
    steps,
    source: 'argument',
    feed: (assign, { isLinked }) =>
      assign(steps, (field) => ({ node: nodeFor(path, value, field, isLinked), line: value.trim() })),
    blame: (action) => blaming(argument, argument.length - value.trimStart().length, action),
  };
}
