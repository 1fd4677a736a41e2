// Installs the locked dependencies unless they are in place. Plain JavaScript, because ts-node is one of them.
const { execSync } = require('node:child_process');
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..');
const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));

const isInstalled = ([folder, { version, optional }]) =>
  folder === '' ||
  (existsSync(join(root, folder, 'package.json')) ? readJson(folder, 'package.json').version === version : optional);

if (!Object.entries(readJson('package-lock.json').packages).every(isInstalled)) {
  console.error('Installing the dependencies...');
  execSync('npm ci --include=dev --ignore-scripts', { cwd: root, stdio: 'inherit' });
}
