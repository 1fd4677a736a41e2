module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  transform: {
    '\\.ts$': ['ts-jest', { tsconfig: { rootDir: '.', isolatedModules: true, module: 'Node16', target: 'ES2023' } }],
  },
  testTimeout: 120_000,
};
