import { readFileSync } from 'node:fs';
import { runTool } from '../helpers/tools.js';

export const QUEUE = { 'queue.c': readFileSync(new URL('queue.c', import.meta.url), 'utf8') };

export function gdb(folder, files, commands, tool = 'gdb') {
  const args = ['-nx', '-batch', ...commands.flatMap((command) => ['-ex', command]), ...files];
  return runTool(tool, args, { cwd: folder }).toString();
}

/** Runs the program, at random addresses, until it calls `ready`. */
export function takeCore(folder, program, core = 'core') {
  gdb(folder, [program], ['set disable-randomization off', 'break ready', 'run', `gcore ${core}`]);
}

/** What gdb prints for each expression, as `peek` would give it. */
export function askGdb(folder, program, core, paths, tool) {
  const print = (path) => (/(title|name|finish|cost)$/.test(path) ? `print ${path}` : `print (long long) ${path}`);
  const answers = [...gdb(folder, [program, core], paths.map(print), tool).matchAll(/^\$\d+ = (.*)$/gm)];
  const parse = (path, text) => {
    const word = /"(.*)"$/.exec(text) ?? /<(?:__GI___libc_)?(\w+)(?:@plt)?>$/.exec(text);
    return word ? word[1] : path.endsWith('cost') ? Number(text) : BigInt(text.split(' ').at(-1));
  };
  return Object.fromEntries(paths.map((path, index) => [path, parse(path, answers[index][1])]));
}

const JOB_MEMBERS = ['id', 'name', 'state', 'priority', 'drift', 'urgent', 'cost', 'limits[0]', 'limits[1]', 'finish'];

export const QUEUE_PATHS = [
  'queue.title',
  'queue.length',
  'newest->previous->id',
  ...['head', 'head->next', 'tail'].flatMap((job) => JOB_MEMBERS.map((name) => `queue.${job}->${name}`)),
];
