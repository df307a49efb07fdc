/** host.ts for a browser, which has no files. Paths are still joined, for the names of includes. */
import { unzlibSync } from 'fflate';
import { StructdumpError } from './errors.js';
import type * as Host from './host.js';

function noFiles(path: string): never {
  throw new StructdumpError('io', `cannot read ${path}: a browser has no files`, {
    help: 'give what the schema file holds as `source`, its includes as `includes`, and hints as `hints`',
  });
}

export const fileStatus: typeof Host.fileStatus = noFiles;
export const readFile: typeof Host.readFile = noFiles;
export const readFileAt: typeof Host.readFileAt = noFiles;
export const listFolder: typeof Host.listFolder = () => [];
export const realPath: typeof Host.realPath = (path) => path;
export const isFile: typeof Host.isFile = () => false;

export const sep = '/';
export const isAbsolute: typeof Host.isAbsolute = (path) => path.startsWith('/');
export const basename: typeof Host.basename = (path) => path.slice(path.lastIndexOf('/') + 1);
export const extname: typeof Host.extname = (path) => /(?<=[^/])\.[^./]*$/.exec(path)?.[0] ?? '';
export const dirname: typeof Host.dirname = (path) => join(path, '..');

export const join: typeof Host.join = (...paths) => {
  const whole = paths.filter((path) => path !== '').join('/');
  const steps: string[] = [];
  for (const step of whole.split('/')) {
    if (step === '..' && steps.length > 0 && steps.at(-1) !== '..') steps.pop();
    else if (step !== '' && step !== '.' && !(step === '..' && isAbsolute(whole))) steps.push(step);
  }
  return isAbsolute(whole) ? `/${steps.join('/')}` : steps.join('/') || '.';
};

export const resolve: typeof Host.resolve = (...paths) =>
  paths.reduce((folder, path) => join(isAbsolute(path) ? '' : folder, path), '/');

export const relative: typeof Host.relative = (from, to) => {
  const [start, end] = [from, to].map((path) => resolve(path).split('/').filter(Boolean));
  while (start.length > 0 && start[0] === end[0]) [start, end].forEach((steps) => steps.shift());
  return [...start.fill('..'), ...end].join('/');
};

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Room for one byte more shows a stream that is too long. */
export const inflate: typeof Host.inflate = (stream, size) => unzlibSync(stream, { out: new Uint8Array(size + 1) });

/** No target has this name, so a header needs the `target` option. */
export const MACHINE: typeof Host.MACHINE = { processor: 'web', system: 'browser' };

/** That of V8, which is the least among the engines. */
export const LONGEST_STRING = 2 ** 29 - 24;

/** A page cannot ask, so it is taken to have the 2 GiB that browsers give at least. */
export const heapLimit: typeof Host.heapLimit = () => ({ size: 2 ** 31, reserved: 2 ** 28 });
