import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import * as inNode from '../../dist/index.js';
import { ROOT } from '../helpers/cli.js';
import { lacks, runTool, scratch } from '../helpers/tools.js';

const POLICY = "default-src 'none'; script-src 'self'; require-trusted-types-for 'script'";

const PAGES = {
  '/': '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/page.js"></script>',
  '/page.js': `import * as library from '/browser.js';
    globalThis.breaches = [];
    addEventListener('securitypolicyviolation', (event) => event.effectiveDirective === 'img-src' || breaches.push(event.blockedURI));
    globalThis.library = library;`,
};

const sample = (name) => readFileSync(`${ROOT}samples/${name}`);

describe.skipIf(lacks('chromium'))('the library in Chromium, under a strict policy', () => {
  let server, browser, page;

  beforeAll(async () => {
    const files = { ...PAGES, '/browser.js': readFileSync(`${ROOT}dist/browser.js`) };
    server = createServer(({ url }, response) => {
      const type = url.endsWith('.js') ? 'text/javascript' : 'text/html';
      response.writeHead(url in files ? 200 : 404, { 'content-type': type, 'content-security-policy': POLICY });
      response.end(files[url]);
    });
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    browser = await chromium.launch({ executablePath: `${runTool('which', ['chromium'])}`.trim() });
    page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
  });

  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  /** Runs `use(library, given)` in the page and in Node, which must agree. Nothing else of the test is in reach. */
  async function inBoth(use, given = {}) {
    const plain = (value) => (Buffer.isBuffer(value) ? new Uint8Array(value) : value);
    const inputs = Object.fromEntries(Object.entries(given).map(([name, value]) => [name, plain(value)]));
    await page.evaluate((each) => void (globalThis.inputs = each), inputs);
    const result = await page.evaluate(`(${use})(library, inputs)`);
    expect(result).toEqual(await use(inNode, inputs));
    expect(await page.evaluate('[breaches, typeof Buffer, typeof process]')).toEqual([[], 'undefined', 'undefined']);
    return result;
  }

  it('reads and writes a struct, with includes from a map', async () => {
    const [record, bytes] = await inBoth(({ decode, encode, loadSchema }) => {
      const includes = { 'sdk/types.h': '#include "size.h"\n#include <stdint.h>', 'sdk/size.h': '#define SIZE 4' };
      const source = '#include <sdk/types.h>\nstruct cfg { char name[SIZE]; uint16_t port; float gain; };';
      const schema = loadSchema({ source, includes, target: 'avr' });
      const bytes = encode([{ name: 'é', port: 258, gain: 1.5 }], { schema });
      return [decode(bytes, { schema })[0], [...bytes]];
    });
    expect(record).toEqual({ name: 'é', port: 258, gain: 1.5 });
    expect(bytes).toEqual([0xc3, 0xa9, 0, 0, 2, 1, 0, 0, 0xc0, 0x3f]);
  });

  it.each(['text', 'json', 'csv', 'dot'])('writes a sample as %s', async (format) => {
    const use = ({ loadSchema, toText }, { source, binary, format }) =>
      toText(binary, { schema: loadSchema({ source, target: 'x86_64-linux' }), format });
    expect(
      await inBoth(use, { source: sample('person/person.h'), binary: sample('person/person.bin'), format }),
    ).toContain('Ada');
  });

  it('takes a pack through text and back, as web streams', async () => {
    const use = async ({ decodeStream, fromTextStream, toTextStream }, { pack }) => {
      const stream = new Blob([pack]).stream().pipeThrough(toTextStream()).pipeThrough(fromTextStream());
      const [first, second] = stream.tee();
      const { value } = await decodeStream(first).next();
      return [value.title, new Uint8Array(await new Response(second).arrayBuffer())];
    };
    const pack = sample('inventory/inventory.pack');
    expect(await inBoth(use, { pack })).toEqual(['Bench stock', new Uint8Array(pack)]);
  });

  it.skipIf(lacks('gcc'))('takes compressed debug information as the schema', async () => {
    const cwd = scratch({
      'a.c': `struct s { short v, ${Array.from({ length: 50 }, (_, i) => `m${i}`)}; } s = { -5 };`,
    });
    runTool('gcc', ['-g', '-gz', '-c', 'a.c'], { cwd });
    const use = ({ decode, loadSchema }, { source }) =>
      decode(source, { schema: loadSchema({ source }), root: 's' })[0].v;
    expect(await inBoth(use, { source: readFileSync(`${cwd}/a.o`) })).toBe(-5);
  });

  it('edits, compares, merges and checks, in Intel HEX, under hints and in C++', async () => {
    const use = ({ check, diff, fromText, loadSchema, merge, set, toText }) => {
      const source = `namespace app { struct Cfg {
        short temp;             // structdump: scale=0.1
        char name[6];
        unsigned long crc = 0;  // structdump: checksum=crc32(..)
      }; }`;
      const options = { schema: loadSchema({ source, target: 'avr', type: 'app::Cfg' }) };
      const base = fromText('temp,name\n21.5,a\n', {
        ...options,
        format: 'csv',
        missing: 'zero',
        fixChecksums: true,
        as: 'ihex',
        onWarning() {},
      });
      const { binary } = merge(base, set(base, ['temp=3.0'], options), set(base, ['name="é"'], options), options);
      const views = ['hex', 'html', 'json'].map((format) => toText(binary, { ...options, format }));
      const isSame = diff(fromText(toText(binary, options)), binary, options).same;
      return [diff(base, binary, options).changes.map(({ after }) => after), check(binary, options), isSame, views];
    };
    const [changed, problems, isSame] = await inBoth(use);
    expect([changed.slice(0, 2), problems, isSame]).toEqual([['3.0', '"é"'], [], true]);
  });

  it('says what a browser lacks', async () => {
    const errors = await page.evaluate(() =>
      [{ file: 'a.h', target: 'avr' }, { source: 'struct s { int a; };' }].map((options) => {
        try {
          return globalThis.library.loadSchema(options);
        } catch ({ code, help }) {
          return `${code}: ${help}`;
        }
      }),
    );
    expect(errors).toEqual([expect.stringMatching(/^io: .*`source`/), expect.stringMatching(/^unknown-target: .*avr/)]);
  });
});
