import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// test/imports.test.ts checks what needs the whole graph: circles, layers, and what the planner reaches through other files.
const NO_CLI = { regex: '(^|/)cli/', message: 'Only a command imports cli.' };
const NO_PACKAGE = { regex: '^@npaths/', message: 'core imports no other package.' };
const NO_KIT = { regex: '^@npaths/kit', message: 'content does not import the kit.' };
const NO_NODE = { regex: '^node:', allowTypeImports: true, message: 'The planner makes no system calls.' };
const ENTRY_POINTS_ONLY = {
  regex: '^\\.\\./(.*/)?[^./]+/src/|^@npaths/core/(?!internal$)',
  message: 'Reach a package through its entry points, and never import another command.',
};
const NO_UNICODE_CLASS_LITERAL = {
  selector: String.raw`Literal[regex.pattern=/\\[pP]\{/]`,
  message: 'V8 builds its classes at every start, while it parses the bundle. Use once(() => new RegExp(...)).',
};

// For a file that several of these match, only the last counts. So each lists all that its files may not import.
const forbidImports = (files, ...patterns) => ({
  files,
  basePath: import.meta.dirname,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['**/dist/**'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  // Names may hold control characters, so patterns must be able to match them.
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
  {
    files: ['packages/*/src/**/*.ts'],
    basePath: import.meta.dirname,
    rules: { 'no-restricted-syntax': ['error', NO_UNICODE_CLASS_LITERAL] },
  },
  forbidImports(['packages/!(core)/{src,test}/**', 'test/**', 'scripts/**'], ENTRY_POINTS_ONLY),
  forbidImports(['packages/content/src/**'], ENTRY_POINTS_ONLY, NO_KIT),
  forbidImports(['packages/kit/src/!(cli)/**'], ENTRY_POINTS_ONLY, NO_CLI),
  forbidImports(['packages/core/src/**'], NO_PACKAGE),
  forbidImports(['packages/core/src/moves/plan/**'], NO_PACKAGE, NO_NODE),
);
