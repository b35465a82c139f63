import { outputOf } from '../toolchain.mjs';

export const NODE_API = /^(napi|node_api)_/;

/**
 * The first group of each match in what one of LLVM's tools prints.
 * @type {(pattern: RegExp, tool: string, ...args: string[]) => string[]}
 */
export const find = (pattern, tool, ...args) =>
  [...outputOf(`llvm-${tool}`, ...args).matchAll(pattern)].map((match) => match[1]);

/** @type {(path: string, expected: string) => string[]} */
export function checkFormat(path, expected) {
  const [format] = find(/^Format: (.*)$/gm, 'readobj', path);
  return format === expected ? [] : [`is ${format}, not ${expected}`];
}
