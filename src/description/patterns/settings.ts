// The three ways in which an insn sets an attribute: set_attr, set_attr_alternative, and set.
import { rtxAt, textAt, withField, type Rtx } from '../../rtl/rtx';

/** The attribute that a setting is for; nothing if the expression is no setting. */
export function settingName(setting: Rtx): string | undefined {
  if (setting.code === 'set_attr' || setting.code === 'set_attr_alternative') return textAt(setting, 0);
  return setting.code === 'set' && rtxAt(setting, 0).code === 'attr' ? textAt(rtxAt(setting, 0), 0) : undefined;
}

export const renameSetting = (setting: Rtx, name: string): Rtx =>
  withField(setting, 0, setting.code === 'set' ? withField(rtxAt(setting, 0), 0, name) : name);

/** The value as written, if it is a plain string. */
export function settingText(setting: Rtx): string | undefined {
  if (setting.code === 'set_attr') return textAt(setting, 1);
  return setting.code === 'set' && rtxAt(setting, 1).code === 'const_string' ? textAt(rtxAt(setting, 1), 0) : undefined;
}

export const lastSetting = (settings: readonly Rtx[], name: string): Rtx | undefined =>
  settings.findLast((setting) => settingName(setting) === name);
