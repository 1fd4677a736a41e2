import { settingName } from '../description/patterns/settings';
import type { Rtx } from '../rtl/rtx';
import { note } from '../source/reporter';
import { quote } from '../source/wording';
import type { Subject } from './subject';

export function checkAttributesSetOnce({ description }: Subject): void {
  for (const { attributes, isPredicated, reporter } of description.insns) {
    // Such a copy repeats the settings of its insn, and adds those of the define_cond_exec on purpose.
    if (isPredicated || attributes.length < 2) continue;
    const earlier = new Map<string, Rtx>();
    for (const setting of attributes) {
      const name = settingName(setting);
      if (name === undefined) continue;
      const first = earlier.get(name);
      if (first) {
        const message = `this insn sets attribute ${quote(name)} twice, and only this setting counts`;
        reporter.warning('attribute-set-twice', setting.place, message, note(first.place, 'this one is lost'));
      }
      earlier.set(name, setting);
    }
  }
}
