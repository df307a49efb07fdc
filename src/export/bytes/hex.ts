/** `--format hex`, whole or `--at` one place. */
import type { ByteSink } from '../../support/byte-buffer.js';
import { StructdumpError } from '../../support/errors.js';
import { hex } from '../../support/words.js';
import { TextOutput } from '../../text/write/text-output.js';
import { type Answer, LookUp } from '../select/look-up.js';
import type { MemberPath } from '../select/member-path.js';
import type { View } from '../view.js';
import { type Block, blockView, objectBlock, sectionBlock } from './blocks.js';
import { HexWriter, type Paint } from './hex-writer.js';

export function hexView(output: ByteSink, paint?: Paint): View {
  const out = new TextOutput(output);
  const writer = new HexWriter(out, paint);
  return {
    ...blockView((block) => writer.write(block)),
    wrongChecksum: (wrong, offset) => writer.writeWrongChecksum(wrong, offset),
    flush: () => out.flush(),
    end: () => out.flush(),
  };
}

export function hexViewOfByte(address: bigint, output: ByteSink, paint?: Paint): View {
  const out = new TextOutput(output);
  const writer = new HexWriter(out, paint);
  return {
    ...blockView((block) => {
      const byte = address - block.address;
      if (byte >= 0 && byte < block.bytes.length) writer.writeByte(block, Number(byte));
    }),
    flush: () => out.flush(),
    end() {
      if (writer.last !== undefined) return out.flush();
      throw new StructdumpError('bad-address', `nothing that was read holds the byte at ${hex(address)}`, {
        help: '--at takes an offset in a file of records, and an address in an image; --format hex alone lists them',
      });
    },
  };
}

/** A member behind a pointer is shown under the path of that pointer. */
function blockOf({ section, route, found }: Answer): Block {
  if (found.instance === section) return sectionBlock(section, [route.steps]);
  const prefix = route.pointerPath;
  return objectBlock(`${sectionBlock(section, []).title} ${prefix}`, found.instance, prefix, [route.steps]);
}

export function hexViewOfPath(path: MemberPath, inAnySection: boolean, output: ByteSink, paint?: Paint): View {
  const out = new TextOutput(output);
  const writer = new HexWriter(out, paint);
  return new LookUp([path], inAnySection, {
    answers: ([answer]) => answer && writer.write(blockOf(answer)),
    flush: () => out.flush(),
    end: () => out.flush(),
  });
}
