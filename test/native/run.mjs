// npm run test:native -- [check…] [--seconds N]
// The checks of the native code that need more than Node. CONTRIBUTING.md lists their packages.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import {
  compile,
  compileArmQsc,
  compileCore,
  compilePortableQsc,
  link,
  root,
  run,
  scratch,
} from './compile.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: 'string', default: '4' } },
});
const SANITIZE = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all'];

/** The very objects that `npm run build` put into the addons, less the bindings. */
function builtObjects() {
  const built = join(root, 'build/Release/obj.target');
  return readdirSync(built, { recursive: true })
    .filter((path) => path.endsWith('.o') && !path.includes('/node/'))
    .map((path) => join(built, path));
}

function kernels() {
  run(link('cc', ['test/native/kernels_qsc.c', ...builtObjects()], ['-O2']), []);

  const flags = ['-O1', ...SANITIZE];
  const core = compileCore('clang', flags);
  run(link('clang', ['test/native/kernels.c', ...core.values()], flags), []);

  // Without -mavx512f, SIMDe stands in for every instruction.
  const simde = ['-O1', '-DSHA3_SIMDE', '-Wno-psabi'];
  for (const path of ['native/keccak/avx512.c', 'native/keccak/avx512_single.c'])
    core.set(path, compile('clang', path, simde));
  run(link('clang', ['test/native/kernels.c', ...core.values()], [...simde, ...SANITIZE]), []);

  const cross = 'aarch64-linux-gnu-gcc';
  const armCore = [...compileCore(cross, ['-O3'], 'arm64').values()];
  const linkForArm = (...inputs) => link(cross, [...inputs, ...armCore], ['-O2', '-static']);
  const program = linkForArm('test/native/kernels.c');
  const ciphers = linkForArm('test/native/kernels_qsc.c', ...compileArmQsc(cross, ['-O1']));
  for (const cpu of ['max', 'cortex-a72'])
    for (const test of [program, ciphers]) run('qemu-aarch64', ['-cpu', cpu, test]);

  // qemu has no model of most of these cores, but gives `max` any identity.
  const apple = 'neon-sha3-only neon-sha3 neon-sha3-scalar neon-scalar neon portable';
  const neoverseV = 'neon-sha3-scalar neon-scalar neon portable neon-sha3 neon-sha3-only';
  const unknown = 'neon-sha3 portable neon-sha3-scalar neon-scalar neon neon-sha3-only';
  for (const [core, cpu, order] of [
    ['Apple M1', 'max,midr=0x611f0231', apple],
    ['Neoverse V1', 'max,midr=0x411fd401', neoverseV],
    ['Neoverse V2', 'max,midr=0x410fd4f1', neoverseV],
    ['Neoverse V2 with SHA3 hidden', 'neoverse-n1,midr=0x410fd4f1', 'neon-scalar neon portable'],
    ['Neoverse N1', 'neoverse-n1', 'neon-scalar portable neon'],
    ['Neoverse N2', 'max,midr=0x410fd490', unknown],
    ["Another maker's core with V2's number", 'max,midr=0x510fd4f1', unknown],
    ['Cortex-A76', 'cortex-a76', 'portable neon-scalar neon'],
    ['Cortex-A72', 'cortex-a72', 'portable neon-scalar neon'],
    ['Cortex-A53', 'cortex-a53', 'portable neon-scalar neon'],
  ]) {
    const listed = run('qemu-aarch64', ['-cpu', cpu, program, '--list'], { stdio: 'pipe' });
    assert.equal(listed, `${order.split(' ')[0]}: ${order}`, core);
    console.log(`${core} gets ${listed}`);
  }
}

function fuzz() {
  const flags = ['-O2', ...SANITIZE];
  // Tracing comparisons would only slow the permutations down.
  const traced = [...flags, '-fsanitize=fuzzer-no-link', '-fno-sanitize-coverage=trace-cmp'];
  const objects = [
    ...compileCore('clang', traced).values(),
    ...compilePortableQsc('clang', traced),
    compile('clang', 'native/api.c', traced),
  ];
  for (const target of ['api', 'sponge', 'batch', 'tree', 'state', 'qsc', 'hkds']) {
    const object = compile('clang', `test/native/fuzz_${target}.c`, ['-O2']);
    const program = link('clang', [object, ...objects], [...flags, '-fsanitize=fuzzer']);
    const options = [
      '-seed=202',
      `-max_total_time=${values.seconds}`,
      '-max_len=4096',
      '-len_control=0',
    ];
    const { status, stderr } = spawnSync(program, options, {
      cwd: root,
      encoding: 'utf8',
      maxBuffer: Infinity,
    });
    assert.equal(status, 0, stderr.slice(-5000));
    console.log(`${target}: ${stderr.trim().split('\n').at(-1)}`);
  }
}

function secrets() {
  const program = link(
    'cc',
    ['test/native/secrets.c', 'test/native/secrets_qsc.c', ...builtObjects()],
    ['-O3'],
  );
  const valgrind = ['--quiet', '--error-exitcode=99', program];
  run('valgrind', valgrind);
  for (const [leak, report] of [
    ['branch', /Conditional jump/],
    ['index', /Use of uninitialised value/],
  ]) {
    const { status, stderr } = spawnSync('valgrind', [...valgrind, leak], { encoding: 'utf8' });
    assert.equal(status, 99, `Valgrind missed the planted ${leak}`);
    assert.match(stderr, report);
    console.log(`the planted ${leak} is caught`);
  }
}

/** Builds the addons with a sanitizer, and returns the environment in which Node uses them. */
function sanitizedEnvironment(flags, runtime) {
  const copy = join(scratch, runtime);
  mkdirSync(copy);
  for (const path of ['binding.gyp', 'deps', 'native'])
    cpSync(join(root, path), join(copy, path), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));
  const joined = [...flags, '-O1', '-g', '-fno-omit-frame-pointer'].join(' ');
  const env = {
    ...process.env,
    CC: 'gcc',
    CXX: 'g++',
    CFLAGS: joined,
    CXXFLAGS: joined,
    LDFLAGS: flags[0],
  };
  run(
    process.execPath,
    [join(root, 'node_modules/node-gyp/bin/node-gyp.js'), 'rebuild', '--jobs=max'],
    { cwd: copy, env, stdio: 'pipe' },
  );
  const library = run('gcc', [`-print-file-name=lib${runtime}.so`], { stdio: 'pipe' }).trim();
  const sanitized = {
    ...process.env,
    SHA3_NATIVE_PREBUILD: copy,
    LD_PRELOAD: library,
    SHA3_TEST_TIMEOUT: '300000',
  };
  assertUsesCopy(sanitized);
  return sanitized;
}

/** A run that fell back to the ordinary binary would pass without checking anything. */
function assertUsesCopy({ LD_PRELOAD, ...env }) {
  const script =
    "require('sha3-native/qsc'); Object.keys(require.cache).filter((path) => path.endsWith('.node')).join()";
  const args = [
    '-R',
    'env',
    `LD_PRELOAD=${LD_PRELOAD}`,
    'ASAN_OPTIONS=detect_leaks=0',
    'TSAN_OPTIONS=exitcode=0',
    process.execPath,
    '-p',
    script,
  ];
  const loaded = run('setarch', args, { env, stdio: 'pipe' }).trim().split(',');
  assert.deepEqual(
    loaded.map((path) => path.startsWith(env.SHA3_NATIVE_PREBUILD)),
    [true, true],
  );
}

function address() {
  // Leaks are not checked here because Node itself frees little at exit; the soak test looks for them.
  const env = {
    ...sanitizedEnvironment(SANITIZE, 'asan'),
    ASAN_OPTIONS: 'detect_leaks=0:malloc_context_size=2:allocator_may_return_null=1',
  };
  const [fastest, ...others] = createRequire(import.meta.url)('sha3-native').backend.available;
  // The other back ends differ only in their kernels, which these files reach.
  const kernelTests = [
    'core/batch',
    'core/properties',
    'qsc/keccak/kpa',
    'qsc/ciphers/answers',
    'hkds/agreement',
  ];
  for (const [name, files] of [[fastest, []], ...others.map((other) => [other, kernelTests])]) {
    const args = ['node_modules/vitest/vitest.mjs', 'run', ...files];
    run(process.execPath, args, { env: { ...env, SHA3_NATIVE_BACKEND: name } });
  }
}

function threads() {
  const { LD_PRELOAD, ...env } = sanitizedEnvironment(['-fsanitize=thread'], 'tsan');
  // ThreadSanitizer needs the address layout that it was built for.
  const args = [
    '-R',
    'env',
    `LD_PRELOAD=${LD_PRELOAD}`,
    'TSAN_OPTIONS=exitcode=0',
    process.execPath,
    'test/native/threads.mjs',
    scratch,
  ];
  const { status, stdout, stderr } = spawnSync('setarch', args, {
    cwd: root,
    env,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  assert.equal(status, 0, stderr);
  // The one suppression: Node is not instrumented, so the sanitizer cannot see its atomics and
  // reports races inside it. Any report with a frame in an addon counts.
  const reports = stderr
    .split('==================')
    .filter((report) => report.includes('WARNING: ThreadSanitizer'));
  assert.equal(reports.filter((report) => /sha3\w*\.node/.test(report)).join(''), '');
  console.log(
    `${stdout.trim()}, with no report in the addons and ${reports.length} wholly inside Node`,
  );
}

const checks = { kernels, fuzz, secrets, address, threads };
for (const name of positionals.length > 0 ? positionals : Object.keys(checks)) {
  assert(
    Object.hasOwn(checks, name),
    `There is no check "${name}", only ${Object.keys(checks).join(', ')}`,
  );
  console.log(`\n== ${name}`);
  checks[name]();
}
