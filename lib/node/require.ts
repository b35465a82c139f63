import { Module } from 'node:module';
import { resolve } from 'node:path';

/** Bundlers rewrite a plain `require` or `createRequire`, but cannot follow this. */
export function requireFrom(folder: string, id: string): unknown {
  return Reflect.get(Module, 'createRequire')(resolve(folder, 'package.json'))(id);
}
