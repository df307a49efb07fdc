// diff and merge skip what is equal. With that switched off, they must give the very same results.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diffHeld } from '../../src/compare/diff/diff.js';
import { Conflicts } from '../../src/compare/merge/conflicts.js';
import { mergeHeld } from '../../src/compare/merge/merge.js';
import { RecordList } from '../../src/document/record-list.js';
import { readHeld } from '../../src/document/read.js';
import { runs, seededRandom } from '../helpers/arbitrary.js';
import { fromText, schemaOf, toText } from '../helpers/convert.js';
import { toRead } from './helpers.js';

const SOURCE = `struct fixed { uint16_t id; char name[3]; uint8_t v, sum; };
  struct sized { uint16_t id; uint8_t n, spare, d[]; };
  struct head { uint8_t count; };`;
const fixed = ([id, a, b, c]) => [id & 255, id >> 8, a && 97, b, c, b, 0, c];
const sized = ([id, a, b, c]) => [id & 255, id >> 8, a, 0, ...Array(a).fill(b + c)];
const formOf = (type, encode, ...hints) => ({ schema: schemaOf(SOURCE, { type, hints }), encode });
const FORMS = [
  formOf('fixed', fixed),
  formOf('fixed', fixed, 'fixed.id key'),
  formOf('fixed', fixed, 'fixed.name key', 'fixed.sum checksum=sum(id..v)'),
  formOf('sized', sized, 'sized.d count=n'),
  formOf('fixed', (row) => (row[1] === 2 ? Array(8).fill(0xff) : fixed(row)), 'fixed erased=0xff'),
  formOf('sized', (row) => [...sized(row), row[3], 0, 0].slice(0, row[1] ? 8 : 4), 'sized.d count=n', 'sized align=4'),
  formOf('(head, sized)[]', (row) => [row[3], ...sized(row)], 'sized.d count=n'),
  { ...formOf('fixed', fixed, 'fixed.id key'), isPack: true },
  { ...formOf('head, fixed[head.count]', fixed), isCounted: true },
];

/** Three versions of a table, whose records may be all different or mostly alike, and a side to prefer. */
function versionsOf({ schema, encode, isPack, isCounted }, seed) {
  const random = seededRandom(seed);
  const kinds = [Infinity, Infinity, 40, 2][random(4)];
  const row = (id) => [id % kinds, random(3), random(2), random(2)];
  const base = Array.from({ length: random(8) ? random(60) + 1 : 700 }, (_, id) => row(id));
  const edited = () => {
    const rows = base.map((each) => [...each]);
    const isInPlace = random(2);
    for (let edits = random(5); edits > 0 && rows.length > 0; edits--) {
      const [at, kind] = [random(4) ? random(rows.length) : rows.length - 1, isInPlace ? 0 : random(4)];
      if (kind === 0) rows[at][random(4)] = random(3);
      else if (kind === 1) rows.splice(at + random(2), 0, row(1000 + random(9)));
      else rows.splice(random(rows.length), 0, ...rows.splice(at, 1 + random(3)).slice(0, kind === 2 ? 0 : 3));
    }
    return rows;
  };
  const files = [base, edited(), edited()].map((rows) => {
    const raw = Buffer.from([...(isCounted ? [Math.min(255, rows.length)] : []), ...rows.flatMap(encode)]);
    return toRead(isPack ? fromText(toText(raw, schema), undefined, { kind: 'pack', warnings: [] }) : raw, schema);
  });
  return { files, prefer: [undefined, 'ours', 'theirs'][random(3)] };
}

/** On the plain route the files share their schema, but no bytes. */
function read(files, isPlain) {
  const heldFiles = [];
  for (const file of files)
    heldFiles.push(
      readHeld(file, isPlain ? heldFiles.map((each) => ({ ...each, list: new RecordList(0) })) : heldFiles),
    );
  return heldFiles;
}

function outcome({ files, prefer }, isPlain) {
  const heldFiles = read(files, isPlain);
  const sections = [];
  const summary = diffHeld(heldFiles[0], heldFiles[1], (section) => sections.push(section), isPlain);
  const [base, ours, theirs] = files.map((file, index) => ({
    ...file,
    held: heldFiles[index],
    faults: new Set(['checksum']),
  }));
  const { pieces, ...merge } = mergeHeld({ base, ours, theirs }, new Conflicts(prefer), isPlain);
  return { sections, summary, merge, bytes: pieces && Buffer.concat(pieces).toString('hex') };
}

describe('skipping equal records', () => {
  it('changes no diff and no merge', () => {
    let merged = 0;
    const property = fc.property(fc.nat(FORMS.length - 1), fc.nat(), (form, seed) => {
      const versions = versionsOf(FORMS[form], seed);
      const quick = outcome(versions, false);
      expect(quick).toEqual(outcome(versions, true));
      if (quick.bytes !== undefined) merged++;
    });
    fc.assert(property, runs(150));
    expect(merged).toBeGreaterThan(50);
  });

  it('leaves a merge with one side unchanged giving the other, byte for byte', () => {
    const property = fc.property(fc.nat(FORMS.length - 1), fc.nat(), (form, seed) => {
      const [base, edited] = versionsOf(FORMS[form], seed).files;
      // A count that disagrees with its records is a conflict, and is not what is tested here.
      fc.pre(!FORMS[form].isCounted);
      const wanted = Buffer.from(edited.file.read(0, Infinity)).toString('hex');
      expect(outcome({ files: [base, edited, base] }, false).bytes).toBe(wanted);
      expect(outcome({ files: [base, base, edited] }, false).bytes).toBe(wanted);
    });
    fc.assert(property, runs(80));
  });

  it('stores a second version only where it differs, even after a removal and an insertion', () => {
    const rows = Array.from({ length: 5000 }, (_, id) => [id, 0, 0, 0]);
    const edited = rows.toSpliced(4000, 0, ...Array(50).fill([9999, 0, 0, 0])).toSpliced(1000, 300);
    const [a, b] = read([rows, edited].map((each) => toRead(Buffer.from(each.flatMap(fixed)), FORMS[0].schema)));
    expect(edited.filter((_, number) => b.list.twinIn(a.list, number) < 0).length).toBeLessThan(150);
  });
});
