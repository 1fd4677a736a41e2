import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { check } from '../../src';

const MD = join(__dirname, '../../md');

test.each(readdirSync(MD))('md/%s has no faults and no warnings', async (name) => {
  expect(await check([join(MD, name, `${name}.md`)], { jobs: 1 })).toEqual([]);
});
