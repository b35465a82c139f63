// One file of the store, on disk:
//
//   DIGEST.partial  the bytes that have arrived so far
//   DIGEST.state    the hash of the first `size` of them, so that they need not be read again
//   DIGEST          the whole file, once it has been checked
//   DIGEST.sha256   its SHA-256
//
// The process may die between any two steps, so their order matters. Above all, a state is saved
// only once the disk has every byte that it has hashed.
import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { appendFile, mkdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Digest, hashThrough, importState } from 'sha3-native';

/** @typedef {import('node:stream').Readable} Readable */
/** @typedef {ReturnType<typeof importState>} Hasher */

/** @param {string} path */
const sizeOf = (path) =>
  stat(path).then(
    ({ size }) => size,
    (error) => (error.code === 'ENOENT' ? undefined : Promise.reject(error)),
  );

export class Entry {
  /**
   * @param {string} folder
   * @param {string} digest The SHA3-256 that the file must have, in hex.
   */
  constructor(folder, digest) {
    this.folder = folder;
    this.digest = digest;
    this.path = join(folder, digest);
    this.partialPath = `${this.path}.partial`;
    this.statePath = `${this.path}.state`;
    this.sha256Path = `${this.path}.sha256`;
  }

  /** Undefined until the file is whole. */
  async stored() {
    const size = await sizeOf(this.path);
    if (size !== undefined) return { size, sha256: await readFile(this.sha256Path, 'utf8') };
  }

  read() {
    return createReadStream(this.path);
  }

  /** How many bytes of an unfinished upload are on disk. */
  async received() {
    return (await sizeOf(this.partialPath)) ?? 0;
  }

  async discardUpload() {
    await rm(this.statePath, { force: true });
    await rm(this.partialPath, { force: true });
  }

  /**
   * Adds a piece that is not the last.
   * @param {Readable} body
   */
  async append(body) {
    const hasher = await this.#catchUp();
    await this.#write(body, hashThrough(hasher));
    await this.#saveState(hasher);
  }

  /**
   * Adds the last piece, and gives the file's SHA-256 in base64. If the file has another digest
   * than its name, this discards it and gives undefined.
   * @param {Readable} body
   */
  async complete(body) {
    const isOnePiece = (await this.received()) === 0;
    const sha256 = createHash('sha256');
    const options = { expected: this.digest, also: isOnePiece ? [sha256] : [] };
    try {
      await this.#write(body, hashThrough(await this.#catchUp(), options));
    } catch (error) {
      if (/** @type {{ code?: string }} */ (error).code !== 'ERR_SHA3_MISMATCH') throw error;
      await this.discardUpload();
      return undefined;
    }
    // node:crypto cannot save a state, so its digest of several pieces takes a read of its own.
    if (!isOnePiece)
      for await (const chunk of createReadStream(this.partialPath)) sha256.update(chunk);

    const text = sha256.digest('base64');
    await writeFile(this.sha256Path, text, { flush: true });
    await rm(this.statePath, { force: true });
    await rename(this.partialPath, this.path);
    return text;
  }

  /**
   * If this fails, the tap may have hashed bytes that never reached the file. So its hash object is
   * dropped, and the next piece starts from the saved state.
   * @param {Readable} body
   * @param {import('node:stream').Transform} tap
   */
  async #write(body, tap) {
    const file = createWriteStream(this.partialPath, { flags: 'a', flush: true });
    const closed = new Promise((resolve) => file.on('close', () => resolve(undefined)));
    // A failed pipeline can settle while a write is still under way.
    await pipeline(body, tap, file).finally(() => closed);
  }

  /** The hash of all that is on disk: the saved state, and then the bytes that came after it. */
  async #catchUp() {
    await mkdir(this.folder, { recursive: true });
    const received = await this.received();
    const { hasher, size } = await this.#loadState(received);
    if (size < received) {
      await appendFile(this.partialPath, '', { flush: true });
      await hasher.file(this.partialPath, { start: size });
      await this.#saveState(hasher);
    }
    return hasher;
  }

  /**
   * A state only saves time. If it is missing or unusable, the file is hashed from its start.
   * @param {number} received
   * @returns {Promise<{ hasher: Hasher, size: number }>}
   */
  async #loadState(received) {
    try {
      const { size, state } = JSON.parse(await readFile(this.statePath, 'utf8'));
      if (size <= received) return { hasher: importState(Buffer.from(state, 'base64')), size };
    } catch {
      // As if there were none.
    }
    // Once the file had grown past it, a state that is ahead would look usable.
    await rm(this.statePath, { force: true });
    return { hasher: new Digest('sha3-256'), size: 0 };
  }

  /** @param {Hasher} hasher It has hashed the whole of the partial file, which is flushed. */
  async #saveState(hasher) {
    const saved = { size: await this.received(), state: hasher.exportState().toString('base64') };
    await writeFile(`${this.statePath}.new`, JSON.stringify(saved));
    await rename(`${this.statePath}.new`, this.statePath);
  }
}
