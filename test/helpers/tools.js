import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** For `it.skipIf(lacks('gcc'))`. In CI nothing may skip, so there a missing tool fails the test instead. */
export function lacks(...tools) {
  if (process.env.CI) return false;
  return tools.some((tool) => spawnSync(tool, ['--version'], { stdio: 'ignore' }).error !== undefined);
}

/** A folder holding `files`, removed when the current test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'structdump-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs an outside tool that must succeed, and returns its standard output as a Buffer. */
export function runTool(tool, args, options = {}) {
  const result = spawnSync(tool, args, { maxBuffer: 1 << 30, ...options });
  if (result.error) throw result.error;
  if (result.status !== 0)
    throw new Error(`${tool} ${args.join(' ')} failed:\n${result.stderr.length > 0 ? result.stderr : result.stdout}`);
  return result.stdout;
}

/** The error that `action` throws. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('expected an error, but there was none');
}

/** Whether to run the checks that take minutes. */
export const LIVE = Boolean(process.env.CI || process.env.LIVE);
