// Cross-builds one target's binaries with zig, which needs no SDK for any of them.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readGyp } from './gyp.mjs';
import { ROOT } from './sources.mjs';
import { inToolchain, outputOf } from './toolchain.mjs';

/** @typedef {import('./targets.mjs').Target} Target */
/** @typedef {import('./gyp.mjs').Unit} Unit */
/** @typedef {{ target: Target, triple: string, cpu: string, folder: string }} Build */

/** @type {Record<string, string>} */
const GYP_SYSTEMS = { linux: 'linux', darwin: 'mac', win32: 'win' };
const ADDONS = ['sha3', 'sha3_qsc'];

/** @type {(program: string, args: string[]) => void} */
function run(program, args) {
  // Standard output belongs to `npm pack`, which prints the tarball's name there.
  execFileSync(inToolchain(`bin/${program}`), args, { cwd: ROOT, stdio: ['ignore', 2, 2] });
}

/** The folder of Node-API's headers, which are the same for every system. */
export function nodeHeaders() {
  const folder = join(
    process.env.npm_config_nodedir ?? dirname(dirname(process.execPath)),
    'include/node',
  );
  if (existsSync(join(folder, 'node_api.h'))) return folder;
  throw new Error(
    `${folder} lacks Node's headers. Set npm_config_nodedir to a Node that has them.`,
  );
}

/**
 * zig takes instruction sets only as features after -mcpu, under LLVM's names.
 * @param {string} flag One of GCC's -m flags.
 */
function featuresOf(flag) {
  const arm = /^-march=armv(\d(?:\.\d)?)-a((?:\+\w+)*)$/.exec(flag);
  if (arm) return `+v${arm[1].replace('.', '_')}a${arm[2].replace('+crypto', '+aes+sha2')}`;
  if (!/^-m(?!no-)[\w.]+$/.test(flag)) throw new Error(`${flag} has no translation for zig.`);
  return `+${flag.slice(2).replace('.', '_')}${flag.startsWith('-mavx512') ? '+evex512' : ''}`;
}

/** @type {(build: Build, unit: Unit, source: string, more?: string[]) => string} */
function compile({ target, triple, cpu, folder }, { name, includes, settings }, source, more = []) {
  const { cflags = [], cflags_c = [], cflags_cc = [], defines = [] } = settings;
  const object = join(folder, `${name}-${source.replaceAll('/', '-')}.o`);
  const features = cflags.filter((flag) => flag.startsWith('-m')).map(featuresOf);
  // Beside gyp's flags come those that node-gyp would add.
  const language = source.endsWith('.cc')
    ? ['c++', '-std=gnu++17', '-fno-exceptions', '-fno-rtti', `-I${nodeHeaders()}`, ...cflags_cc]
    : ['cc', ...cflags_c];
  run('zig', [
    ...[...language, '-target', triple, `-mcpu=${cpu}${features.join('')}`],
    ...['-g0', '-ffunction-sections', '-fdata-sections', '-fno-stack-protector'],
    // Apple's ABI asks for frame pointers.
    ...(target.platform === 'darwin' ? [] : ['-fomit-frame-pointer']),
    ...cflags.filter((flag) => !flag.startsWith('-m')),
    ...['-Wno-unused-parameter', '-DBUILDING_NODE_EXTENSION', ...more],
    ...defines.map((define) => `-D${define}`),
    ...includes.map((include) => `-I${include}`),
    ...['-c', source, '-o', object],
  ]);
  return object;
}

/** @type {(build: Build, addon: Unit, objects: string[]) => string} */
function compileHostLookup(build, addon, objects) {
  const symbols = outputOf('llvm-nm', '--undefined-only', '--just-symbol-name', ...objects);
  const names = [...new Set(symbols.match(/(?<=^__imp_)(napi|node_api)_\w+$/gm))].sort();
  const list = `-DHOST_FUNCTIONS=${names.map((name) => `X(${name})`).join(' ')}`;
  return compile(build, addon, 'native/cross/windows_host.c', [list]);
}

/** @type {(build: Build, addon: Unit, objects: string[], output: string) => void} */
function linkMachO({ target }, { settings }, objects, output) {
  const { MACOSX_DEPLOYMENT_TARGET: version = '', OTHER_LDFLAGS = [] } =
    settings.xcode_settings ?? {};
  // zig's own linker signs for arm64 alone.
  run('ld64.lld', [
    ...['-bundle', '-arch', target.arch === 'x64' ? 'x86_64' : 'arm64', '-adhoc_codesign'],
    ...['-platform_version', 'macos', version, version, '-undefined', 'dynamic_lookup'],
    ...['-dead_strip', '-S', '-x', '-o', output],
    ...OTHER_LDFLAGS.flatMap((flag) => flag.split(',').slice(1)),
    ...[...objects, inToolchain('lib/zig/libc/darwin/libSystem.tbd')],
  ]);
}

/** @type {(build: Build, addon: Unit, objects: string[], output: string) => void} */
function link(build, addon, objects, output) {
  const { target, triple, cpu } = build;
  if (target.platform === 'darwin') return linkMachO(build, addon, objects, output);
  const more =
    target.platform === 'win32'
      ? [compileHostLookup(build, addon, objects)]
      : ['-Wl,--version-script=native/node/exports.map'];
  // `cc`, unlike `c++`, links no C++ library.
  const flags = [
    'cc',
    '-target',
    triple,
    `-mcpu=${cpu}`,
    '-O3',
    '-shared',
    '-s',
    '-Wl,--gc-sections',
  ];
  run('zig', [...flags, ...objects, ...more, '-o', output]);
}

/**
 * Builds in `folder`, and gives the paths of the two binaries there.
 * @type {(target: Target, folder: string) => string[]}
 */
export function buildWithZig(target, folder) {
  const { platform, arch, libc } = target;
  const werror = Number(/\bwerror=1\b/.test(process.env.GYP_DEFINES ?? ''));
  const units = readGyp({ OS: GYP_SYSTEMS[platform], target_arch: arch, werror });
  const named = Object.fromEntries(units.map((unit) => [unit.name, unit]));
  const macos = named.sha3.settings.xcode_settings?.MACOSX_DEPLOYMENT_TARGET;
  const system = { darwin: `macos.${macos}`, win32: 'windows-gnu' }[platform] ?? `linux-${libc}`;
  const triple = `${arch === 'x64' ? 'x86_64' : 'aarch64'}-${system}`;
  const build = { target, triple, cpu: 'baseline', folder };

  const objects = Object.fromEntries(
    units.map((unit) => [unit.name, unit.sources.map((source) => compile(build, unit, source))]),
  );
  const runtime = compile(build, named.sha3, 'native/cross/cxx_runtime.cc');
  return ADDONS.map((name) => {
    const output = join(folder, `${name}.node`);
    const own = [name, ...named[name].dependencies].flatMap((unit) => objects[unit]);
    link(build, named[name], [...own, runtime], output);
    return output;
  });
}
