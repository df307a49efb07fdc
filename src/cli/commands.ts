import type { CommandEntry } from './command.js';

export const COMMANDS: readonly CommandEntry[] = [
  { usage: 'to-text [file]', summary: 'Turn a binary into text', load: () => import('./commands/to-text.js') },
  { usage: 'from-text [file]', summary: 'Turn text back into a binary', load: () => import('./commands/from-text.js') },
  { usage: 'get <file> <paths..>', summary: 'Print bare values, for scripts', load: () => import('./commands/get.js') },
  {
    usage: 'layout [file]',
    summary: 'Show members, offsets, sizes and holes',
    load: () => import('./commands/layout.js'),
  },
  {
    usage: 'set <file> [assignments..]',
    summary: 'Change values in a binary, and no other byte',
    load: () => import('./commands/set.js'),
  },
  {
    usage: 'template',
    summary: 'Print the text of a new file, with defaults and comments',
    load: () => import('./commands/template.js'),
  },
  {
    usage: 'check [files..]',
    summary: 'Check that binaries can be read, and their checksums hold',
    load: () => import('./commands/check.js'),
  },
  {
    usage: 'suggest <file>',
    summary: 'Work out the target and the hints for a binary',
    load: () => import('./commands/suggest.js'),
  },
  { usage: 'diff <a> <b>', summary: 'Compare two binaries, path by path', load: () => import('./commands/diff.js') },
  {
    usage: 'merge <files..>',
    summary: 'Merge BASE OURS THEIRS, member by member',
    load: () => import('./commands/merge.js'),
  },
  {
    usage: 'git-setup [globs..]',
    summary: 'Make git diff and merge binaries by their members',
    load: () => import('./commands/git-setup.js'),
  },
  { usage: 'git-textconv <config> <glob> <file>', summary: false, load: () => import('./commands/git-textconv.js') },
  { usage: 'git-merge <base> <ours> <theirs> <path>', summary: false, load: () => import('./commands/git-merge.js') },
  {
    usage: 'completion [shell]',
    summary: 'Print a script that completes commands and flags',
    load: () => import('./commands/completion.js'),
  },
  {
    usage: 'gen-c',
    summary: 'Write C code that saves, loads and sends a struct',
    load: () => import('./commands/gen-c.js'),
  },
];
