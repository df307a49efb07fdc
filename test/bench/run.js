/** The benchmark: `npm run bench`, or `npm run bench -- speed startup` for some of its parts. Needs a C compiler. */
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { benchElf } from './elf.js';
import { benchGenerated } from './generated.js';
import { alternate, inMebibytes, inSeconds, row, shell, times } from './measure.js';
import { benchBaseline, benchEdits, benchLogs, benchMigrations, benchTuned } from './records.js';

const ROUNDS = Number(process.env.ROUNDS ?? 7);
const FEW_ROUNDS = Math.min(ROUNDS, 3);
const cwd = mkdtempSync(join(tmpdir(), 'structdump-bench-'));
const SAMPLE = '--schema sample.h';

/** Makes NAME.txt of NAME.bin, and checks that it returns the same bytes. */
function dump(name, options) {
  shell(`$SD to-text ${name}.bin ${options} > ${name}.txt && $SD from-text ${name}.txt | cmp - ${name}.bin`, cwd);
}

function prepare() {
  shell('cp "$HERE"/*.h . && cc -O2 "$HERE/baseline.c" -o baseline && cc -O2 "$HERE/shapes.c" -o shapes', cwd);
  shell('./baseline make 1000000 > sample.bin && ./baseline to-text < sample.bin > baseline.txt', cwd);
  dump('sample', SAMPLE);
}

function startup() {
  shell('./baseline make 1 > one.bin', cwd);
  dump('one', SAMPLE);
  const commands = ['"$NODE" -e 0', `$SD to-text one.bin ${SAMPLE}`, '$SD from-text one.txt'];
  const [bare, ...ours] = alternate(commands, cwd, 6 * ROUNDS - 1);
  row('One record', 'node -e 0', 'ours', 'time');
  ['to-text', 'from-text'].forEach((name, i) =>
    row(name, inSeconds(bare), inSeconds(ours[i]), times(ours[i].seconds / bare.seconds)),
  );
}

function scale() {
  row('Scale', '1,000,000', '10,000,000', 'time', 'peak');
  shell(`./baseline make 10000000 > ten.bin && $SD to-text ten.bin ${SAMPLE} > ten.txt`, cwd);
  const slowly =
    '| "$NODE" -e "process.stdin.on(\'data\', function () { this.pause(); setTimeout(() => this.resume(), 1); })"';
  const commands = {
    'to-text': `$PEAK to-text FILE.bin ${SAMPLE}`,
    'from-text': '$PEAK from-text FILE.txt',
    'to-text into a slow pipe': `$PEAK to-text FILE.bin ${SAMPLE} ${slowly}`,
    'from-text, from and into pipes': `cat FILE.txt | $PEAK from-text ${slowly}`,
  };
  for (const [name, command] of Object.entries(commands)) {
    const [one, ten] = alternate(
      ['sample', 'ten'].map((file) => command.replace('FILE', file)),
      cwd,
      1,
    );
    row(name, inSeconds(one), inSeconds(ten), times(ten.seconds / one.seconds), inMebibytes(ten));
  }
  shell('rm ten.*', cwd);
}

function shapes() {
  shell('./shapes login 500000 > login.bin && ./shapes registers 1000000 > registers.bin', cwd);
  shell('./shapes capture 1 > capture.bin && $SD from-text sample.txt --kind pack > pack.bin', cwd);
  const cases = [
    ['the sample', 'sample', SAMPLE],
    ['strings (utmp)', 'login', '--schema shapes.h --type login --hint "login.seconds time"'],
    ['bit-fields, noisy padding', 'registers', '--schema shapes.h --type registers'],
    ['one array of 8,000,000 floats', 'capture', '--schema shapes.h --type capture'],
    ['a pack stream', 'pack', ''],
  ];
  row('Shapes, in MB of text a second', 'to-text', 'peak', 'from-text', 'peak');
  const rate = (file, { seconds }) => (statSync(join(cwd, `${file}.txt`)).size / 1e6 / seconds).toFixed(0);
  for (const [name, file, options] of cases) {
    dump(file, options);
    const [out, back] = alternate(
      [`$PEAK to-text ${file}.bin ${options}`, `$PEAK from-text ${file}.txt`],
      cwd,
      FEW_ROUNDS,
    );
    row(name, rate(file, out), inMebibytes(out), rate(file, back), inMebibytes(back));
  }
  shell("sed 's/$/\\r/' sample.txt > crlf.txt && $SD from-text crlf.txt | cmp - sample.bin", cwd);
  const [crlf] = alternate(['$PEAK from-text crlf.txt'], cwd, FEW_ROUNDS);
  row('the sample with CRLF', '', '', rate('crlf', crlf), inMebibytes(crlf));
}

function lists() {
  row('Linked lists', '100,000', '1,000,000', 'time', 'peak');
  const image = '--schema shapes.h --type node --base 0x10000';
  for (const values of ['distinct', 'equal']) {
    for (const size of [100_000, 1_000_000]) {
      shell(`./shapes ${values} ${size} > image${size}.bin`, cwd);
      dump(`image${size}`, image);
      shell(`$SD from-text image${size}.txt --kind pack > pack${size}.bin`, cwd);
      dump(`pack${size}`, '');
    }
    const commands = {
      'image to text': `to-text imageN.bin ${image}`,
      'text to image': 'from-text imageN.txt',
      'pack to text': 'to-text packN.bin',
      'text to pack': 'from-text packN.txt',
    };
    for (const [name, command] of Object.entries(commands)) {
      const [small, large] = alternate(
        [100_000, 1_000_000].map((size) => `$PEAK ${command.replace('N', size)}`),
        cwd,
        FEW_ROUNDS,
      );
      row(
        `${name}, ${values} nodes`,
        inSeconds(small),
        inSeconds(large),
        times(large.seconds / small.seconds),
        inMebibytes(large),
      );
    }
  }
}

const PARTS = {
  tuned: () => benchTuned(cwd, ROUNDS),
  speed: () => benchBaseline(cwd, ROUNDS),
  migration: () => benchMigrations(cwd, FEW_ROUNDS),
  logs: () => benchLogs(cwd, FEW_ROUNDS),
  edits: () => benchEdits(cwd, ROUNDS),
  startup,
  scale,
  shapes,
  lists,
  generated: () => benchGenerated(cwd, ROUNDS),
  elf: benchElf,
};
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
try {
  const unknown = wanted.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown !== undefined)
    throw new Error(`there is no part ${unknown}; choose from ${Object.keys(PARTS).join(', ')}`);
  console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
  prepare();
  for (const name of wanted) {
    console.log();
    await PARTS[name]();
  }
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
