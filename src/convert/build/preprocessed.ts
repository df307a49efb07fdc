/** What a compiler's preprocessor says that debug information does not: the macros, and which code is the header's. */
import { resolve } from '../../support/host.js';
import { wordsOf } from '../named-types.js';

export interface Preprocessed {
  /** Every `#define` and `#undef` but the compiler's own, in order. */
  readonly macros: string;
  /** The code of the header itself. */
  readonly code: string;
  /** All that were read, but for the system's. */
  readonly files: ReadonlySet<string>;
  readonly isClang: boolean;
  readonly isCxx: boolean;
}

export function readPreprocessed(text: string, header: string): Preprocessed {
  const [macros, code, files] = [[] as string[], [] as string[], new Set<string>()];
  let file = '';
  for (const line of text.split(/\r?\n/)) {
    const [, marked, marks] = /^# \d+ "(.*)"([ \d]*)$/.exec(line) ?? [];
    if (marked !== undefined) {
      file = marked.startsWith('<') ? marked : resolve(marked.replace(/\\(.)/g, '$1'));
      if (!marks.includes('3')) files.add(file);
    } else if (/^#(define|undef) /.test(line)) macros.push(file === '<built-in>' ? '' : line);
    else if (file === header) code.push(line);
  }
  const [isClang, isCxx] = ['__clang__', '__cplusplus'].map((name) => text.includes(`\n#define ${name} `));
  return { macros: macros.join('\n'), code: code.join('\n'), files, isClang, isCxx };
}

/** Words among which are the names of the structs that the code defines, less those that serve as a base class. */
export function definedNames(code: string): string[] {
  const heads = (code.match(/\b(?:struct|class|union)\b[^;{}=]*\{/g) ?? []).map((head) => head.split(/(?<!:):(?!:)/));
  const bases = new Set(heads.flatMap(([, baseList = '']) => wordsOf(baseList)));
  const typedefs = code.match(/(?<=\})[^;{}]*(?=;)/g) ?? [];
  return wordsOf([...heads.map(([name]) => name), ...typedefs].join(' ')).filter((name) => !bases.has(name));
}
