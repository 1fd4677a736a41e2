// The names that GCC's common code or machgen looks up, so that a description defines them without using them.

const ATTRIBUTES = new Set([
  ...['length', 'enabled', 'preferred_for_size', 'preferred_for_speed'],
  ...['predicable', 'ce_enabled', 'nonce_enabled', 'reach'],
]);

const ENUMS = new Set(['register_name', 'register_alias', 'register_letter', 'offset_operator']);

const CONSTANTS = [
  /^(?:(?:STACK|FRAME|HARD_FRAME|ARG|RETURN_ADDRESS)_POINTER|STATIC_CHAIN(?:_INCOMING)?|PIC_OFFSET_TABLE|PC|SP|ZERO)_REGNUM$/,
  /^(?:FIRST_PSEUDO_REGISTER|(?:FIRST|LAST)_STACK_REG|(?:UNITS|BITS)_PER_WORD|(?:MIN|MAX)_ADDRESS_OFFSET)$/,
];

export const isAttributeRead = (name: string): boolean => ATTRIBUTES.has(name);
export const isEnumRead = (name: string): boolean => ENUMS.has(name);
export const isConstantRead = (name: string): boolean => CONSTANTS.some((pattern) => pattern.test(name));
