/** Edits a raw file of any size, as a stream. */
import { hasFramedChecksums } from '../../binary/framing/find-checksums.js';
import { Framer } from '../../binary/framing/framer.js';
import { type ByteSink, ByteBuffer, PIECE_SIZE } from '../../support/byte-buffer.js';
import type { ByteSource } from '../../support/byte-source.js';
import type { Edit } from '../edit.js';
import type { Editor } from '../editor.js';
import type { Picker } from './picker.js';
import { type RawFile, refreshChecksums, rewrite } from './rewrite.js';

/** Whether the record has one size whatever its values, and nothing else in the file depends on them. */
function standsAlone({ position }: Framer, { item }: Edit): boolean {
  return position.steps.every(({ rules, until }) =>
    rules.every((rule) => rule.type !== item.type || (rule.isUniform && !rule.latest && rules.length === 1 && !until)),
  );
}

function copyWith(file: ByteSource, patches: readonly (readonly [number, Uint8Array])[], output: ByteSink): void {
  const room = new Uint8Array(Math.min(file.size, PIECE_SIZE));
  let at = 0;
  for (const [offset, bytes] of [...patches.toSorted(([a], [b]) => a - b), [file.size, new Uint8Array(0)] as const]) {
    for (; at < offset; at += PIECE_SIZE) output(file.read(at, Math.min(PIECE_SIZE, offset - at), room));
    output(bytes);
    at = offset + bytes.length;
  }
}

export function rawEditor(raw: RawFile, picker: Picker): Editor {
  const framer = new Framer(raw.schema);
  return {
    records: picker.finish(),
    isText: false,
    finish(editing) {
      const edits = [...editing.edits.values()];
      for (const edit of edits) editing.recomputeChecksums(edit);
      if (hasFramedChecksums(raw.schema)) {
        const whole = new ByteBuffer(raw.file.size);
        const starts = rewrite(raw, edits, (bytes) => void whole.append(bytes));
        refreshChecksums(raw, whole.contents(), starts, editing);
        return (output) => output(whole.contents());
      }
      if (edits.every((edit) => standsAlone(framer, edit))) {
        const patches = edits.map(({ item }) => [picker.offsets.get(item) as number, item.bytes] as const);
        return (output) => copyWith(raw.file, patches, output);
      }
      // A dry run, so that a fault is found before anything is written.
      rewrite(raw, edits, () => undefined);
      return (output) => void rewrite(raw, edits, output);
    },
  };
}
