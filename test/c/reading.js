import { readHeader } from '../../src/c/header.js';
import { thrownBy } from '../helpers/tools.js';
import { describeType } from './debug-info.js';

/** Reads a header from text. The default target takes no headers from the machine. */
export function read(text, options = {}) {
  const warnings = [];
  const warn = (warning) => warnings.push(warning);
  return { ...readHeader({ file: 'test.h', text, target: 'arm-none-eabi', warn, ...options }), warnings };
}

/** The layout of the type S, as `size {member@bit shape, …}`, and the warnings on the way to it. */
export function layoutOf(text, options) {
  const source = read(text, options);
  return { layout: describeType(source.find('S')), warnings: source.warnings.map(({ message }) => message) };
}

/** Why there is no type S. */
export function refusalOf(text, options) {
  return thrownBy(() => read(text, options).find('S'));
}
