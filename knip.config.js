// Finds dead files, exports and dependencies. With `--production` only what is marked `!` counts as a user, which finds
// the source that only tests reach.
const { posix } = require('node:path');

/** A grammar imports its helpers from the place that it is compiled to. */
function importsOfGrammar(text) {
  const folder = posix.dirname(/^# compiles to (\S+)/m.exec(text)[1]);
  return (text.match(/^import [^;]*;/gm) ?? []).join('\n').replace(/from '(?=\.)/g, `from '../${folder}/`);
}

const USED_WITHOUT_AN_IMPORT = [
  'src/**/worker.ts!',
  'src/report/browser/main.ts!',
  // Copied into automata.ts, whose template calls it.
  'src/runtime/automata-data.ts!',
  'md/*/hooks.ts!',
  'conformance/fuzz/worker.ts',
  'test/library/{release-*,types.d}.ts',
];

module.exports = {
  entry: ['grammar/*.ne!', 'test/**/*.test.ts', ...USED_WITHOUT_AN_IMPORT],
  project: ['{src,md}/**/*.ts!', 'grammar/*.ne!', '{scripts,conformance,bench,test}/**/*.{ts,js}'],
  compilers: { ne: importsOfGrammar },
  // A test may reach a part that its own file uses. The other run finds the exports that nothing imports.
  ignoreExportsUsedInFile: process.argv.includes('--production'),
};
