/** Whether a file is C or C++. */
import { extname } from '../support/host.js';

export type Language = 'c' | 'c++';

/** Undefined where the name does not tell, as for a .h file. */
export function languageOfFile(file: string): Language | undefined {
  const extension = extname(file);
  if (/^\.(?:[ch](?:pp|xx|\+\+)|cc|hh|ino|pde|ipp|tpp)$/i.test(extension)) return 'c++';
  return extension === '.c' ? 'c' : undefined;
}

export function isSketch(file: string): boolean {
  return /\.(?:ino|pde)$/i.test(file);
}

/** Ends the reading of a header as C, once it shows something that only C++ has. */
export class IsCplusplus extends Error {}
