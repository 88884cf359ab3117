import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const MODELS = ['models/**/*.js'];

export default defineConfig(
  globalIgnores(['**/dist/', 'models/generated/', '**/fixtures/', 'bench/corpus/*/input/']),
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'max-lines': ['error', { max: 450, skipBlankLines: true, skipComments: true }] } },
  { ignores: MODELS, languageOptions: { globals: globals.node } },
  { files: ['examples/**/*.js', 'bench/corpus/*/public/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['**/*.ts'],
    ignores: ['test/**', 'examples/**', 'bench/corpus/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    // typescript-estree types a node's kind as an enum, whose values could only be named by loading it at start-up.
    files: ['frontend/syntax/desugar/*.ts', 'frontend/amd/*.ts'],
    rules: { '@typescript-eslint/no-unsafe-enum-comparison': 'off' },
  },
  { files: ['test/**/*.ts', 'examples/**/*.ts', 'bench/corpus/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['**/*.ts'],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
  {
    // Models are read, never run. A free name is an intrinsic, a built-in or another file's helper; a parameter may be
    // there for the function's `length` alone; and `x == null` or a bare `+x` is a step of the specification.
    files: MODELS,
    languageOptions: { sourceType: 'script' },
    rules: {
      eqeqeq: 'off',
      'no-undef': 'off',
      'no-redeclare': ['error', { builtinGlobals: false }],
      'no-unused-vars': ['error', { vars: 'local', args: 'none', caughtErrors: 'none' }],
    },
  },
  // Each `$anyBoolean()` is a choice of its own.
  { files: MODELS, rules: { 'no-dupe-else-if': 'off' } },
);
