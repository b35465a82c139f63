// Builds the C tests outside node-gyp, with the compiler and flags that each check needs.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';

export const root = join(import.meta.dirname, '../..');
export const scratch = mkdtempSync(join(tmpdir(), 'sha3-native-tests-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function run(command, args, options) {
  return execFileSync(command, args, { cwd: root, stdio: 'inherit', encoding: 'utf8', ...options });
}

const AVX512 = ['-mavx512f', '-mavx512vl'];
const ARM_SHA3 = ['-march=armv8.2-a+sha3'];
/** The flags of each kernel file, by the architecture that has it. */
const KERNEL_FLAGS = {
  x64: { 'sse2.c': [], 'avx2.c': ['-mavx2'], 'avx512.c': AVX512, 'avx512_single.c': AVX512 },
  arm64: {
    'neon.c': [],
    'neon_scalar.c': [],
    'neon_sha3.c': ARM_SHA3,
    'neon_sha3_scalar.c': ARM_SHA3,
    'neon_sha3_single.c': ARM_SHA3,
  },
};
const COMMON_FLAGS = ['-std=c11', '-g', '-Wall', '-Wextra', '-Werror', '-Inative', '-Ideps/xkcp'];
const XKCP = 'deps/xkcp/staged/KeccakP-1600-opt64.c';
let objects = 0;

export function compile(compiler, source, flags) {
  const object = join(scratch, `${objects++}.o`);
  run(compiler, [...COMMON_FLAGS, ...flags, '-c', source, '-o', object]);
  return object;
}

/** Returns the core's objects by source file. */
export function compileCore(compiler, flags, arch = process.arch) {
  const isKernel = (name) => Object.values(KERNEL_FLAGS).some((files) => name in files);
  const sources = ['cubehash', 'dispatch', 'keccak']
    .flatMap((folder) =>
      readdirSync(join(root, 'native', folder)).map((name) => `native/${folder}/${name}`),
    )
    .filter(
      (path) =>
        path.endsWith('.c') && (!isKernel(basename(path)) || basename(path) in KERNEL_FLAGS[arch]),
    );
  const xkcp = (prefix, more) => [
    prefix,
    compile(compiler, XKCP, [...flags, '-fno-strict-aliasing', `-DXKCP_PREFIX=${prefix}`, ...more]),
  ];
  return new Map([
    ...sources.map((path) => [
      path,
      compile(compiler, path, [...flags, ...(KERNEL_FLAGS[arch][basename(path)] ?? [])]),
    ]),
    xkcp('xkcp_baseline_', []),
    ...(arch === 'x64' ? [xkcp('xkcp_bmi_', ['-mbmi', '-mbmi2'])] : []),
  ]);
}

/** The second binary's constructions, with only the plain C kernels of its ciphers. */
export function compilePortableQsc(compiler, flags) {
  const sources = [
    ...readdirSync(join(root, 'native/qsc/wide')).map((name) => `wide/${name}`),
    ...['cipher.c', 'keystream.c', 'setup.c'].map((name) => `cipher/${name}`),
    ...['csx', 'qmac', 'rcs'].map((folder) => `${folder}/portable.c`),
    'qmac/qmac.c',
    'hkds/message.c',
  ];
  return sources
    .filter((path) => path.endsWith('.c'))
    .map((path) => compile(compiler, `native/qsc/${path}`, flags));
}

/** Those, with the ciphers' arm64 kernels and the code that chooses among them. */
export function compileArmQsc(compiler, flags) {
  const crypto = ['-march=armv8-a+crypto'];
  const sources = {
    'cipher/kernels.c': [],
    'cipher/self_test.c': [],
    'csx/neon.c': [],
    'csx/neon_sha3.c': ARM_SHA3,
    'qmac/pmull.c': crypto,
    'rcs/arm_aes.c': crypto,
  };
  return [
    ...compilePortableQsc(compiler, flags),
    ...Object.entries(sources).map(([path, more]) =>
      compile(compiler, `native/qsc/${path}`, [...flags, ...more]),
    ),
  ];
}

export function link(compiler, inputs, flags = []) {
  const program = join(scratch, `program${objects++}`);
  run(compiler, [...COMMON_FLAGS, ...flags, ...inputs, '-o', program]);
  return program;
}
