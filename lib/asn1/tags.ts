export const TAG_CLASSES = ['universal', 'application', 'context', 'private'] as const;

/** The class of a tag. `context` is context-specific, written `[n]`. */
export type TagClass = (typeof TAG_CLASSES)[number];

export const TAG_NUMBERS = {
  BOOLEAN: 1,
  INTEGER: 2,
  'BIT STRING': 3,
  'OCTET STRING': 4,
  NULL: 5,
  'OBJECT IDENTIFIER': 6,
  UTF8String: 12,
  SEQUENCE: 16,
  SET: 17,
  NumericString: 18,
  PrintableString: 19,
  T61String: 20,
  VideotexString: 21,
  IA5String: 22,
  UTCTime: 23,
  GeneralizedTime: 24,
  GraphicString: 25,
  VisibleString: 26,
  GeneralString: 27,
  UniversalString: 28,
  BMPString: 30,
} as const;

/** The universal types that the reader knows, as ASN.1 spells them. */
export type TypeName = keyof typeof TAG_NUMBERS;

export const TYPE_NAMES = Object.keys(TAG_NUMBERS) as readonly TypeName[];

const NAMES_BY_NUMBER = Array.from({ length: 31 }, (_, tag) =>
  TYPE_NAMES.find((name) => TAG_NUMBERS[name] === tag),
);

/** Strings outside QSC's set. Their constructed form passes without a type, as any unknown tag does. */
const STRINGS_BEYOND_QSC: readonly number[] = [
  TAG_NUMBERS.NumericString,
  TAG_NUMBERS.VideotexString,
  TAG_NUMBERS.GraphicString,
  TAG_NUMBERS.GeneralString,
];

export function typeName(
  tagClass: TagClass,
  constructed: boolean,
  tag: number,
): TypeName | undefined {
  if (tagClass !== 'universal' || tag >= 31) return undefined;
  // Nearly every constructed element is a SEQUENCE or a SET, and is spared the search.
  return constructed && tag > TAG_NUMBERS.SET && STRINGS_BEYOND_QSC.includes(tag)
    ? undefined
    : NAMES_BY_NUMBER[tag];
}

export function isConstructedType(type: TypeName): boolean {
  return type === 'SEQUENCE' || type === 'SET';
}

export function describeTag(tagClass: TagClass, constructed: boolean, tag: number): string {
  const type = typeName(tagClass, constructed, tag);
  if (type !== undefined && constructed === isConstructedType(type)) return type;
  const prefix = tagClass === 'context' ? '' : `${tagClass.toUpperCase()} `;
  return `${constructed ? 'constructed' : 'primitive'} ${type ?? `[${prefix}${tag}]`}`;
}
