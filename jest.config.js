// No test may touch the user's own cache.
process.env.MACHGEN_CACHE_DIR = `${__dirname}/node_modules/.cache/machgen`;

module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  // These need Chromium and Neovim. `npm run test:browser` and `npm run test:editors` run them.
  testPathIgnorePatterns: ['<rootDir>/test/browser/', '<rootDir>/test/editors/'],
  transform: { '\\.ts$': '<rootDir>/test/support/transform.js' },
  // By default jest leaves a core idle, which on two cores doubles the time.
  maxWorkers: '100%',
  testTimeout: 120_000,
};
