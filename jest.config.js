// No test may touch the user's own cache.
process.env.MACHGEN_CACHE_DIR = `${__dirname}/node_modules/.cache/machgen`;

// Coverage and watching need src/ to be loaded by jest itself.
const sharesSource = !process.argv.some((argument) => /^--(coverage|collect-?coverage|watch)/i.test(argument));

module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  // These need Chromium and Neovim. `npm run test:browser` and `npm run test:editors` run them.
  testPathIgnorePatterns: ['<rootDir>/test/browser/', '<rootDir>/test/editors/'],
  transform: { '\\.ts$': ['<rootDir>/test/support/transform.js', { sharesSource }] },
  testEnvironment: sharesSource ? '<rootDir>/test/support/environment.js' : 'node',
  // By default jest leaves a core idle, which on two cores doubles the time.
  maxWorkers: '100%',
  // A worker ends with a heap of several hundred megabytes, and the default gives it half a second.
  workerGracefulExitTimeout: 5000,
  testTimeout: 120_000,
};
