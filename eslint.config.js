import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// The folders of src that each folder may import. Imports run one way, from the top of this table down.
const BASE = ['ladder', 'adders', 'math'];
const GRAPHS = ['dataflow', 'interface', ...BASE];
const MAY_IMPORT = {
  cli: ['commands', 'formats', 'report', 'ladder', 'math'],
  commands: [
    'structures',
    'report',
    'accuracy',
    'prove',
    'synth',
    'verify',
    'tools',
    'emit',
    'formats',
    'compile',
    'passes',
    'netlist',
    'search',
    'families',
    'model',
    ...GRAPHS,
  ],
  structures: ['report', 'formats', 'search', 'families', ...BASE],
  report: ['accuracy', 'emit', 'formats', 'compile', 'netlist', 'target', ...GRAPHS],
  accuracy: ['compile', 'netlist', 'model', ...GRAPHS],
  // The proof checker judges the ranges and the adder graphs, so it shares no code with them.
  prove: ['tools', 'emit', 'formats', 'interface', 'ladder', 'math'],
  synth: ['verify', 'tools', 'emit', 'formats', 'ladder', 'math'],
  verify: ['tools', 'emit', 'formats', 'compile', 'model', ...GRAPHS],
  tools: ['formats'],
  emit: ['formats', 'compile', 'netlist', ...GRAPHS],
  formats: BASE,
  compile: ['estimate', 'passes', 'retiming', 'target', 'netlist', ...GRAPHS],
  estimate: ['target', 'netlist', ...GRAPHS],
  passes: ['retiming', 'target', 'netlist', ...GRAPHS],
  retiming: ['target', ...GRAPHS],
  target: GRAPHS,
  netlist: GRAPHS,
  dataflow: ['interface', ...BASE],
  interface: ['ladder'],
  search: ['families', ...BASE],
  families: BASE,
  // The golden model judges the adder graphs and the netlist, so it shares no code with them.
  model: ['ladder'],
  ladder: ['adders', 'math'],
  adders: ['math'],
  math: [],
};
const EDGES = ['cli', 'commands', 'formats', 'emit', 'verify', 'tools'];

const importDirection = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const forbidden = [...Object.keys(MAY_IMPORT), 'index'].filter((other) => ![folder, ...allowed].includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${forbidden.join('|')})(/|\\.js$)`,
      message: `src/${folder} may import only: ${allowed.join(', ') || 'itself'}.`,
    },
  ];
  if (!EDGES.includes(folder)) {
    patterns.push({ regex: '^(node:)?fs', message: 'Only the edges touch files.' });
  }
  if (folder === 'model') {
    patterns.push({
      regex: '/ladder/(extension\\.js|image/(?!(frame|lattices|plan)\\.js))',
      message: 'The cores are built from this, so the model must read the design without it.',
    });
  }
  if (folder !== 'tools') {
    patterns.push({ regex: '^(node:)?child_process', message: 'Only src/tools starts programs.' });
  }
  return { files: [`src/${folder}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist', 'hdl-out'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // No type checker reads the tests, so the linter must find a missing import.
  {
    files: ['test/**/*.ts'],
    rules: { 'no-undef': 'error' },
    languageOptions: { globals: { NodeJS: 'readonly' } },
  },
  importDirection,
);
