import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { cliOk, ROOT } from '../helpers/cli.js';
import { runTool, scratch } from '../helpers/tools.js';

const PROGRAM = `import { createToText, decode, encode, layout, loadSchema, StructdumpError, toText } from 'structdump';
  import { check, decodeStream, diff, fromText, merge, set } from 'structdump';
  import type { Converter, DecodeOptions, EncodeOptions, ErrorCode, FromTextOptions, Layout, Place } from 'structdump';
  import type { Schema, SchemaOptions, ToTextOptions, Warning } from 'structdump';
  import type { Change, Conflict, DiffResult, MergeOptions, MergeResult } from 'structdump';
  import type { Person } from './person.mjs';
  const bytes = new Uint8Array();
  const schema: Schema = loadSchema({ file: 'a.h', onWarning: (warning: Warning) => warning.place?.line });
  const people: Person[] = decode<Person>(bytes, { schema, base: 0n });
  const text: string = toText(encode(people, { schema, kind: 'pack' }), { format: 'csv' });
  const offset: number = layout(schema)[0].members[0].offset;
  const converter: Converter = createToText((bytes) => bytes.length);
  const codeOf = (error: unknown): ErrorCode | false => error instanceof StructdumpError && error.code;
  for await (const { height } of decodeStream<Person>([bytes], { schema })) height.toFixed();
  const changes: readonly Change[] = diff(text, set(bytes, ['height=1'], { schema })).changes;
  const merged: Uint8Array | undefined = merge(bytes, bytes, fromText(text, { as: 'ihex' }), { prefer: 'ours' }).binary;
  const problems: Warning[] = check(bytes);
  // @ts-expect-error
  toText(bytes, { format: 'xml' });
  // @ts-expect-error
  encode(people, {});
  // @ts-expect-error
  people[0].hieght;`;

const IN_BROWSER = `import { decodeStream, fromTextStream, toTextStream } from 'structdump/browser';
  const bytes = new Blob([]).stream().pipeThrough(toTextStream()).pipeThrough(fromTextStream());
  for await (const record of decodeStream(bytes)) record.name;`;

const IN_NODE = `import { createReadStream, createWriteStream } from 'node:fs';
  import { Duplex } from 'node:stream';
  import { pipeline } from 'node:stream/promises';
  import { decodeStream, toTextStream } from 'structdump';
  await pipeline(createReadStream('a'), Duplex.fromWeb(toTextStream()), createWriteStream('b'));
  for await (const record of decodeStream(createReadStream('a'))) record.name;`;

describe('the declarations', () => {
  it.each([
    ['neither DOM nor Node types', PROGRAM, { lib: ['es2022'], types: [] }],
    ['DOM types', IN_BROWSER, { lib: ['es2022', 'dom'], types: [], skipLibCheck: true }],
    ['Node types', IN_NODE, { lib: ['es2022'], types: ['node'], skipLibCheck: true }],
  ])('are one file, and serve a program with %s', (_, program, options) => {
    const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', target: 'es2022', ...options };
    const cwd = scratch({
      'user.mts': program,
      'person.mts': cliOk(['layout', `${ROOT}samples/person/person.h`, '--typescript']).text,
      'tsconfig.json': JSON.stringify({ compilerOptions, files: ['user.mts'] }),
    });
    for (const file of ['package.json', 'dist/index.d.ts'])
      cpSync(ROOT + file, `${cwd}/node_modules/structdump/${file}`);
    symlinkSync(`${ROOT}node_modules/@types`, `${cwd}/node_modules/@types`);
    const listed = `${runTool(process.execPath, [`${ROOT}node_modules/typescript/bin/tsc`, '--listFiles'], { cwd })}`;
    expect(listed.match(/(?<=node_modules\/structdump\/).*/g)).toEqual(['dist/index.d.ts']);
  });
});

it('has a notice for each package that it bundles, and depends on none', () => {
  const notices = readFileSync(`${ROOT}dist/THIRD-PARTY-NOTICES.txt`, 'utf8');
  for (const name of ['yargs', 'yargs-parser', 'chalk', 'csv-parse', 'buffer', 'fflate', 'peggy'])
    expect(notices).toMatch(new RegExp(`^${name} \\d[^]*?Copyright`, 'm'));
  expect(JSON.parse(readFileSync(`${ROOT}package.json`)).dependencies).toBeUndefined();
});
