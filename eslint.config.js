import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Data flows down this list, so a folder may run code only from those before it. Types may come from anywhere. */
const FLOW = [
  'numeric',
  'raster',
  'tables',
  'emulsion',
  'imaging',
  'segmentation',
  'granulometry',
  'grains',
  'review/edits',
  'features',
  'models',
  'clustering',
  'qc',
  'result',
  'report',
  'pipeline',
  'experiments',
  'review/server',
  'cli',
];

const importsFollowTheData = FLOW.slice(0, -1).map((folder, i) => {
  const later = [...FLOW.slice(i + 1), 'review/page'].join('|').replaceAll('review/', '(review/)?');
  const regex = `^(\\.\\./)+(${later})/`;
  const patterns = [
    { regex, allowTypeImports: true, message: `It comes after ${folder} in the flow of data.` },
  ];
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
});

/** The page runs in a browser, so it may run no code that needs Node. */
const pageStaysInTheBrowser = {
  files: ['src/review/page/**/*.{ts,tsx}'],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: '^(node:|(\\.\\./)+(server|pipeline|cli)/)',
            allowTypeImports: true,
            message: 'It needs Node.',
          },
        ],
      },
    ],
  },
};

export default defineConfig(
  { ignores: ['dist', 'out*'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,tsx}'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      'import-x/no-cycle': ['error', { includeTypes: true, ignoreExternal: true }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
    },
  },
  importsFollowTheData,
  pageStaysInTheBrowser,
);
