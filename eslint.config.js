import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', '.cache'] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['docs/**'], rules: { 'no-unused-vars': ['error', { varsIgnorePattern: '^_$' }] } },
  {
    files: ['src/**/*.ts', 'db/**/*.ts', 'tsup.config.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-syntax': [
        'error',
        { selector: 'CatchClause[param=null]', message: 'Give a swallowed error to debugFailure().' },
      ],
    },
  },
  {
    files: ['src/node/devices/hid/*.ts', 'src/node/devices/{host,backend,open-device}.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'process', property: 'platform', message: 'Only a backend knows which system it is on.' },
      ],
    },
  },
  {
    files: ['src/portable/**/*.ts'],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'require', 'setImmediate', '__dirname'] },
  },
);
