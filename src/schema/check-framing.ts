/** Refuses hints that need a type to be a record of the file, where it is not one. */
import { StructdumpError } from '../support/errors.js';
import { type Expression, operandsOf } from './expression.js';
import type { PlacedWord } from './hints/apply.js';
import { badHint } from './hints/hint.js';
import { namedMembers } from './members.js';
import type { Schema } from './schema.js';
import type { Mutable } from './type-copier.js';
import type { RecordType } from './types.js';

/** The other types of the sequence that its hints read, each with the hint that does. */
function typesRead(record: RecordType): [type: RecordType, hint: string][] {
  const readBy = (hint: string, expression: Expression | undefined): [RecordType, string][] =>
    (expression ? operandsOf(expression) : []).flatMap(({ latest }) => (latest ? [[latest, hint]] : []));
  const ofMembers = [...namedMembers(record)].flatMap(([name, { member }]) => {
    const { count, checksum } = member.hints ?? {};
    const ends = [checksum?.from.type, checksum?.to.type].flatMap((type) => type ?? []);
    const ofChecksum = ends.map((type): [RecordType, string] => [type, `${record.name}.${name} checksum=`]);
    return [...readBy(`${record.name}.${name} count=`, count), ...ofChecksum];
  });
  const { size, when } = record.hints ?? {};
  return [...readBy(`${record.name} size=`, size), ...readBy(`${record.name} when=`, when), ...ofMembers];
}

/** A header's comment may frame a type that this file only holds inside another. That comment is then left unused. */
function unframe(record: Mutable<RecordType>, words: readonly PlacedWord[]): void {
  const given = words.find(({ word, origin }) => origin === 'user' && word !== 'show' && word !== 'plain');
  if (given !== undefined) {
    throw new StructdumpError(
      'bad-hint',
      `${given.word}= is for the records of a file, but ${record.name} lies inside one`,
      {
        place: given.place,
        help: `name it in the sequence, as in --type 'header, ${record.name}[16]'`,
      },
    );
  }
  const show = record.hints?.show;
  record.hints = show === undefined ? undefined : { show };
  record.writtenHints = undefined;
}

export function checkFraming({ roots, records }: Schema, wordsOf: (record: RecordType) => readonly PlacedWord[]): void {
  for (const record of records) {
    const isRoot = roots.includes(record);
    if (!isRoot && record.hints !== undefined) unframe(record, record.like ? [] : wordsOf(record));
    if (record.hints === undefined && record.members.every(({ hints, name }) => hints === undefined && name)) continue;
    for (const [type, hint] of typesRead(record)) {
      const stranger = isRoot ? type : record;
      if (roots.includes(stranger)) continue;
      throw badHint(
        `${hint} reads another record, but ${stranger.name} is not a type of the sequence`,
        `name both in --type, as in '${type.name}, ${record.name}'`,
      );
    }
  }
}
