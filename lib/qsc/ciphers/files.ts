// Encrypts and decrypts files: the arguments, and what has to be opened, closed and wiped.
import { ASYNC_OPTIONS, type Options, Task, whenAborted } from '../../core/extend.js';
import { openFile, toPath } from '../../node/extend.js';
import { createWhole } from '../../storage/durable.js';
import {
  AUTHENTICATED_MODES,
  isSet,
  readOptions,
  toCsxKey,
  toMode,
  toOptionalBytes,
} from './checks.js';
import { type Header, newHeader, startFileKey } from './container.js';
import { Conversion } from './conversion.js';
import { toDestination } from './destination.js';

const DECRYPT_OPTIONS = ['associatedData', 'overwrite', ...ASYNC_OPTIONS];
const ENCRYPT_OPTIONS = ['mode', 'chunkSize', ...DECRYPT_OPTIONS];

/** Encrypts if it is given a header, and decrypts if not. */
async function convertFile(
  key: unknown,
  sourceValue: unknown,
  destinationValue: unknown,
  options: Options,
  given?: Header,
): Promise<void> {
  const sourcePath = toPath(sourceValue);
  const destinationPath = toDestination(destinationValue);
  const overwrite = isSet(options, 'overwrite');
  const task = new Task(options);
  task.check();
  const associatedData = toOptionalBytes(options.associatedData, 'associatedData');
  const derivation = startFileKey(toCsxKey(key), associatedData);
  const reading = new AbortController();
  const stopReading = (): void => {
    reading.abort(task.signal?.reason);
  };
  const stopListening = task.signal && whenAborted(task.signal, stopReading);
  let fileKey: Buffer | undefined;
  try {
    // The source is closed before the rename, so that a file can replace itself on Windows too.
    await createWhole(destinationPath, overwrite, async (destination) => {
      const source = await openFile(sourcePath, reading.signal);
      try {
        task.progress.total = source.size;
        const encrypts = given !== undefined;
        const conversion = new Conversion(encrypts, source, destination, task, stopReading);
        const header = await (given ? conversion.writeHeader(given) : conversion.readHeader());
        fileKey = derivation.update(header.bytes).digest();
        await conversion.convertChunks(header, fileKey);
      } finally {
        await source.close();
      }
    });
  } finally {
    stopListening?.();
    derivation.destroy();
    fileKey?.fill(0);
  }
}

type Arguments = [key: unknown, source: unknown, destination: unknown, options: unknown];

export async function encryptFile(...[key, source, destination, given]: Arguments): Promise<void> {
  const options = readOptions(given, 'CSX.encryptFile', ENCRYPT_OPTIONS);
  const header = newHeader(toMode(options, AUTHENTICATED_MODES), options.chunkSize);
  await convertFile(key, source, destination, options, header);
}

export async function decryptFile(...[key, source, destination, given]: Arguments): Promise<void> {
  await convertFile(
    key,
    source,
    destination,
    readOptions(given, 'CSX.decryptFile', DECRYPT_OPTIONS),
  );
}
