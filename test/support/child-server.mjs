import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Runs a program that prints its URL once it listens. */
export async function startServer(args, options) {
  const child = spawn(process.execPath, args, options);
  const exited = once(child, 'close');
  const server = {
    stderr: '',
    async kill() {
      child.kill('SIGKILL');
      await exited;
    },
  };
  child.stderr.on('data', (text) => (server.stderr += text));
  const [line] = await Promise.race([once(child.stdout, 'data'), exited]);
  [server.origin] = /http:\/\/127\.0\.0\.1:\d+/.exec(line) ?? [];
  if (server.origin === undefined) throw new Error(`The server did not start: ${server.stderr}`);
  return server;
}
