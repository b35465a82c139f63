import { checkNoSurplus } from '../arguments.js';
import type { Family } from '../catalogue.js';
import { Computation, toClassOptions } from '../computation.js';

/** For the classes of the form `new Class(algorithm, length, options)`. */
export function fromArguments(
  family: Family,
  [name, length, options, ...surplus]: unknown[],
): Computation {
  checkNoSurplus(surplus, `new ${family.algorithms[0].family}(algorithm, length, options)`);
  const algorithm = family.find(name);
  return Computation.withLength(algorithm, length, toClassOptions(algorithm, options));
}
