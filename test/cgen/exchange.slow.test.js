// One copy of the generated code, compiled for several ABIs, against the command.
import { describe, expect, it } from 'vitest';
import { lifelikeBytes, runs, seededRandom } from '../helpers/arbitrary.js';
import { fromText, hexOf, toText } from '../helpers/convert.js';
import { BASE, layOut, webBlocks, webSchema } from '../helpers/graphs.js';
import { isMissing, outputOf, packOf, packOfMemory, schemaFor, TOOLCHAINS, useDriver } from './harness.js';
import { FLOATS, packOfText, SHAPES, VALUES, WEB } from './types.js';

const WIDE = { name: 'wide', source: 'struct wide { long double x[16]; };' };
const TEXTS = {
  name: 'texts',
  source: '#include <stdint.h>\nstruct texts { uint8_t a[64]; uint16_t b[64]; uint32_t c[4096]; int64_t t[8]; };',
  hints: ['texts.a string', 'texts.b string', 'texts.c string', 'texts.t time'],
};
const QUALIFIED = {
  name: 'qualified',
  type: 'qualified_t',
  source: `typedef float vec2[2];
    typedef struct { volatile unsigned flag : 2; const int id; } part_t, *part_p;
    typedef struct { vec2 v; part_p p; const char *const names[2]; volatile char c[4]; int (*row)[2]; } qualified_t;`,
  text: `[qualified_t]\nv = [1, 2]\np = @p\nnames = ["a", null]\nc = "b"\nrow = [3, 4]\n[part_t @p]\nflag = 3\nid = 5`,
};

describe.each(TOOLCHAINS)('$name', (toolchain) => {
  describe.skipIf(isMissing(toolchain))('generated code', () => {
    const run = useDriver(toolchain, [VALUES, SHAPES, WEB, FLOATS, WIDE, TEXTS, QUALIFIED]);
    const convertAll = (type, inputs, from, to, more) =>
      run(inputs.map((input) => ({ type, input, from, to, ...more }))).map(outputOf);

    /** C must keep each pack through memory, through its own text, and through the command's. */
    function expectKept(type, packs) {
      const schema = schemaFor(type, toolchain);
      const ownTexts = convertAll(type, packs, 'pack', 'text');
      const routes = {
        pack: convertAll(type, packs, 'pack', 'pack', { chunk: 7 }),
        memory: convertAll(type, packs, 'pack', 'memory').map((memory) => packOfMemory(memory, schema)),
        ownText: convertAll(type, ownTexts, 'text', 'pack', { chunk: 3 }),
        textFromC: ownTexts.map((text) => fromText(text)),
        textToC: convertAll(
          type,
          packs.map((pack) => toText(pack)),
          'text',
          'pack',
        ),
      };
      for (const [route, results] of Object.entries(routes))
        expect(results.map(hexOf), route).toEqual(packs.map(hexOf));
      return ownTexts;
    }

    it('keeps every kind of value, and writes it as the command does', () => {
      const pack = packOfText(VALUES);
      const [text] = expectKept(VALUES, [pack]);
      expect(`${text}`).toBe(toText(pack));
      expect(`${text}`).toContain(VALUES.text);
    });

    it('keeps every shape of graph', () => {
      expectKept(SHAPES, [packOfText(SHAPES)]);
    });

    it('sees through typedefs and qualifiers', () => {
      expectKept(QUALIFIED, [packOfText(QUALIFIED)]);
    });

    it("reads the dump of an image, in the target's own widths", () => {
      const pack = packOfText(SHAPES);
      const [memory] = convertAll(SHAPES, [pack], 'pack', 'memory');
      const dump = toText(memory.subarray(4), schemaFor(SHAPES, toolchain), {
        base: BASE,
        root: BASE + memory.readUInt32LE(0),
      });
      expect(hexOf(convertAll(SHAPES, [dump], 'text', 'pack')[0])).toBe(hexOf(pack));
    });

    it('keeps random graphs with sharing, cycles and pointers into objects', () => {
      const random = seededRandom(runs(40).seed);
      const images = Array.from({ length: runs(40).numRuns }, () => layOut(webBlocks(random, 1 + random(12)), random));
      expectKept(
        WEB,
        images.map((image) => packOf(image, webSchema(), { base: BASE })),
      );
    });

    it.each([FLOATS, TEXTS])('writes random $name as the command does, and reads them back', (type) => {
      const random = seededRandom(2);
      const schema = schemaFor(type, toolchain);
      const { size } = schema.schema.roots[0];
      const records = Array.from({ length: 30 }, (_, i) =>
        i % 2 ? lifelikeBytes(size, random) : Buffer.alloc(size).map(() => random(256)),
      );
      const packs = records.map((record) => packOf(record, schema));
      expect(convertAll(type, records, 'memory', 'pack').map(hexOf)).toEqual(packs.map(hexOf));
      expect(expectKept(type, packs).map(String)).toEqual(packs.map((pack) => toText(pack)));
    });

    it('rounds decimal text to the floats of the target, as the command does', () => {
      const random = seededRandom(3);
      const digits = () => Array.from({ length: 1 + random(45) }, () => random(10)).join('');
      const list = (length, most) =>
        Array.from({ length }, () => `${'-+'[random(2)]}${1 + random(9)}.${digits()}e${random(2 * most) - most - 6}`);
      const ties = ['16777217', '16777219', '0x1.000001p0', '0x1.0000010000001p0', '7.1e-46', '3.4028235677973366e38'];
      for (const [type, lines] of [
        [
          FLOATS,
          () =>
            `f = [${[...ties, ...list(58, 38)]}]\nd = [9007199254740993, 2.4703282292062328e-324, ${list(62, 308)}]`,
        ],
        [WIDE, () => `x = [${list(16, 280)}]`],
      ]) {
        const texts = Array.from({ length: 10 }, () => `[${type.name}]\n${lines()}\n`);
        const schema = schemaFor(type, toolchain);
        const packs = texts.map((text) => packOf(fromText(text, schema, { warnings: [] }), schema));
        expect(convertAll(type, texts, 'text', 'pack').map(hexOf)).toEqual(packs.map(hexOf));
        expect(expectKept(type, packs).map(String)).toEqual(packs.map((pack) => toText(pack)));
      }
    });

    it('refuses a value that is too wide for the type here', () => {
      const isNarrow = /i386|powerpc/.test(toolchain.target);
      const isQuad = toolchain.target === 'aarch64-linux';
      const edits = [
        ['big = -2147483648', 'big = -2147483649', isNarrow],
        ['size = 7', 'size = 4294967296', isNarrow],
        ['color = BLUE', 'color = 128', toolchain.shortEnums],
        ['color = BLUE', 'color = 2147483648', true],
        ['rights = 64', 'rights = -1', true],
        ['mode = CAN_RUN', 'mode = 32', true],
        ['alive = true', 'alive = 2', true],
        [/precise = .*/, 'precise = 0.1', !isQuad],
      ];
      const results = run(
        edits.map(([old, line]) => ({
          type: VALUES,
          input: packOfText(VALUES, VALUES.text.replace(old, line)),
          from: 'pack',
          to: 'pack',
        })),
      );
      expect(results.map(({ status }) => status)).toEqual(edits.map(([, , isWide]) => (isWide ? 'RANGE' : 'OK')));
      expect(results[5].message).toBe('values.wire.bits.mode: the value does not fit the type here');
    });
  });
});
