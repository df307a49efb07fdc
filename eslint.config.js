import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import typescript from 'typescript-eslint';

/** Which folders of src/ each one may import, besides schema/, support/ and generated/. Imports run one way. */
const MAY_IMPORT = {
  support: [],
  schema: [],
  c: [],
  binary: [],
  elf: ['binary'],
  text: ['binary'],
  export: ['binary', 'text'],
  import: ['binary', 'text', 'export'],
  convert: ['binary', 'text', 'c', 'elf', 'export', 'import'],
  document: ['binary', 'text', 'import', 'convert'],
  compare: ['binary', 'text', 'convert', 'document'],
  edit: ['binary', 'text', 'export', 'import', 'convert', 'document'],
  suggest: ['binary', 'text', 'c', 'convert'],
  library: ['binary', 'text', 'export', 'import', 'convert', 'document', 'compare', 'edit'],
  cgen: ['binary', 'text'],
};

const BY_HOST = 'Outside cli/, Node is reached through support/host.ts, so that the library runs in a browser.';

const layerRules = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const open = [folder, ...allowed, ...(folder === 'support' ? [] : ['schema', 'support'])];
  const closed = [...Object.keys(MAY_IMPORT), 'cli'].filter((other) => !open.includes(other));
  const patterns = [
    { regex: `^(\\.\\./)+(${closed.join('|')})/`, message: 'Imports point toward schema/.' },
    { regex: '^(yargs|chalk)', message: 'Only cli/ deals with the terminal.' },
    { regex: `^(node:|(${builtinModules.join('|')})$)`, message: BY_HOST },
  ];
  const rules = {
    'no-restricted-imports': ['error', { patterns }],
    'no-restricted-globals': [
      'error',
      ...['process', 'require', 'setImmediate'].map((name) => ({ name, message: BY_HOST })),
    ],
  };
  return { files: [`src/${folder}/**`], ignores: ['src/support/host.ts'], rules };
});

export default defineConfig(
  { ignores: ['dist', 'src/generated'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  { files: ['src/**/*.ts'], ignores: ['src/support/generated-code.ts'], rules: { 'no-new-func': 'error' } },
  { files: ['bin/*.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  layerRules,
);
