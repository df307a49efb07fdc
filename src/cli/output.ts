/** The output of a command: standard output, or the file that `-o` names. */
import type { ByteSink } from '../support/byte-buffer.js';
import { attemptIo, StructdumpError } from '../support/errors.js';
import { AtomicFile } from './atomic-file.js';
import { clearProgress } from './progress.js';
import { isTerminal, STDOUT, usesColour, writeAll } from './terminal.js';

export interface Output {
  readonly write: ByteSink;
  readonly isTerminal: boolean;
  readonly usesColour: boolean;
  /** Whether what is written will replace a file that has content. */
  readonly replacesContent: boolean;
}

export function binaryOnTerminalError(): StructdumpError {
  return new StructdumpError('usage', 'the output is binary, and would garble the terminal', {
    help: 'add -o FILE, or redirect it',
  });
}

export function print(text: string | Uint8Array): void {
  attemptIo('write to standard output', () => writeAll(STDOUT, typeof text === 'string' ? Buffer.from(text) : text));
}

/** Runs `produce`. A file is replaced only if that succeeds. */
export async function withOutput(
  path: string | undefined,
  produce: (output: Output) => Promise<void> | void,
): Promise<void> {
  if (path === undefined || path === '-') {
    const onTerminal = isTerminal(STDOUT);
    const write: ByteSink = (bytes) => {
      if (onTerminal) clearProgress();
      print(bytes);
    };
    return produce({ write, isTerminal: onTerminal, usesColour: usesColour(STDOUT), replacesContent: false });
  }
  const file = new AtomicFile(path);
  try {
    await produce({
      write: (bytes) => file.write(bytes),
      isTerminal: isTerminal(file.descriptor),
      usesColour: false,
      replacesContent: file.hasContent,
    });
    file.commit();
  } finally {
    file.discard();
  }
}
