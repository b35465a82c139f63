// Starts upload-server.mjs on loopback, and puts it under load with wrk.
import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';

export class Server {
  #child = fork(new URL('upload-server.mjs', import.meta.url));
  port = 0;

  /** @param {(server: Server) => Promise<void>} use */
  static async with(use) {
    const server = new Server();
    try {
      [{ port: server.port }] = await once(server.#child, 'message');
      await use(server);
    } finally {
      server.#child.disconnect();
    }
  }

  /** @returns {Promise<{ microseconds: number, delay: number, peak: number }>} */
  async report(watchesDelay = false) {
    this.#child.send({ watchesDelay });
    return (await once(this.#child, 'message'))[0];
  }

  /** @type {(path: string, pieces: Buffer[]) => Promise<string>} */
  put = async (path, pieces) => {
    const put = request({ host: '127.0.0.1', port: this.port, path, method: 'PUT', agent: false });
    return text((await once(Readable.from(pieces).pipe(put), 'response'))[0]);
  };

  /** @type {(path: string, script: string, connections: number, watchesDelay?: boolean) => ReturnType<Server['report']>} */
  load = async (path, script, connections, watchesDelay) => {
    await this.report(watchesDelay);
    const url = `http://127.0.0.1:${this.port}${path}`;
    await promisify(execFile)('wrk', ['-t1', `-c${connections}`, '-d1s', '-s', script, url]);
    return this.report();
  };
}

/** @type {(directory: string, sizes: number[]) => string} */
export function writeScript(directory, sizes) {
  const path = join(directory, 'put.lua');
  const requests = sizes.map((size) => `wrk.format("PUT", nil, nil, string.rep("x", ${size}))`);
  // With no request() wrk sends one fixed buffer, and so takes less of the machine.
  const fixed = `wrk.method = "PUT"\nwrk.body = string.rep("x", ${sizes[0]})`;
  const mixed = `local all\nfunction init() all = { ${requests} } end
    function request() return all[math.random(#all)] end`;
  writeFileSync(path, sizes.length === 1 ? fixed : mixed);
  return path;
}
