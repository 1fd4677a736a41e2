// What can be told without a browser. The rest is in test/browser/.
import { formatPage } from '../../src/view/page';
import { blockOf, dependence, dualIssue, sampleBlock, sampleLoop } from '../support/timed-block';

test('the page has the causes and the kernel, and links only to itself', async () => {
  const target = await dualIssue();
  const page = formatPage([{ name: 'f', blocks: [sampleBlock(target), sampleLoop(target)] }], target, 'f.s');
  const text = page.replace(/<[^>]*>/g, '');
  expect(text).toContain('stall ×4 F waits for core_divider, held by div r4,r1,r1 D');
  expect(text).toContain('initiation interval (II) 3, bound by a recurrence');
  expect(page.match(/\b(?:href|src)="[^"]*"|url\(|@import/g)).toEqual(['href="#f0"', 'href="#top"']);
});

test('markup in any name is escaped', async () => {
  const target = await dualIssue();
  const markup = '"><i>';
  const block = {
    ...blockOf(
      target,
      [
        [`add ${markup}`, 0],
        ['add', 3],
      ],
      [dependence(0, 1, 3, markup)],
    ),
    label: `.${markup}`,
  };
  const page = formatPage([{ name: markup, blocks: [block] }], target, markup);
  expect(page).toContain('&quot;&gt;&lt;i&gt;');
  expect(page).not.toContain('<i>');
});
