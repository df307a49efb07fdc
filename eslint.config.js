import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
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

const layerRules = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const open = [folder, ...allowed, ...(folder === 'support' ? [] : ['schema', 'support'])];
  const closed = [...Object.keys(MAY_IMPORT), 'cli'].filter((other) => !open.includes(other));
  const patterns = [
    { regex: `^(\\.\\./)+(${closed.join('|')})/`, message: 'Imports point toward schema/.' },
    { regex: '^(yargs|chalk|node:child_process)', message: 'Only cli/ deals with the terminal and other programs.' },
  ];
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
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
  { files: ['bin/*.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  layerRules,
);
