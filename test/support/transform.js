// Tests are not type-checked, so jest only needs the types stripped. Sucrase does that quickly, and keeps the lines.
const { join } = require('node:path');
const { transform } = require('sucrase');

/** The product, and what loads its modules, which has a translator to warm up. */
const SHARED = ['src/', 'conformance/load.ts'].map((path) => join(__dirname, '../..', path));

/** In jest's sandbox each look-up of a global is slow, so a module takes those of the language once. */
const GLOBALS = 'Array BigInt Float64Array Infinity Int32Array JSON Map Math Number Object Set String Uint8Array'.split(
  ' ',
);

const stripTypes = (text, filePath) =>
  transform(text, { transforms: ['typescript', 'imports', 'jest'], disableESTransforms: true, filePath }).code;

module.exports = {
  stripTypes,
  process(text, filePath, { transformerConfig: { sharesSource } }) {
    // See environment.js.
    if (sharesSource && SHARED.some((path) => filePath.startsWith(path)))
      return { code: 'module.exports = requireShared(__filename);' };
    return { code: `((${GLOBALS}) => {${stripTypes(text, filePath)}\n})(${GLOBALS});` };
  },
};
