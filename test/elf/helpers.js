import { join } from 'node:path';
import { openElfImage } from '../../src/elf/image.js';
import { openProgram } from '../../src/elf/program.js';
import { fileSource } from '../../src/support/byte-source.js';
import { LIVE, runTool, scratch } from '../helpers/tools.js';

/** All of the builds in a live run, else one in `step`. */
export function someOf(builds, step) {
  return builds.filter((_, index) => LIVE || index % step === 0);
}

/** Runs command lines, whose words hold no spaces, in a new folder that holds `files`. */
export function built(files, ...commands) {
  const folder = scratch(files);
  for (const command of commands) run(folder, command);
  return folder;
}

export function run(folder, command) {
  const [tool, ...args] = command.trim().split(/\s+/);
  return runTool(tool, args, { cwd: folder }).toString();
}

/** A file of the folder, under its bare name. */
export function sourceIn(folder, name) {
  return { ...fileSource(join(folder, name)), name };
}

export function programIn(folder, name, warnings) {
  return openProgram(sourceIn(folder, name), collecting(warnings));
}

/** With no list to collect them in, a warning fails the test. */
export function collecting(warnings) {
  return (warning) => {
    if (warnings === undefined) throw new Error(`unexpected warning: ${warning.message}`);
    warnings.push(warning);
  };
}

/** All that a header and debug information both say of a type, as plain data. A pointer names its target. */
export function plain(type, isPointee = false) {
  if (typeof type === 'string') return type;
  if (type.kind === 'pointer') return { kind: 'pointer', size: type.size, target: plain(type.target, true) };
  if (type.kind === 'array') return { ...type, element: plain(type.element, isPointee) };
  // Only gen-c uses the name that C code has for a type, and it takes a header.
  if (type.members === undefined) return { ...type, cName: undefined };
  const { kind, name, size } = type;
  if (isPointee) return { kind, name, size };
  const members = type.members.map(({ name, offset, bits, type }) => ({ name, offset, bits, type: plain(type) }));
  return { kind, name, size, members };
}

export function member(record, name) {
  return record.members.find((each) => each.name === name);
}

export function imageIn(folder, name, program, warnings) {
  return openElfImage(sourceIn(folder, name), program, collecting(warnings));
}
