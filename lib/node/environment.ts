// What the process is set to, and allowed to do.
import type { startupSnapshot } from 'node:v8';
import { requireFrom } from './require.js';

/** Deno throws where it has no permission to read a variable. An empty one counts as unset. */
export function variable(name: string): string | undefined {
  try {
    return process.env[name] || undefined;
  } catch {
    return undefined;
  }
}

/** How many threads libuv's pool has. */
export function poolSize(): number {
  const size = Number.parseInt(variable('UV_THREADPOOL_SIZE') ?? '4', 10) || 1;
  return Math.min(Math.max(size, 1), 1024);
}

/** Opening a file in C would get round Node's and Deno's permissions, and Bun has no libuv. */
export function addonMayOpenFiles(): boolean {
  return (
    !('permission' in process && (process.permission as unknown) !== undefined) &&
    !process.versions.deno &&
    !process.versions.bun
  );
}

/** node:v8 takes milliseconds to load, so ask only when there is reason to. */
export function isBuildingSnapshot(): boolean {
  try {
    const v8 = requireFrom(process.execPath, 'node:v8') as {
      startupSnapshot: typeof startupSnapshot;
    };
    return v8.startupSnapshot.isBuildingSnapshot();
  } catch {
    return false;
  }
}
