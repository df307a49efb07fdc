/** The text of gen-c's code against fprintf and fscanf. It uses the files that run.js has prepared in `cwd`. */
import { alternate, inSeconds, row, shell, times } from './measure.js';

export function benchGenerated(cwd, rounds) {
  shell('$SD gen-c --schema sample.h -o gen && cc -O2 -Igen "$HERE/generated.c" gen/*.c -o generated', cwd);
  shell('./generated to-text < sample.bin > generated.txt', cwd);
  shell('./generated from-text < generated.txt | cmp - sample.bin', cwd);
  row('Generated C, 1,000,000 records', 'baseline', 'ours', 'speed');
  const directions = [
    ['send as text', './baseline to-text < sample.bin', './generated to-text < sample.bin'],
    ['receive text', './baseline from-text < baseline.txt', './generated from-text < generated.txt'],
    [
      'receive text from a pipe',
      'cat baseline.txt | ./baseline from-text',
      'cat generated.txt | ./generated from-text',
    ],
  ];
  for (const [name, ...commands] of directions) {
    const [theirs, ours] = alternate(commands, cwd, rounds);
    row(name, inSeconds(theirs), inSeconds(ours), times(theirs.seconds / ours.seconds));
  }
}
