import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';

const runner = fileURLToPath(new URL('run.mjs', import.meta.url));

const sha3 = (data) => createHash('sha3-256').update(data).digest('hex');
const record = (text, digest = sha3(text)) =>
  `Len = ${8 * text.length}\r\nMsg = ${Buffer.from(text).toString('hex') || '00'}\r\nMD = ${digest}\r\n\r\n`;
const GOOD = `# A comment\r\n[L = 256]\r\n\r\n${record('')}${record('abc')}`;

function repeated(fullLength, md) {
  const tests = [{ tcId: 1, md, largeMsg: { content: '616263', fullLength } }];
  return JSON.stringify({ algorithm: 'SHA3-256', testGroups: [{ tests }] });
}

function runOn(files) {
  const directory = mkdtempSync(join(tmpdir(), 'sha3-conformance-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), content);
  }
  return spawnSync(process.execPath, [runner, directory], { encoding: 'utf8' });
}

test('passes right values, plain or compressed, at any depth', () => {
  const length = 3 * 2 ** 20 + 1;
  const { status, stdout } = runOn({
    'SHA3_256ShortMsg.rsp': GOOD,
    'a/b/SHA3_256LongMsg.rsp.gz': gzipSync(GOOD),
    'SHA3-256-2.0.json': repeated(8 * length, sha3(Buffer.alloc(length, 'abc'))),
    'notes.txt': 'not vectors',
  });
  expect(stdout).toContain('SHA3_256ShortMsg.rsp: 2 passed, 0 failed, 0 skipped\n');
  expect(stdout).toContain('Total: 5 passed, 0 failed, 0 skipped\n');
  expect(status).toBe(0);
});

test('fails on a wrong value, and names its line', () => {
  const { status, stdout } = runOn({ 'SHA3_256ShortMsg.rsp': GOOD + record('x', sha3('y')) });
  expect(stdout).toContain('2 passed, 1 failed, 0 skipped\n    FAILED line 14: wrong result\n');
  expect(status).toBe(1);
});

test.each([
  ['damaged gzip', 'SHA3_256LongMsg.rsp.gz', gzipSync(GOOD).subarray(0, 40)],
  ['cut JSON', 'rfc9861.json', '[{"algorithm":'],
  ['a case with no answer', 'SHA3_256LongMsg.rsp', `${GOOD}Len = 8\n`],
  ['text of another kind', 'SHA3_256LongMsg.rsp', '<html>'],
  ['an empty file', 'SHA3_256LongMsg.rsp', ''],
])('fails on %s, and still runs the other files', (_, name, content) => {
  const { status, stdout } = runOn({ [name]: content, 'z/SHA3_256ShortMsg.rsp': GOOD });
  expect(stdout).toMatch(/FAILED the file (could not be read|holds no cases)/);
  expect(stdout).toContain('Total: 2 passed, 1 failed, 0 skipped\n');
  expect(status).toBe(1);
});

test('fails when it knows no file', () => {
  const { status, stderr } = runOn({ 'notes.txt': GOOD });
  expect(stderr).toContain('No case ran');
  expect(status).toBe(1);
});

test('gives the reason for a skip, and fails when every case was skipped', () => {
  const { status, stdout, stderr } = runOn({ 'SHA3-256-2.0.json': repeated(2 ** 33, '00') });
  expect(stdout).toContain('skipped 1: the message has 1 GiB or more; pass --large');
  expect(stderr).toContain('No case ran');
  expect(status).toBe(1);
});

test('shows its usage without a folder', () => {
  const { status, stderr } = spawnSync(process.execPath, [runner], { encoding: 'utf8' });
  expect(stderr).toContain('Usage:');
  expect(status).toBe(2);
});
