// Hooks Node's two module loaders.
import { Module } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** noble 1.x is imported without `.js`, and 2.x with it. */
const NOBLE = /^@noble\/hashes\/sha3(\.js)?$/;

type Resolve = (name: string, context: { conditions: Iterable<string> }) => unknown;

/** What the types of Node 20 lack. */
const loaders = Module as unknown as {
  registerHooks?(hooks: {
    resolve: (...args: [...Parameters<Resolve>, next: Resolve]) => unknown;
  }): void;
  _resolveFilename: (name: string, ...rest: unknown[]) => string;
};

/** The older hooks run on a thread of their own, and `require` of an ES module goes past them. */
export const reachesEveryImport: boolean = loaders.registerHooks !== undefined;

function aliasImport(url: string): void {
  if (loaders.registerHooks === undefined) {
    const hook = `export const resolve = (name, context, next) =>
      next(${String(NOBLE)}.test(name) ? ${JSON.stringify(url)} : name, context);`;
    Module.register(`data:text/javascript,${encodeURIComponent(hook)}`);
    return;
  }
  loaders.registerHooks({
    resolve: (name, context, next) =>
      NOBLE.test(name) && [...context.conditions].includes('import')
        ? { url, shortCircuit: true }
        : next(name, context),
  });
}

/** No public hook reaches `require` before Node 22.15, nor `require.resolve` in all later versions. */
function aliasRequire(path: string): void {
  const resolve = loaders._resolveFilename;
  loaders._resolveFilename = function (name, ...rest) {
    return NOBLE.test(name) ? path : resolve.call(this, name, ...rest);
  };
}

/** By path, so that it serves packages that cannot see `sha3-native` themselves, as under pnpm. */
export function installAlias(): void {
  aliasImport(pathToFileURL(join(__dirname, 'noble.mjs')).href);
  aliasRequire(join(__dirname, 'noble.js'));
}
