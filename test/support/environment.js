// Jest would load src/ anew for each test file, and V8 would spend more time optimizing it than the tests take to run.
// Here each worker loads it once, outside the sandbox. `jest.spyOn` works on it, and `jest.mock` does not.
const { readFileSync } = require('node:fs');
const os = require('node:os');
const { TestEnvironment } = require('jest-environment-node');
const { stripTypes } = require('./transform');

require.extensions['.ts'] = (module, path) => module._compile(stripTypes(readFileSync(path, 'utf8'), path), path);

require('../../src/cli/engine.ts').tuneForGenerating();

// A thread needs the built worker.js, and one started from src/ would outlive its test. The commands' tests use threads.
os.availableParallelism = () => 1;

/** Those that tests hold the results of src/ against. */
const SHARED_CLASSES = { Error, RangeError, TypeError, Map, Set, Promise, Int32Array, Uint8Array };

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    Object.assign(this.global, SHARED_CLASSES, { requireShared: require });
    this.global.process.env = process.env;
  }
};
