import type { Rtl, RtlField } from '../runtime/rtl';

export const rtl = (code: string, mode: string, ...fields: RtlField[]): Rtl => ({ code, mode, fields });

export const integer = (value: bigint): Rtl => rtl('const_int', 'VOID', value);

export const register = (number: number, mode: string, name: string): Rtl => ({
  code: 'reg',
  mode,
  fields: [number],
  remark: name,
});
