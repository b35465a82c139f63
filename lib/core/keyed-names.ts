// Makes it a compile error to name a MAC and pass no options, or only an encoding.
//
// Any object may hold a key that its type does not show, and a name that is a union or a generic
// may stand for no MAC, so all of those compile. The two arguments are therefore only watched:
// a plain type parameter would leave the conditions undecided for a caller that is generic.
import type { Spelling } from './algorithm.js';
import type { HmacName } from './families/hmac.js';
import type { KmacName } from './families/kmac.js';
import type { AlgorithmName } from './table.js';

type IsAll<Name, Set> = [Name] extends [never] ? false : [Name] extends [Set] ? true : false;
type IsOnlyText<Given> = 'key' extends Given ? false : 'charAt' extends Given ? true : false;
/** Always `never`. Inference through a template keeps literals, and drops generics. */
type WatchedName<Name> = Name extends string ? (Name extends unknown ? never : `${Name}`) : never;

/** The property names of options that were left out, which count as an encoding's do. */
export type NoOptions = keyof string;

/** An algorithm's name. `Name` is inferred from its literals, and `Given` by `Watched`. */
export type NameFor<Name, Given> = [IsAll<Name, KmacName | HmacName>, IsOnlyText<Given>] extends [
  true,
  true,
]
  ? 'a MAC needs the option key'
  : Spelling<AlgorithmName> | WatchedName<Name>;

/** The same as `Options`. `Given` is inferred as the property names of what was passed. */
export type Watched<Options, Given extends PropertyKey> = Options &
  ([Given] extends [PropertyKey] ? unknown : Record<Given, unknown>);
