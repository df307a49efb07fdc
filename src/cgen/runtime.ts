/** The C runtimes, whose parts are joined so that a program has two files to add. */
import { RUNTIME_PARTS } from './runtime-parts.js';

/** The name of a runtime's two files, less `.h` and `.c`. */
export type Runtime = 'structdump' | 'structdump_small';

/** What a `#define` that both runtimes share stands for, so that C and the generator cannot differ on it. */
export function sharedMacro(name: string): string {
  return new RegExp(`#define ${name} "?([^"\n]+)`).exec(RUNTIME_PARTS['shared/common.h'] as string)?.[1] as string;
}

export function runtimeFiles(runtime: Runtime): [name: string, text: string][] {
  const header = `${runtime}.h`;
  const joined = (name: string): string =>
    (RUNTIME_PARTS[name] as string)
      .replace(/^#include "(.+)"$/gm, (line, part: string) => (part === header ? line : joined(part)))
      .replace(/\n{3,}/g, '\n\n');
  return [header, `${runtime}.c`].map((name) => [name, joined(name)]);
}
