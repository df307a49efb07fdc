// Bundles the CLI. Git starts it once for each file, so it is split into parts that src/cli/launch.ts loads as needed.
import { transformSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, relative, resolve } from 'node:path';

/** A stand-in for one of Node's modules that passes each of its functions on. */
function standInFor(name) {
  const real = createRequire(import.meta.url)(name);
  const functions = Object.keys(real).filter((key) => /^[a-z]/.test(key) && typeof real[key] === 'function');
  return functions.map((key) => `export const ${key} = (...args) => require('${name}').${key}(...args);`).join('\n');
}

/** Stand-ins for modules that are slow to load and seldom used. Each loads the real one when it is needed. */
const DEFERRED = {
  ...Object.fromEntries(
    ['child_process', 'crypto', 'os', 'tty', 'v8', 'zlib'].map((name) => [`node:${name}`, standInFor(`node:${name}`)]),
  ),
  assert: `exports.strictEqual = (a, b, ...rest) => a === b || require('node:assert').strictEqual(a, b, ...rest);
    exports.notStrictEqual = (a, b, ...rest) => a !== b || require('node:assert').notStrictEqual(a, b, ...rest);`,
  // The CLI lays out its help, and decides on colour, itself.
  cliui: "module.exports = () => ({ div() {}, span() {}, resetOutput() {}, toString: () => '' });",
  'string-width': 'module.exports = (text) => text.length;',
  '#supports-color': 'export default {};',
};

const deferredImports = {
  name: 'deferred-imports',
  setup(bundler) {
    const filter = new RegExp(`^(${Object.keys(DEFERRED).join('|')})$`);
    bundler.onResolve({ filter, namespace: 'file' }, ({ path, resolveDir }) => ({
      path,
      namespace: 'deferred',
      pluginData: resolveDir,
    }));
    bundler.onLoad({ filter, namespace: 'deferred' }, ({ path, pluginData }) => ({
      contents: DEFERRED[path],
      resolveDir: pluginData,
    }));
  },
};

/**
 * Modules of ours that are large, and that many runs never call. Each becomes a part of its own, which is loaded at the
 * first call of a function, or the first `new` of a class, that it exports. It may export nothing else but types.
 */
const LATE_MODULES = `c/header c/cxx/cxx-declarations elf/program elf/firmware binary/pack/reader text/read/dump-reader
  text/write/dump-writer convert/bind convert/find-root convert/open-image convert/read-image convert/read-listing
  convert/build/compile-commands convert/build/probe import/csv/reader import/json/reader`
  .split(/\s+/)
  .map((name) => resolve(`src/${name}.ts`));

const lateModules = {
  name: 'late-modules',
  setup(bundler) {
    const filter = new RegExp(`/(${LATE_MODULES.map((path) => basename(path, '.ts')).join('|')})\\.js$`);
    bundler.onResolve({ filter, namespace: 'file' }, ({ path, resolveDir }) => {
      const source = resolve(resolveDir, path.replace(/js$/, 'ts'));
      return LATE_MODULES.includes(source) ? { path: relative('.', source), namespace: 'late' } : undefined;
    });
    bundler.onLoad({ filter: /^/, namespace: 'late' }, ({ path }) => {
      const exported = [...readFileSync(path, 'utf8').matchAll(/^export (function|class) (\w+)/gm)];
      const real = `loadNow(import(${JSON.stringify(resolve(path))}))`;
      const standIn = ([, kind, name]) =>
        kind === 'class'
          ? `export class ${name} {
              constructor(...args) { return new (${real}.${name})(...args); }
              static [Symbol.hasInstance](value) { return value instanceof ${real}.${name}; }
            }`
          : `export function ${name}(...args) { return (${real}.${name})(...args); }`;
      return { contents: exported.map(standIn).join('\n'), resolveDir: '.' };
    });
  },
};

const nameOf = (path) => basename(path, '.js');

/** The commands that must start soonest: an example, and the modules that it loads on demand. */
const TYPICAL_COMMANDS = [
  { args: ['to-text', 'samples/person/person.bin'], modules: ['c/header', 'text/write/dump-writer'] },
  { args: ['from-text', 'samples/person/person.txt'], modules: ['convert/bind', 'text/read/dump-reader'] },
];

/** Most parts are tiny, and each file costs time, so parts that the same typical commands load share a file. */
function filesOfParts({ outputs }) {
  const partsOf = ({ args, modules }) => {
    const entries = ['cli/main', `cli/commands/${args[0]}`, ...modules].map((name) => `src/${name}.ts`);
    const parts = new Set(Object.keys(outputs).filter((path) => entries.includes(outputs[path].entryPoint)));
    for (const part of parts)
      for (const { path, kind } of outputs[part]?.imports ?? []) if (kind === 'import-statement') parts.add(path);
    return [...parts].map(nameOf);
  };
  const loaded = TYPICAL_COMMANDS.map((command) => [command.args[0], partsOf(command)]);
  return (path) => {
    const users = loaded.filter(([, parts]) => parts.includes(nameOf(path))).map(([command]) => command);
    return users.length === loaded.length ? 'main' : (users[0] ?? nameOf(path));
  };
}

/** Makes a part of the CLI, which esbuild wrote as an ES module, into the function that src/cli/launch.ts runs. */
function asFunction(module, fileOf) {
  const loader = (path) =>
    path.startsWith('./') ? `loadPart("${fileOf(path)}", "${nameOf(path)}")` : `require("${path}")`;
  const renamed = (list, pattern) => list.replace(/([\w$]+)\s+as\s+([\w$]+)/g, pattern);
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const body = module
    .replace(/^import "(.+)";$/gm, (_, path) => `${loader(path)};`)
    .replace(
      /^import \{([^}]*)\} from "(.+)";$/gm,
      (_, list, path) => `const {${renamed(list, '$1: $2')}} = ${loader(path)};`,
    )
    .replace(/\bloadNow\(import\("(.+?)"\)\)/g, (_, path) => loader(path))
    .replace(/\bimport\("(.+?)"\)/g, (_, path) => `Promise.resolve(${loader(path)})`)
    .replace(/^export \{([^}]*)\};\s*(?![^])/m, (_, list) => `return {${renamed(list, '$2: $1')}};`);
  // Names at the top level are kept, so that the trace of a crash can be read.
  const { code } = transformSync(body, { minifyWhitespace: true, minifyIdentifiers: true, lineLimit: 200 });
  return `function (loadPart, require, __dirname) {"use strict";\n${code}}`.replace(/[\x80-\uffff]/g, escape);
}

export async function buildCli(bundle) {
  await bundle({ entryPoints: ['src/cli/threads/helper.ts'], outfile: 'dist/helper.cjs' });
  await bundle({ entryPoints: ['src/cli/launch.ts'], outfile: 'dist/launch.cjs' });
  const { outputFiles, metafile } = await bundle({
    entryPoints: ['src/cli/main.ts'],
    outdir: 'dist/cli',
    format: 'esm',
    splitting: true,
    write: false,
    plugins: [deferredImports, lateModules],
    minifySyntax: true,
    legalComments: 'none',
    alias: { yargs: './node_modules/yargs/yargs' },
    define: {
      STRUCTDUMP_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version),
      // yargs reads this as it loads, and merely touching process.stdout makes a pipe non-blocking.
      'process.stdout.columns': 'undefined',
    },
  });
  rmSync('dist/cli', { recursive: true, force: true });
  mkdirSync('dist/cli');
  const fileOf = filesOfParts(metafile);
  for (const file of new Set(outputFiles.map(({ path }) => fileOf(path)))) {
    const parts = outputFiles.filter(({ path }) => fileOf(path) === file);
    const entries = parts.map(({ path, text }) => `"${nameOf(path)}": ${asFunction(text, fileOf)},\n`);
    writeFileSync(`dist/cli/${file}.cjs`, `({\n${entries.join('')}})\n`);
  }
  const typicalCommands = TYPICAL_COMMANDS.map(({ args }) => args);
  const store = "require('./dist/launch.cjs').storeBytecode(JSON.parse(process.argv[1]))";
  execFileSync(process.execPath, ['-e', store, JSON.stringify(typicalCommands)], { stdio: 'pipe' });
}
