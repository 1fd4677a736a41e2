import type { AttributeData } from '../runtime/attributes';
import { render } from './render';
import { printed, Rows } from './rows';
import { RUNTIMES } from './templates.compiled';

export function attributesModule(data: AttributeData): string {
  const rows = new Rows();
  const defaults = data.attributes.map((attribute) => rows.add([attribute[3]]));
  const settings = data.settings.map((list) => rows.add([list]));
  const tests = data.tests.map((test) => rows.add([test]));
  const asmSettings = rows.add([data.asmSettings]);
  return render('attributes.ts', {
    shared: rows.shared(),
    attributes: data.attributes.map(([name, values, isConstant], index) => ({
      name,
      values,
      isConstant,
      usual: defaults[index](),
    })),
    settings: printed(settings),
    asmSettings: asmSettings(),
    tests: printed(tests),
    delaySlots: data.delaySlots,
    runtime: RUNTIMES.attributes,
  });
}
