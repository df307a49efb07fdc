/** The cost of a small graph in a large core, and of one type in much debug information. Needs gcc and gdb. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ENTRY = fileURLToPath(new URL('../../bin/structdump.js', import.meta.url));
const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
const MIB = 2 ** 20;
const NODES = 10_000;
const DWARF_BYTES = 50e6;
const STRUCTS = 2000;

/** Each node is in a block of its own, so that the list is spread over the whole core. */
const SPREAD_LIST = `
#include <stdlib.h>
#include <string.h>
struct node { int id; const char *name; struct node *next; } *head;
void ready(void) {}
int main(void) {
  size_t size = (size_t)2 << 30;
  char *heap = memset(malloc(size), 1, size);
  for (int i = 0; i < ${NODES}; i++) {
    struct node *node = (struct node *)(heap + size / ${NODES} / 8 * 8 * i);
    *node = (struct node){ i, "node", head };
    head = node;
  }
  ready();
}`;

function run(folder, tool, args) {
  const result = spawnSync(tool, args, { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 28 });
  if (result.status !== 0) throw result.error ?? new Error(`${tool} failed:\n${result.stderr}`);
  return result;
}

/** The whole command in a new process, start-up included. */
function measure(folder, args) {
  const start = performance.now();
  const { stdout, stderr } = run(folder, process.execPath, ['--import', REPORT_PEAK, ENTRY, ...args]);
  const peak = Number(stderr.trim().split('\n').at(-1)) / 1024;
  return { stdout, figures: `${((performance.now() - start) / 1000).toFixed(2)} s, peak ${peak.toFixed(0)} MiB` };
}

function benchCore(folder) {
  writeFileSync(join(folder, 'list.c'), SPREAD_LIST);
  run(folder, 'gcc', ['-g', 'list.c', '-o', 'list']);
  run(folder, 'gdb', ['-nx', '-batch', '-ex', 'break ready', '-ex', 'run', '-ex', 'gcore core', 'list']);
  const { stdout, figures } = measure(folder, ['to-text', 'core', '--schema', 'list', '--root', 'head', '--values']);
  if (stdout.match(/^id = \d+$/gm)?.length !== NODES) throw new Error('the dump of the core lacks nodes');
  const size = statSync(join(folder, 'core')).size / MIB / 1024;
  console.log(`${NODES} nodes spread over a ${size.toFixed(1)} GiB core: ${figures}`);
}

/** As with a project's main header, every unit repeats all the structs, and each struct leads to all others. */
function linkedStructs() {
  const struct = (i) => `struct s${i} { int id; unsigned flags : 5; char name[16]; double weight;
    struct s${(i + 1) % STRUCTS} *next; struct s${(i * 7) % STRUCTS} *owner; void (*done)(int); long a, b, c; };`;
  const structs = Array.from({ length: STRUCTS }, (_, i) => STRUCTS - 1 - i).map(struct);
  return `${structs.join('\n')}\n__attribute__((used)) static struct s0 first;\n`;
}

function debugInfoSize(folder, file) {
  return Number(/^\.debug_info\s+(\d+)/m.exec(run(folder, 'size', ['-A', file]).stdout)[1]);
}

function benchDwarf(folder) {
  writeFileSync(join(folder, 'unit.c'), linkedStructs());
  writeFileSync(join(folder, 'main.c'), 'struct config { int port; char host[32]; } config; int main(void) {}');
  writeFileSync(join(folder, 'zeros'), Buffer.alloc(128));
  run(folder, 'gcc', ['-g', '-c', 'unit.c']);
  const units = Array(Math.ceil(DWARF_BYTES / debugInfoSize(folder, 'unit.o'))).fill('unit.o');
  run(folder, 'gcc', ['-g', ...units, 'main.c', '-o', 'large']);
  const size = `${(debugInfoSize(folder, 'large') / 1e6).toFixed(0)} MB of DWARF`;
  for (const [type, member, kind] of [
    ['config', 'host', 'defined once'],
    ['s1000', 'weight', `linked to ${STRUCTS} others in each of ${units.length} units`],
  ]) {
    const { stdout, figures } = measure(folder, [
      'to-text',
      'zeros',
      '--schema',
      'large',
      '--type',
      type,
      '--base',
      '0',
    ]);
    if (!stdout.includes(member)) throw new Error(`the dump of ${type} lacks ${member}`);
    console.log(`a struct in ${size}, ${kind}: ${figures}`);
  }
}

export function benchElf() {
  for (const bench of [benchCore, benchDwarf]) {
    const folder = mkdtempSync(join(tmpdir(), 'structdump-'));
    try {
      bench(folder);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
}
