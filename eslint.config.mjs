import js from '@eslint/js';
import tseslint from 'typescript-eslint';

/** What each folder of `src` may import besides itself. */
const mayImport = {
  engine: [],
  protocol: ['engine'],
  system: ['engine', 'node'],
  worker: ['engine', 'protocol', 'system', 'node'],
  host: ['engine', 'protocol', 'node', 'vscode'],
  webview: ['engine', 'protocol'],
  cli: ['engine', 'system', 'node'],
};

const importPattern = (name) => ({ node: '^node:', vscode: '^vscode$' })[name] ?? `^(\\.\\./)+${name}/`;

const layers = Object.entries(mayImport).map(([folder, allowed]) => ({
  files: [`src/${folder}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [...Object.keys(mayImport), 'node', 'vscode']
          .filter((name) => name !== folder && !allowed.includes(name))
          .map((name) => ({ regex: importPattern(name), message: `src/${folder} may not import ${name}.` })),
      },
    ],
  },
}));

export default tseslint.config(
  { ignores: ['dist', '.cache'] },
  js.configs.recommended,
  { ignores: ['test/**'], rules: { 'no-sequences': ['error', { allowInParentheses: false }] } },
  { files: ['**/*.{ts,tsx,mjs}'], extends: [tseslint.configs.recommended], rules: { 'no-undef': 'off' } },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      eqeqeq: 'error',
      // A base class may ignore an argument that its subclasses use.
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: ['**/*.cjs'], languageOptions: { sourceType: 'commonjs', globals: { process: 'readonly' } } },
  {
    // These are users' scripts, whose functions and classes are called by Hashscope and need no export.
    files: ['test/programs/{javascript,shards,writers}/**'],
    languageOptions: { globals: { console: 'readonly', require: 'readonly', __dirname: 'readonly' } },
    rules: { 'no-unused-vars': 'off', '@typescript-eslint/no-unused-vars': 'off' },
  },
  {
    files: ['src/engine/**'],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'require', 'window', 'document'] },
  },
  {
    files: ['src/host/**'],
    ignores: ['src/host/prompts.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['showInputBox', 'showQuickPick', 'createInputBox', 'createQuickPick'].map((property) => ({
          property,
          message: 'Ask through src/host/prompts.ts, which keeps the typing when the focus moves.',
        })),
      ],
    },
  },
  ...layers,
);
