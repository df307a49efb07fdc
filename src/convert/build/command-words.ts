/** Splits a command line into words as a shell would. Nothing is expanded, and nothing is run. */

const POSIX = {
  word: /(?:'[^']*'|"(?:[^"\\]|\\[^])*"|\\[^]|\S)+/g,
  quoting: /"((?:[^"\\]|\\[^])*)"|\\([^])|'([^']*)'/g,
  escapeInQuotes: /\\(["\\$`])/g,
};

/** Here a backslash is part of a path, unless a quote follows it. */
const WINDOWS = {
  word: /(?:\\"|"(?:\\"|[^"])*"|\S)+/g,
  quoting: /"((?:\\"|[^"])*)"|\\(")/g,
  escapeInQuotes: /\\(")/g,
};

export function commandWords(line: string, isWindows: boolean): string[] {
  const { word, quoting, escapeInQuotes } = isWindows ? WINDOWS : POSIX;
  const unquote = (_: string, double?: string, escaped?: string, single?: string): string =>
    double?.replace(escapeInQuotes, '$1') ?? escaped ?? single ?? '';
  return (line.match(word) ?? []).map((each) => each.replace(quoting, unquote));
}
