// Compiles the grammars into src/generated/, then bundles the library and the CLI into dist/.
import { build } from 'esbuild';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import peggy from 'peggy';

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

mkdirSync('src/generated', { recursive: true });
readdirSync('grammar').forEach(compileGrammar);

const common = { bundle: true, platform: 'node', target: 'node20', plugins: [rawImports], logLevel: 'warning' };
const bundles = [
  { entryPoints: ['src/index.ts'], outfile: 'dist/index.js', format: 'esm' },
  {
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/cli.cjs',
    format: 'cjs',
    alias: { yargs: './node_modules/yargs/index.cjs' },
    define: {
      STRUCTDUMP_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version),
      // yargs reads this as it loads, and merely touching process.stdout makes a pipe non-blocking.
      'process.stdout.columns': 'undefined',
    },
  },
];
await Promise.all(bundles.map((bundle) => build({ ...common, ...bundle })));
