/** The containers that images come in. To add one, write its file and give it a row. */
import { StructdumpError } from '../../../support/errors.js';
import type { LeadingText } from '../../../support/leading-text.js';
import type { ImageFormat } from '../../record-sink.js';
import type { Container } from './container.js';
import { FLAT } from './flat.js';
import { INTEL_HEX } from './intel-hex.js';
import { S_RECORD } from './srecord.js';
import { TI_TXT } from './ti-txt.js';
import { UF2 } from './uf2.js';

/** Those that store addresses, and so can be told from their first bytes. */
export const CONTAINERS: readonly Container[] = [INTEL_HEX, S_RECORD, UF2, TI_TXT];

export function recogniseContainer(start: Uint8Array, text: LeadingText): Container | undefined {
  return CONTAINERS.find((container) => container.recognises(start, text));
}

/** By the name in a `%format` line. */
export function containerNamed(name: string): Container {
  const found = [FLAT, ...CONTAINERS].find((container) => container.name === name);
  if (found !== undefined) return found;
  throw new StructdumpError('preamble', `${name} is not a format of image that can be written`, {
    help: 'upgrade structdump, or write a pack with --kind pack',
  });
}

const VERSION_1 = {
  names: ['flat', 'ihex', 'srec', 'core', 'elf'],
  settings: ['record', 'eol', 'bases', 'start', 'csip', 'header', 'count', 'address', 'entry'],
};

/** Whether a reader of version 1 of the text format would write the right bytes to the right addresses. */
export function isInVersion1({ name, settings }: ImageFormat): boolean {
  return VERSION_1.names.includes(name) && [...settings.keys()].every((each) => VERSION_1.settings.includes(each));
}
