// Tests are not type-checked, so jest only needs the types stripped. Sucrase does that quickly, and keeps the lines.
const { transform } = require('sucrase');

/** In jest's sandbox each look-up of a global is slow, so a module takes those of the language once. */
const GLOBALS = 'Array BigInt Float64Array Infinity Int32Array JSON Map Math Number Object Set String Uint8Array'.split(
  ' ',
);

module.exports = {
  process(text, filePath) {
    const { code } = transform(text, {
      transforms: ['typescript', 'imports', 'jest'],
      disableESTransforms: true,
      filePath,
    });
    return { code: `((${GLOBALS}) => {${code}\n})(${GLOBALS});` };
  },
};
