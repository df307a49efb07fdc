import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../helpers/cli.js';
import { runTool, scratch } from '../helpers/tools.js';

/** Says of each script whether the engine was given bytecode for it, and took it. */
const SPY = `const vm = require('node:vm');
  vm.Script = class extends vm.Script {
    constructor(...args) { super(...args); console.log('bytecode:', this.cachedDataRejected === false); }
  };`;

function helpAfter(file, edit) {
  const cwd = scratch({ 'spy.cjs': SPY });
  for (const part of ['bin', 'dist/launch.cjs', 'dist/cli']) cpSync(ROOT + part, `${cwd}/${part}`, { recursive: true });
  const path = `${cwd}/dist/cli/${file}`;
  writeFileSync(path, edit(readFileSync(path, 'latin1')), 'latin1');
  return `${runTool(process.execPath, ['-r', './spy.cjs', 'bin/structdump.js', '--help'], { cwd })}`;
}

describe('the bytecode of the build', () => {
  it('is used by the Node that made it, wherever the package has moved', () => {
    expect(helpAfter('main.cjs', (text) => text)).toMatch(/^bytecode: true\n[^]*Turn a binary into text/);
  });

  it('is not used for a source that has changed, though its length has not', () => {
    const edit = (text) => text.replace('Turn a binary into', 'XXXX a binary into');
    expect(helpAfter('main.cjs', edit)).toMatch(/^bytecode: false\n[^]*XXXX a binary into text/);
  });

  it.each([
    ['another Node made it', (text) => text.replace(process.versions.node, process.versions.node.replace(/\d/g, '0'))],
    ['it is cut short', (text) => text.slice(0, -1000)],
  ])('is not used if %s', (_, edit) => {
    expect(helpAfter('main.bytecode', edit)).toMatch(/^bytecode: false\n[^]*Turn a binary into text/);
  });
});
