// Files as a release stored them. They must open in every later one, so never change or remove a fixture.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { cliOk, ROOT } from '../helpers/cli.js';

const FIXTURES = `${ROOT}test/compatibility/fixtures`;

describe.each(readdirSync(FIXTURES))('format %s', (version) => {
  const cwd = `${FIXTURES}/${version}`;
  const binaries = readdirSync(cwd).flatMap((name) => (name.endsWith('.txt') ? name.slice(0, -4) : []));

  it.each(binaries)('the stored dump of %s gives its bytes', (name) => {
    expect(cliOk(['from-text', `${name}.txt`], { cwd })).toMatchObject({
      bytes: readFileSync(`${cwd}/${name}`),
      errors: '',
    });
  });

  it.each(binaries)('%s, with the stored structdump.json, gives its values and IDs', (name) => {
    const values = readFileSync(`${cwd}/${name}.txt`, 'utf8')
      .replace(/^\n(~.*\n)+(?=\n)/gm, '')
      .replace(/^[%~].*\n/gm, '')
      .trim();
    expect(cliOk(['to-text', name, '--values'], { cwd }).text.trim()).toBe(values);
  });
});
