// Has gyp itself evaluate binding.gyp for another system, so that it stays the one list of sources
// and flags.
import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { ROOT } from './sources.mjs';

/**
 * A target of gyp. Paths are relative to the package. An addon's `dependencies` include indirect ones.
 * @typedef {object} Unit
 * @property {string} name
 * @property {string[]} sources
 * @property {string[]} includes
 * @property {string[]} dependencies Their names.
 * @property {Settings} settings
 *
 * @typedef {{ [list in 'cflags' | 'cflags_c' | 'cflags_cc' | 'defines' | 'include_dirs']?: string[] } & {
 *   xcode_settings?: { MACOSX_DEPLOYMENT_TARGET?: string, OTHER_LDFLAGS?: string[] } }} Settings
 * @typedef {{ target_name: string, sources?: string[], dependencies?: string[],
 *   default_configuration: string, configurations: Record<string, Settings> }} Loaded
 */

// gyp has no generator that writes JSON.
const DUMP = `import argparse, gyp, json, sys
params = {'parallel': False, 'root_targets': None, 'options': argparse.Namespace(generator_output='.')}
loaded = gyp.Load(['binding.gyp'], 'gypd', json.loads(sys.argv[1]), sys.argv[2:], '.', params)
json.dump(loaded[2], sys.stdout)`;

/**
 * @param {Record<string, string | number>} variables At least `OS` and `target_arch`.
 * @param {string[]} includes More .gypi files, as node-gyp adds Node's.
 * @returns {Unit[]}
 */
export function readGyp(variables, includes = []) {
  const json = execFileSync('python3', ['-B', '-c', DUMP, JSON.stringify(variables), ...includes], {
    cwd: ROOT,
    env: { ...process.env, PYTHONPATH: join(ROOT, 'node_modules/node-gyp/gyp/pylib') },
    encoding: 'utf8',
  });
  /** @type {Record<string, Loaded>} */
  const targets = JSON.parse(json);
  return Object.entries(targets).map(([id, target]) => {
    /** @param {string} path */
    const locate = (path) => join(dirname(id), path);
    const settings = target.configurations[target.default_configuration];
    return {
      name: target.target_name,
      sources: (target.sources ?? []).map(locate),
      includes: (settings.include_dirs ?? []).map(locate),
      dependencies: (target.dependencies ?? []).map((other) => targets[other].target_name),
      settings,
    };
  });
}
