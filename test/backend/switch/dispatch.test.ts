import { compileDispatch } from '../../../src';
import { TARGETS, machineOf } from '../../support/compile';
import { sequence } from './sources';

const handlersOf = (count: number) => sequence(count).map((place) => `handler${place}`);

describe.each(TARGETS)('on %s', (target) => {
  const dispatch = async (handlers: string[], name = 'land') =>
    compileDispatch(await machineOf(target), { name, handlers });
  const branchesIn = (assembly: string) => assembly.match(/\t(cbn?z|b\.?(eq|ne|[gl][tes]|hi)\w*)\t/g) ?? [];

  test('a few handlers get a chain that does not test for the last', async () => {
    for (const count of [1, 2, 4]) {
      const assembly = await dispatch(handlersOf(count));
      expect(branchesIn(assembly)).toHaveLength(count - 1);
      expect(assembly).not.toContain('.4byte');
      expect(assembly.match(/handler\d/g).sort()).toEqual(handlersOf(count));
    }
  });

  test('more get a table in their order, without a range check', async () => {
    const handlers = [...handlersOf(7), 'handler2'];
    const assembly = await dispatch(handlers);
    expect(branchesIn(assembly)).toEqual([]);
    const reached = [...assembly.matchAll(/\.4byte\t(\.L\d+)/g)].map(
      ([, label]) => /handler\d/.exec(assembly.split(`${label}:`)[1])[0],
    );
    expect(reached).toEqual(handlers);
  });

  test('only names get into the assembly', async () => {
    await expect(dispatch([])).rejects.toThrow('at least one handler');
    await expect(dispatch(['a\n.text'])).rejects.toThrow('identifier');
    await expect(dispatch(['a'], '1')).rejects.toThrow('identifier');
  });
});
