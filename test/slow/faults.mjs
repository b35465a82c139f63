// Plants one fault at a time in a copy of the project, and checks that the tests notice each.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, scratch } from '../native/compile.mjs';

/** [file, text, its faulty replacement, the test files that should notice, in core/ unless named] */
const FAULTS = [
  ['native/keccak/avx2.c', 'n == 56', 'n == 55', 'loading'],
  ['native/keccak/avx2.c', 'load64(inputs[3] + at)', 'load64(inputs[2] + at)', 'loading'],
  [
    'native/keccak/lanes_template.h',
    'CHI(old, kept, XOR(old, BROADCAST(start[w])))',
    'CHI(old, kept, old)',
    'batch',
  ],
  ['native/keccak/constants.c', '0x8000000080008008', '0x0000000080008008', 'loading'],
  ['native/cubehash/vector_template.h', 'LOAD(data + 16)', 'LOAD(data + 12)', 'vectors loading'],
  ['native/cubehash/cubehash.c', '0x80u >> state->last_bits', '0x80u', 'bits'],
  ['native/keccak/sponge.c', 'suffix >= 0x80 &&', 'suffix > 0x80 &&', 'properties'],
  ['native/keccak/sponge.c', 'state->trailer[i] << shift', 'state->trailer[i]', 'bits'],
  ['native/keccak/sponge.c', 'state->rate < KECCAK_BYTES', 'state->rate <= KECCAK_BYTES', 'addon'],
  ['native/keccak/hash_many.c', 'end < start->rate ? 1', 'end <= start->rate ? 1', 'contract'],
  ['native/keccak/hash_many.c', '[length - 1] |= 0x80', '[length - 1] = 0x80', 'contract'],
  ['native/keccak/hash_many.c', 'job->phase != BODY;', 'job->phase == TAIL;', 'batch'],
  ['native/keccak/hash_short.c', '|| found != length', '|| found < length', 'batch'],
  [
    'native/keccak/hash_short.c',
    'trailer_length >= start->rate',
    'trailer_length > start->rate',
    'batch',
  ],
  ['native/keccak/sponge.h', '&& length <= state->rate', '', 'properties'],
  ['native/keccak/lanes_template.h', 'step(6) step(7)', 'step(6)', 'batch'],
  ['native/keccak/lanes_template.h', 'first + 2 < rate', 'first + 3 < rate', 'batch'],
  ['native/keccak/absorb_many.c', 'input->state->rate != shape->rate ||', '', 'addon'],
  ['native/keccak/messages.h', 'from >= 0 && from <= to', 'from <= to', 'addon'],
  [
    'native/platform.h',
    'i < length; i++) difference',
    'i + 1 < length; i++) difference',
    'contract',
  ],
  [
    'native/binding/loans.cc',
    '!IsWritten(access) && IsShared(view)',
    '!IsWritten(access) && (IsShared(view) || true)',
    'addon',
  ],
  ['native/qsc/hkds/message.c', 'message->tag, HKDS_BLOCK)', 'message->tag, 15)', 'hkds/hazards'],
  ['native/qsc/hkds/message.c', ') & mask;', ') & (mask | 1);', 'hkds/addon'],
  ['native/qsc/hkds/message.c', '24 - 8 * i', '(24 - 8 * i) % 24', 'hkds/agreement'],
  ['native/qsc/hkds/message.c', '<= HKDS_MOST_MULTIPLIER', '<= 14', 'hkds/addon'],
  [
    'native/qsc/cipher/cipher.c',
    'length, state->tag_length)',
    'length, state->tag_length - 1u)',
    'qsc/ciphers',
  ],
  [
    'native/qsc/cipher/cipher.c',
    '>= length) return input',
    '>= length / 2) return input',
    'qsc/ciphers',
  ],
  ['native/qsc/cipher/cipher.c', 'state->total += length', 'state->total = length', 'qsc/ciphers'],
  ['native/qsc/cipher/cipher.c', 'state->tag_length <= LONGEST_TAG && ', '', 'qsc/ciphers'],
  [
    'native/qsc/cipher/cipher.c',
    'rounds > RCS_MOST_ROUNDS',
    'rounds > 255 - RCS_MOST_ROUNDS',
    'qsc/ciphers',
  ],
  ['native/qsc/cipher/keystream.c', '(taken - 1) / kernel', 'taken / kernel', 'qsc/ciphers'],
  ['native/qsc/qmac/qmac.c', 'if (rest == 0) return', 'if (rest <= 1) return', 'qsc/ciphers'],
  ['native/qsc/wide/sponge.h', '+ code >= state->rate', '+ code > state->rate', 'qsc/keccak'],
  ['lib/hkds/single.ts', 'hasPlainMac = data.length === 0', 'hasPlainMac = true', 'hkds/agreement'],
  ['lib/engine/encodings.ts', 'value >= limit', 'value > limit', 'properties'],
  [
    'lib/engine/encodings.ts',
    'Math.ceil(size / rate)',
    '(Math.floor(size / rate) + 1)',
    'properties',
  ],
  ['lib/engine/hmac.ts', 'key.length > rate', 'key.length >= rate', 'properties'],
  ['lib/engine/kangaroo-twelve.ts', 'longest: CHUNK_SIZE - 1', 'longest: CHUNK_SIZE', 'contract'],
  ['lib/engine/staged.ts', 'engine.isFrozen ? engine : undefined', 'engine', 'contract'],
  ['lib/async/source.ts', 'this.bytes.length < this.size', 'false', 'async'],
  ['lib/async/stream-source.ts', '=== 0xd800', '=== 0xdc00', 'async'],
  ['lib/state/envelope.ts', 'if (state.length > length)', 'if (false)', 'state'],
];

// FAULT, a pattern for paths, picks some of them.
const chosen = FAULTS.filter(([file]) => new RegExp(process.env.FAULT ?? '').test(file));

const copy = join(scratch, 'project');
cpSync(root, copy, {
  recursive: true,
  filter: (path) => !/[\\/](node_modules|\.git|build|prebuilds)$/.test(path),
});
symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));

const options = { cwd: copy, stdio: 'pipe', encoding: 'utf8' };
const bundle =
  "await (await import('./scripts/bundle.mjs')).bundleAll(['index', 'asn1', 'hkds', 'qsc', 'skdp'], ['cli'])";

function build(file) {
  if (file.startsWith('native')) execFileSync('make', ['-j2', '-C', 'build'], options);
  else execFileSync(process.execPath, ['--input-type=module', '-e', bundle], options);
}

function testsPass(names) {
  const filters = names
    .split(' ')
    .map((name) => `test/${name.includes('/') ? '' : 'core/'}${name}`);
  return (
    spawnSync(
      process.execPath,
      ['node_modules/vitest/vitest.mjs', 'run', '--bail=1', ...filters],
      options,
    ).status === 0
  );
}

execFileSync('npm', ['run', 'build'], options);
assert(testsPass(chosen.map((fault) => fault[3]).join(' ')), 'The tests fail even without a fault');

const missed = chosen.filter(([file, text, replacement, tests], i) => {
  const original = readFileSync(join(copy, file), 'utf8');
  assert(original.includes(text), `${file} no longer has ${text}`);
  writeFileSync(join(copy, file), original.replace(text, replacement));
  build(file);
  const isMissed = testsPass(tests);
  console.log(`${isMissed ? 'MISSED' : 'caught'}: ${file}: ${text}`);
  writeFileSync(join(copy, file), original);
  if (chosen[i + 1]?.[0][0] !== file[0]) build(file);
  return isMissed;
});
console.log(`${chosen.length - missed.length} of ${chosen.length} faults were caught`);
assert.equal(missed.length, 0);
