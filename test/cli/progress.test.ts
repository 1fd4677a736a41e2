import { ProgressDisplay } from '../../src/cli/progress';

function shownBy(isTTY, milliseconds) {
  let text = '';
  const display = new ProgressDisplay({ isTTY, write: (more) => (text += more) }, () => milliseconds);
  display.update({ stage: 'automaton growing', name: 'core', states: 12345 });
  display.clear();
  return text;
}

test('progress shows only on a terminal and after a second, and is wiped at the end', () => {
  expect([shownBy(true, 900), shownBy(false, 5000)]).toEqual(['', '']);
  expect(shownBy(true, 1100).split('\r\x1b[K')).toEqual(['', expect.stringContaining('core: 12,345 states'), '']);
});
