// Compiles the grammars into src/generated/, then bundles the library and the CLI into dist/.
// With --package it adds what only the package needs: the browser's bundle, the declarations and the notices.
import { build } from 'esbuild';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import peggy from 'peggy';
import { buildCli } from './build.cli.config.js';

/** A grammar names its entry points in a comment: `// start: Line, Hint`. */
function compileGrammar(file) {
  const source = readFileSync(`grammar/${file}`, 'utf8');
  const allowedStartRules = /^\/\/ start: (.+)$/m.exec(source)[1].split(', ');
  const output = `src/generated/${basename(file, '.peggy')}`;
  writeFileSync(`${output}.js`, peggy.generate(source, { output: 'source', format: 'es', allowedStartRules }));
  writeFileSync(
    `${output}.d.ts`,
    'export function parse(input: string, options?: Readonly<Record<string, unknown>>): unknown;\n',
  );
}

/** The script and style of the HTML view as strings, with their hashes for its content security policy. */
async function compilePage() {
  const folder = 'src/export/html/page';
  const options = { bundle: true, format: 'iife', target: 'es2022', minifyWhitespace: true, write: false };
  const script = (await build({ ...options, entryPoints: [`${folder}/main.ts`] })).outputFiles[0].text;
  const style = readFileSync(`${folder}/page.css`, 'utf8');
  const hash = (text) => createHash('sha256').update(text).digest('base64');
  const parts = Object.entries({ script, style, scriptHash: hash(script), styleHash: hash(style) });
  const lines = (spell) => parts.map(([name, text]) => `export const ${name}${spell(text)};\n`).join('');
  writeFileSync(
    'src/generated/page.js',
    lines((text) => ` = ${JSON.stringify(text)}`),
  );
  writeFileSync(
    'src/generated/page.d.ts',
    lines(() => ': string'),
  );
}

/** `import text from './file.c?raw'`, as vitest reads it. */
const rawImports = {
  name: 'raw-imports',
  setup(bundler) {
    bundler.onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.replace('?raw', '')),
      suffix: '?raw',
    }));
    bundler.onLoad({ filter: /\.[ch]$/ }, ({ path }) => ({ contents: readFileSync(path), loader: 'text' }));
  },
};

/** Takes `x.browser.ts` in place of `x.ts`, where there is one. */
const browserModules = {
  name: 'browser-modules',
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\/(host|generated-code)\.js$/ }, ({ path, resolveDir }) => {
      const other = resolve(resolveDir, path.replace(/\.js$/, '.browser.ts'));
      return existsSync(other) ? { path: other } : undefined;
    });
  },
};

/** The folders of the packages that went into any bundle. */
const bundledPackages = new Set();

async function bundle({ plugins = [], ...options }) {
  const common = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };
  const result = await build({ ...common, ...options, plugins: [rawImports, ...plugins], metafile: true });
  for (const input of Object.keys(result.metafile.inputs)) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0];
    if (folder !== undefined) bundledPackages.add(folder);
  }
  return result;
}

/** Their licences ask that these notices go with every copy. peggy's own code is in the parsers that it writes. */
function writeNotices() {
  const notices = [...bundledPackages, 'node_modules/peggy'].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    if (file === undefined) throw new Error(`${name} is bundled, but has no licence file`);
    return `${name} ${version} (${license})\n\n${readFileSync(`${folder}/${file}`, 'utf8').trim()}\n`;
  });
  const opening = 'The files in this folder hold code of the following packages, each under its own licence.\n';
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', [opening, ...new Set(notices.sort())].join(`\n${'-'.repeat(80)}\n`));
}

async function writeTypes() {
  const { generateDtsBundle } = await import('dts-bundle-generator');
  const entry = { filePath: 'src/index.ts', output: { noBanner: true, exportReferencedTypes: false } };
  // Checking the types would take most of the build's time, and `npm run typecheck` does that.
  const config = 'src/generated/tsconfig.json';
  writeFileSync(config, JSON.stringify({ extends: '../../tsconfig.json', compilerOptions: { noCheck: true } }));
  writeFileSync('dist/index.d.ts', generateDtsBundle([entry], { preferredConfigPath: config })[0]);
}

function buildForBrowsers() {
  return bundle({
    entryPoints: ['src/index.ts'],
    outfile: 'dist/browser.js',
    format: 'esm',
    platform: 'browser',
    target: 'es2023',
    plugins: [browserModules],
    inject: ['src/support/buffer.browser.ts'],
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    // Tools that tell a module from a script by a pattern miss an `export` that follows a brace.
    footer: { js: 'export {};' },
  });
}

const isPackage = process.argv.includes('--package');
if (isPackage) rmSync('dist', { recursive: true, force: true });
mkdirSync('src/generated', { recursive: true });
readdirSync('grammar').forEach(compileGrammar);
await compilePage();
await Promise.all([
  bundle({ entryPoints: ['src/index.ts'], outfile: 'dist/index.js', format: 'esm' }),
  buildCli(bundle),
]);
if (isPackage) {
  await buildForBrowsers();
  await writeTypes();
  writeNotices();
}
