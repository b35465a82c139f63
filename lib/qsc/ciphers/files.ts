// Encrypts and decrypts files, several chunks at a time on libuv's pool.
import type { PathLike } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { handled } from '../../async/abort.js';
import { onPool } from '../../async/pool.js';
import { giveSlab, takeSlab } from '../../async/slabs.js';
import { ASYNC_OPTIONS, Task } from '../../async/task.js';
import { createWhole } from '../../files/durable.js';
import { fileError, toPath } from '../../files/path.js';
import type { Options } from '../../values/check.js';
import {
  AUTHENTICATED_MODES,
  isSet,
  readOptions,
  toCsxKey,
  toMode,
  toOptionalBytes,
} from './checks.js';
import {
  type Header,
  HEADER_LENGTH,
  newHeader,
  parseHeader,
  startChunk,
  startFileKey,
} from './container.js';
import { toDestination } from './destination.js';
import { ciphers } from './native.js';
import { isWiped, notAuthentic } from './state.js';

const DECRYPT_OPTIONS = ['associatedData', 'overwrite', ...ASYNC_OPTIONS];
const ENCRYPT_OPTIONS = ['mode', 'chunkSize', ...DECRYPT_OPTIONS];

function wipeAndGive(slab: Uint8Array): void {
  // V8 fills shared memory an element at a time, so wide elements are eight times as fast.
  new BigInt64Array(slab.buffer, 0, slab.length / 8).fill(0n);
  giveSlab(slab);
}

/** One file on its way to another. */
class Conversion {
  constructor(
    private readonly encrypts: boolean,
    private readonly sourcePath: PathLike,
    private readonly source: FileHandle,
    private readonly destination: FileHandle,
    private readonly task: Task,
  ) {}

  /** Fills `buffer` unless the file ends first, and returns the bytes read. */
  private async read(buffer: Uint8Array): Promise<number> {
    let length = 0;
    try {
      while (length < buffer.length) {
        const { bytesRead } = await this.source.read(buffer, length, buffer.length - length, null);
        if (bytesRead === 0) break;
        length += bytesRead;
      }
    } catch (error) {
      throw fileError(error, this.sourcePath);
    }
    return length;
  }

  private async write(bytes: Uint8Array, position: number): Promise<void> {
    for (let at = 0; at < bytes.length;) {
      at += (await this.destination.write(bytes, at, bytes.length - at, position + at))
        .bytesWritten;
    }
  }

  async writeHeader(header: Header): Promise<Header> {
    await this.write(header.bytes, 0);
    return header;
  }

  async readHeader(): Promise<Header> {
    const bytes = Buffer.alloc(HEADER_LENGTH);
    const header = parseHeader(bytes.subarray(0, await this.read(bytes)));
    this.task.advance(HEADER_LENGTH);
    return header;
  }

  /** Converts the start of a slab in place, and writes it out. */
  private async convertChunk(
    header: Header,
    fileKey: Uint8Array,
    index: number,
    slab: Uint8Array,
    length: number,
  ): Promise<void> {
    const { encrypts } = this;
    const { chunkSize, tagLength } = header;
    if (!encrypts && length < tagLength) throw notAuthentic('the file is cut short');
    const input = slab.subarray(0, length);
    const output = slab.subarray(0, encrypts ? length + tagLength : length - tagLength);
    const sealedAt = HEADER_LENGTH + index * (chunkSize + tagLength);
    const state = startChunk(header, fileKey, index);
    try {
      await onPool(() => ciphers.cipherTransformAsync(state, input, output, encrypts, true));
      if (isWiped(state)) {
        throw notAuthentic(
          index === 0
            ? 'the key or associated data is wrong, or the file was altered or cut short'
            : `the file was altered or cut short in the chunk that starts at byte ${sealedAt}`,
        );
      }
    } finally {
      state.fill(0);
    }
    await this.write(output, encrypts ? sealedAt : index * chunkSize);
  }

  /** The first chunk that is not full is the last. */
  async convertChunks(header: Header, fileKey: Uint8Array): Promise<void> {
    const { task } = this;
    const sealedSize = header.chunkSize + header.tagLength;
    const fullLength = this.encrypts ? header.chunkSize : sealedSize;
    const underWay: Promise<number>[] = [];
    try {
      for (let index = 0, length = fullLength; length === fullLength; index++) {
        task.check();
        const slab = takeSlab(sealedSize);
        const reading = this.read(slab.subarray(0, fullLength));
        const converting = reading.then(async (read) => {
          await this.convertChunk(header, fileKey, index, slab, read);
          return read;
        });
        underWay.push(
          handled(
            converting.finally(() => {
              wipeAndGive(slab);
            }),
          ),
        );
        length = await reading;
        const mostUnderWay = length === fullLength ? task.threads : 0;
        while (underWay.length > mostUnderWay) task.advance((await underWay.shift()) ?? 0);
      }
    } finally {
      await Promise.allSettled(underWay);
    }
    task.complete();
  }
}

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
  let fileKey: Buffer | undefined;
  try {
    // The source is closed before the rename, so that a file can replace itself on Windows too.
    await createWhole(destinationPath, overwrite, async (destination) => {
      const source = await open(sourcePath).catch((error: unknown) => {
        throw fileError(error, sourcePath);
      });
      try {
        const stats = await source.stat();
        if (stats.isFile()) task.total = stats.size;
        const conversion = new Conversion(
          given !== undefined,
          sourcePath,
          source,
          destination,
          task,
        );
        const header = await (given ? conversion.writeHeader(given) : conversion.readHeader());
        fileKey = derivation.update(header.bytes).digest();
        await conversion.convertChunks(header, fileKey);
      } finally {
        await source.close();
      }
    });
  } finally {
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
