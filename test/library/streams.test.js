import { createReadStream, createWriteStream, readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { describe, expect, it } from 'vitest';
import { decode, decodeStream, fromTextStream, loadSchema, toText, toTextStream } from '../../src/index.js';
import { ROOT } from '../helpers/cli.js';
import { scratch, thrownBy } from '../helpers/tools.js';

const schema = loadSchema({ source: 'struct s { unsigned char a, b, c; };' });
const binary = Buffer.from(Array.from({ length: 150_000 }, (_, index) => index % 251));
const inPieces = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );

async function all(records, into = []) {
  for await (const record of records) into.push(record);
  return into;
}

describe('decodeStream', () => {
  const start = binary.subarray(0, 3000);

  it.each([
    ['bytes', () => start],
    ['an array', () => inPieces(start, 7)],
    ["Node's stream", () => Readable.from(inPieces(start, 100))],
    ['a web stream', () => new Blob([start]).stream()],
  ])('gives the records of %s', async (_, input) => {
    const records = await all(decodeStream(input(), { schema }));
    expect([records.length, records[1], records[999]]).toEqual([
      1000,
      { a: 3, b: 4, c: 5 },
      { a: 236, b: 237, c: 238 },
    ]);
  });

  it('gives the graphs of a pack', async () => {
    const file = `${ROOT}samples/inventory/inventory.pack`;
    expect(await all(decodeStream(createReadStream(file, { highWaterMark: 9 })))).toEqual(decode(readFileSync(file)));
  });

  it('reads no further than it is asked to, and then cancels its input', async () => {
    const seen = { pulls: 0, isCancelled: false };
    const endless = new ReadableStream({
      pull: (controller) => void (seen.pulls++, controller.enqueue(start)),
      cancel: () => void (seen.isCancelled = true),
    });
    for await (const record of decodeStream(endless, { schema })) if (record.a === 3) break;
    expect([seen.pulls < 4, seen.isCancelled, endless.locked]).toEqual([true, true, false]);
  });

  it('gives the whole records of a cut input, and then fails', async () => {
    const records = [];
    await expect(all(decodeStream(binary.subarray(0, 7), { schema }), records)).rejects.toMatchObject({
      code: 'file-size',
    });
    expect(records).toHaveLength(2);
  });

  it('refuses what is not bytes', async () => {
    expect(thrownBy(() => decodeStream('a.bin', { schema })).code).toBe('usage');
    await expect(all(decodeStream(['text'], { schema }))).rejects.toMatchObject({ code: 'usage' });
  });
});

describe('toTextStream and fromTextStream', () => {
  it("fit Node's pipeline", async () => {
    const folder = scratch({ 'a.bin': binary });
    await pipeline(createReadStream(`${folder}/a.bin`), toTextStream({ schema }), createWriteStream(`${folder}/a.txt`));
    expect(readFileSync(`${folder}/a.txt`, 'utf8') === toText(binary, { schema })).toBe(true);
    await pipeline(createReadStream(`${folder}/a.txt`, 'utf8'), fromTextStream(), createWriteStream(`${folder}/b.bin`));
    expect(readFileSync(`${folder}/b.bin`).equals(binary)).toBe(true);
  });

  it('fit pipeThrough', async () => {
    const stream = new Blob([binary]).stream().pipeThrough(toTextStream({ schema })).pipeThrough(fromTextStream());
    expect(Buffer.from(await new Response(stream).arrayBuffer()).equals(binary)).toBe(true);
  });

  it('pass an error on, and refuse a wrong option at once', async () => {
    const run = pipeline(
      Readable.from(['[s]\na = 300\n']),
      fromTextStream({ schema }),
      createWriteStream(`${scratch()}/a`),
    );
    await expect(run).rejects.toMatchObject({ code: 'value-range', place: { line: 2 } });
    expect(thrownBy(() => toTextStream({ fromat: 'json' })).code).toBe('usage');
  });
});
