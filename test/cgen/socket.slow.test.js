// The socket sample. Every port here is one that the system has just given to this test or to its server.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { BIN, cliOk, ROOT } from '../helpers/cli.js';
import { lacks, runTool } from '../helpers/tools.js';
import { STRICT } from './harness.js';

const [STUDENTS, NONE] = ['students', 'none'].map((name) => readFileSync(`${ROOT}samples/student/${name}.txt`, 'utf8'));

function start(program, args) {
  const child = spawn(program, args);
  onTestFinished(() => child.kill());
  const seen = { text: '', errors: '' };
  child.stdout.on('data', (chunk) => (seen.text += chunk));
  child.stderr.on('data', (chunk) => (seen.errors += chunk));
  const printed = async (pattern) => {
    while (!pattern.test(seen.text)) await once(child.stdout, 'data');
    return pattern.exec(seen.text);
  };
  return { stdin: child.stdin, printed, ended: once(child, 'close').then(([status]) => ({ status, ...seen })) };
}

describe.skipIf(lacks('cc', 'make'))('the socket sample', () => {
  let copy;
  beforeAll(() => {
    copy = mkdtempSync(join(tmpdir(), 'structdump-'));
    cpSync(`${ROOT}samples`, `${copy}/samples`, { recursive: true });
    symlinkSync(`${ROOT}bin`, `${copy}/bin`);
    runTool('make', ['-B', `CFLAGS=${STRICT.join(' ')}`], { cwd: `${copy}/samples/socket` });
  });
  afterAll(() => rmSync(copy, { recursive: true, force: true }));
  const startSample = (name, ...args) => start(`${copy}/samples/socket/${name}`, args);

  const listed = '1042: First Alpha, 3.90\n1077: Second Bravo, 3.25\n';
  it.each([
    ['three records', STUDENTS, 0, `${listed}1103: Third Charlie, 2.70\n3 students\n`, ''],
    ['none', NONE, 0, '0 students\n', ''],
    [
      'a stream that stops early',
      STUDENTS.replace('%end', ''),
      1,
      listed,
      'server: the pack ends before its end mark\n',
    ],
  ])('sends %s to the server', async (_, input, status, text, errors) => {
    const server = startSample('server');
    const [line, port] = await server.printed(/^port (\d+)\n/);
    const client = startSample('client', port);
    client.stdin.end(input);
    expect(await client.ended).toMatchObject({ status });
    expect(await server.ended).toEqual({ status, text: line + text, errors });
  });

  it.each([
    ['three records', STUDENTS, /Bravo/],
    ['none', NONE, /^/],
  ])('sends %s to to-text, which prints each as it arrives', async (_, input, early) => {
    const reader = start(process.execPath, [BIN, 'to-text', '--values']);
    const listener = createServer((connection) => connection.pipe(reader.stdin)).listen(0, '127.0.0.1');
    onTestFinished(() => void listener.close());
    await once(listener, 'listening');
    const client = startSample('client', `${listener.address().port}`);
    client.stdin.write(input.replace('%end\n', ''));
    await reader.printed(early);
    client.stdin.end('%end\n');
    const { text } = cliOk(['to-text', '--values'], { input: cliOk(['from-text', '--kind', 'pack'], { input }).bytes });
    expect(await reader.ended).toEqual({ status: 0, text: text.replace(/ @\d+/g, ''), errors: '' });
  });
});
