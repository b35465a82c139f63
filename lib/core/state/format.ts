// The body of a saved state, version 1. docs/state.md describes it; released bytes never change.
import type { OwnBuffer } from '#platform';
import type { Algorithm, Setup } from '../algorithm.js';
import { checkOptionNames, NO_BYTES } from '../arguments.js';
import {
  checkLeastLength,
  Computation,
  LONGEST_FIXED_LENGTH,
  readSettings,
} from '../computation.js';
import { Sha3Error } from '../errors.js';
import { SpongeField } from '../state-engine.js';
import { seal, unseal } from './envelope.js';
import { invalidState, StateReader, StateWriter } from './fields.js';

const Flag = { xof: 1, ended: 2, squeezing: 4, shake: 8 } as const;

/** cSHAKE with both strings empty is SHAKE, and pads differently. */
function isPlainShake({ algorithm, initial }: Setup): boolean {
  return algorithm.mayBeShake && initial.laneState?.[SpongeField.suffix] === 0x1f;
}

export function writeState(computation: Computation): OwnBuffer {
  const { setup, engine, squeezer } = computation;
  const { algorithm, settings, initial } = setup;
  const writer = new StateWriter();
  writer.text(algorithm.name);
  writer.byte(
    (computation.isXof ? Flag.xof : 0) |
      (computation.hasEnded ? Flag.ended : 0) |
      (squeezer === undefined ? 0 : Flag.squeezing) |
      (isPlainShake(setup) ? Flag.shake : 0),
  );
  writer.integer(setup.length);
  const entries = Object.entries(settings) as [string, number][];
  writer.byte(entries.length);
  for (const [name, value] of entries) {
    writer.text(name);
    writer.integer(value);
  }
  initial.save(writer);
  engine.save(writer);
  squeezer?.save(writer);
  return seal(writer);
}

/** Holds a stored length to what the algorithm's constructor could have been given. */
function checkLength(algorithm: Algorithm, length: number, isXof: boolean): void {
  const isChosen = algorithm.options.includes('length') && !algorithm.isAlwaysXof;
  const mustBeXof = isChosen ? length === 0 : algorithm.isAlwaysXof;
  if (isXof !== mustBeXof || (!isChosen && length !== algorithm.defaultLength)) {
    throw invalidState(`${algorithm.name} cannot have its length`);
  }
  if (!isXof) checkLeastLength(algorithm, length);
}

function readComputation(
  reader: StateReader,
  findAlgorithm: (name: string) => Algorithm,
): Computation {
  const algorithm = findAlgorithm(reader.text());
  const flags = reader.byte(algorithm.mayBeShake ? 15 : 7);
  const has = (flag: number): boolean => (flags & flag) !== 0;
  const length = reader.integer(LONGEST_FIXED_LENGTH);
  checkLength(algorithm, length, has(Flag.xof));

  const stored = Object.create(null) as Record<string, number>;
  for (let left = reader.byte(255); left > 0; left--)
    stored[reader.text()] = reader.integer(2 ** 32);
  checkOptionNames(stored, algorithm.name, Object.keys(algorithm.ranges));
  const settings = readSettings(algorithm, stored);

  // Only the shape of this engine matters, since loading replaces all that it has absorbed.
  const placeholder = has(Flag.shake) ? NO_BYTES : Uint8Array.of(0);
  const initial = algorithm.start({
    length,
    settings,
    key: placeholder,
    customization: placeholder,
    name: NO_BYTES,
  });
  initial.load(reader);
  const computation = new Computation({ algorithm, settings, length, initial }, has(Flag.xof));
  computation.hasEnded = has(Flag.ended);
  reader.mayHaveLastBits = computation.hasEnded && initial.endWithBits !== undefined;
  computation.engine.load(reader);
  if (has(Flag.squeezing) && has(Flag.xof)) computation.squeezer = initial.squeezer();
  computation.squeezer?.load(reader);
  if (!reader.isAtEnd) throw invalidState('it has more fields than its algorithm');
  return computation;
}

export function readState(state: unknown, findAlgorithm: (name: string) => Algorithm): Computation {
  return unseal(state, (body) => {
    try {
      return readComputation(new StateReader(body), findAlgorithm);
    } catch (error) {
      // A stored value that fails an argument's check is a fault of the state, not of the caller.
      throw error instanceof Sha3Error ? error : invalidState((error as Error).message);
    }
  });
}
