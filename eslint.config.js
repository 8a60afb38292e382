import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const forbidImports = (files, regex, message) => ({
  files,
  basePath: import.meta.dirname,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});

export default defineConfig(
  { ignores: ['**/dist/**'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  // Names may hold control characters, so patterns have to speak of them.
  { rules: { 'no-control-regex': 'off', eqeqeq: 'error' } },
  {
    files: ['packages/*/src/**/*.ts', 'scripts/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['**/*.{js,cjs}'],
    languageOptions: { globals: { process: 'readonly', require: 'readonly' } },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  forbidImports(['packages/core/src/**'], '/cli/', 'Only a command imports cli.'),
  forbidImports(['packages/core/src/paths/**'], '^\\.\\./', 'paths imports nothing else in core.'),
  forbidImports(['packages/core/src/moves/plan/**'], '^node:|/cli/', 'Planning is pure.'),
  forbidImports(
    ['packages/n*/{src,test}/**', 'test/**', 'scripts/**'],
    '(^|/)(n[a-z-]+|core)/src/|^@npaths/core/(?!internal/[a-z]+$)',
    'Reach core through its entry points, and never import another command.',
  ),
);
