/** The benchmark's parts about files of many records: the anchors, hand-written text, migration, tables and edits. */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { alternate, has, inMebibytes, inSeconds, row, shell, times } from './measure.js';

const SAMPLE = '--schema sample.h';
const PINS = [['', ''], ...(has('taskset') ? [[', one core', 'taskset -c 0 ']] : [])];

/** Runs each command in turn with its anchor, and gives how many times as fast it is. */
function race(cases, cwd, rounds) {
  for (const [name, ...commands] of cases) {
    const [theirs, ours] = alternate(commands, cwd, rounds);
    row(name, inSeconds(theirs), inSeconds(ours), times(theirs.seconds / ours.seconds), inMebibytes(ours));
  }
}

function onEachPin(cases) {
  return PINS.flatMap(([cores, pin]) =>
    cases.map(([name, ...both]) => [name + cores, ...both.map((each) => pin + each)]),
  );
}

export function benchTuned(cwd, rounds) {
  shell('c++ -O2 -std=c++17 "$HERE/tuned.cpp" -o tuned && ./baseline make 5000000 > five.bin', cwd);
  shell(`./tuned to-text < five.bin > tuned.txt && $SD to-text five.bin ${SAMPLE} > five.txt`, cwd);
  shell('$SD from-text five.txt | cmp - five.bin && sync', cwd);
  row('5,000,000 records', 'tuned C++', 'ours', 'speed', 'peak');
  const cases = [
    ['to-text', './tuned to-text < five.bin', `$PEAK to-text five.bin ${SAMPLE}`],
    ['from-text', './tuned from-text < tuned.txt', '$PEAK from-text five.txt'],
  ];
  race(onEachPin(cases), cwd, rounds);
  shell('rm five.* tuned.txt', cwd);
}

export function benchBaseline(cwd, rounds) {
  const [print, scan] = ['./baseline to-text < sample.bin', './baseline from-text < baseline.txt'];
  shell(`./shapes loosen 0 < sample.txt > loose.txt && $SD from-text loose.txt ${SAMPLE} | cmp - sample.bin`, cwd);
  for (const format of ['json', 'csv']) {
    shell(`$SD to-text sample.bin ${SAMPLE} --format ${format} > sample.${format}`, cwd);
    shell(`$SD from-text sample.${format} ${SAMPLE} --format ${format} | cmp - sample.bin`, cwd);
  }
  row('1,000,000 records', 'baseline', 'ours', 'speed', 'peak');
  const cases = [
    ['to-text', print, `$PEAK to-text sample.bin ${SAMPLE}`],
    ['from-text', scan, '$PEAK from-text sample.txt'],
    ['hand-written text', scan, `$PEAK from-text loose.txt ${SAMPLE}`],
  ];
  const tables = ['json', 'csv'].flatMap((format) => [
    [`${format} out`, print, `$PEAK to-text sample.bin ${SAMPLE} --format ${format}`],
    [`${format} in`, scan, `$PEAK from-text sample.${format} ${SAMPLE} --format ${format}`],
  ]);
  race([...onEachPin(cases), ...tables], cwd, rounds);
  if (!has('pahole')) return row('pahole is not installed');
  shell('cc -g -c "$HERE/baseline.c" -o baseline.o', cwd);
  race([['pahole --prettify', print, 'pahole -C sample --prettify sample.bin baseline.o']], cwd, 1);
}

export function benchMigrations(cwd, rounds) {
  shell("sed 's/uint8_t mode;/int32_t added;/' sample.h > next.h && grep -v '^%' sample.txt > values.txt", cwd);
  shell("sed 's/adc\\[4\\];/adc[2]; union { int32_t i; float f; } u;/' sample.h > hard.h", cwd);
  row('Migration of 1,000,000 records', 'no change', 'ours', 'speed', 'peak');
  const migrate = (text, header) => `$PEAK from-text ${text} --schema ${header} --missing zero --unknown drop`;
  const cases = [
    ['a member dropped, one added', 'sample.txt', 'next.h'],
    ['the same, with no preamble', 'values.txt', 'next.h'],
    ['an array shortened, a union added', 'sample.txt', 'hard.h'],
  ];
  race(
    cases.map(([name, ...files]) => [name, '$SD from-text sample.txt', migrate(...files)]),
    cwd,
    rounds,
  );
}

export function benchLogs(cwd, rounds) {
  const flags = {
    'a header and a choice': `--type '(entry, motion|reading|bytes[entry.length])[]' --hint 'motion when=entry.tag==1' --hint 'reading when=entry.tag==2'`,
    'a size and a union': `--type tagged --hint 'tagged size=sizeof(entry)+head.length' --hint 'tagged.body select=head.tag:1=motion,2=reading'`,
  };
  shell('./shapes log 3000000 > log.bin', cwd);
  row('A tagged log, in MB of text a second', 'plain', 'ours', 'speed', 'peak');
  const rate = (file, { seconds }) => statSync(join(cwd, file)).size / 1e6 / seconds;
  for (const [name, options] of Object.entries(flags)) {
    const toText = `to-text log.bin --schema shapes.h ${options}`;
    shell(`$SD ${toText} > log.txt && $SD from-text log.txt | cmp - log.bin`, cwd);
    const directions = [
      ['out', `$SD to-text sample.bin ${SAMPLE}`, `$PEAK ${toText}`],
      ['in', '$SD from-text sample.txt', '$PEAK from-text log.txt'],
    ];
    for (const [direction, ...commands] of directions) {
      const [plain, ours] = alternate(commands, cwd, rounds);
      const rates = [rate('sample.txt', plain), rate('log.txt', ours)];
      row(
        `${name}, ${direction}`,
        ...rates.map((each) => each.toFixed(0)),
        times(rates[1] / rates[0]),
        inMebibytes(ours),
      );
    }
  }
}

export function benchEdits(cwd, rounds) {
  shell(`$SD set sample.bin ${SAMPLE} '[10].mode=9' '[500000].ok=7' -o ours.bin`, cwd);
  shell(`$SD set sample.bin ${SAMPLE} '[10].ok=9' '[900000].id=7' -o theirs.bin`, cwd);
  shell('./baseline make 1 > one.bin', cwd);
  row('Edits of 1,000,000 records', 'anchor', 'ours', 'speed', 'peak');
  const toText = `$SD to-text sample.bin ${SAMPLE}`;
  const cases = [
    [
      'set, to a copy and a small set',
      `{ cp sample.bin copy.bin; sync copy.bin; $SD set one.bin ${SAMPLE} ok=3 -o copy.one; }`,
      `$PEAK set sample.bin ${SAMPLE} '[500000].ok=3' -o edited.bin`,
    ],
    ['diff, to to-text', toText, `{ $PEAK diff ours.bin theirs.bin ${SAMPLE}; test $? = 1; }`],
    ['merge, to to-text', toText, `$PEAK merge sample.bin ours.bin theirs.bin ${SAMPLE} -o -`],
  ];
  race(cases, cwd, rounds);
}
