// Replays calls recorded from the Ruby gem, ported as docs/ruby.md says.
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as api from 'sha3-native';

export const files = /\/ruby-gem\/traces\.json$/;

const RENAMED = {
  '<<': 'update',
  '==': 'equals',
  dup: 'clone',
  file: 'fileSync',
  to_s: 'toString',
  hex_squeeze: 'hexSqueeze',
};
const GETTERS = {
  name: 'name',
  digest_length: 'digestLength',
  size: 'digestLength',
  length: 'digestLength',
  block_length: 'blockLength',
};
const isData = (value) => typeof value === 'string' || Buffer.isBuffer(value);

function callDirectly(target, method, args) {
  if (method === 'new') return new target(...args);
  return target[RENAMED[method] ?? method](...args);
}

/** Makes the call, or its documented replacement, for a call that the gem accepted. */
function callPorted(target, method, args) {
  if (typeof target === 'function') return callDirectly(target, method, args);
  if (method in GETTERS) return target[GETTERS[method]];
  if (method === 'new') return target.clone().reset();
  if (method.endsWith('squeeze'))
    return target[method === 'squeeze' ? 'digest' : 'hexdigest'](...args);
  if (!/digest!?$/.test(method)) return callDirectly(target, method, args);

  const name = method.replace('!', '');
  const data = args.find(isData);
  const lengths = args.filter((arg) => typeof arg === 'number');
  const dropsInput = data !== undefined && target instanceof api.Digest && lengths.length === 0;
  if (dropsInput) target.reset();
  const subject =
    data === undefined
      ? target
      : (target instanceof api.Digest ? target : target.clone()).update(data);
  const result = subject[name](...lengths);
  if (dropsInput || method.endsWith('!')) target.reset();
  return result;
}

/** Why a call cannot be held to the gem's outcome, if it cannot. */
function difference(target, { method, error }, args) {
  if (method === 'inspect') return 'inspecting shows no digest';
  if (error?.class === 'NoMethodError') return 'every class has every method';
  if (method === '==' && !(target instanceof api.Digest)) return 'CSHAKE and KMAC compare by value';
  if (error && method === 'new' && /^(SHA3_256|shake128)$/.test(args[0]))
    return 'names ignore case, - and _';
  const isXofObject = typeof target !== 'function' && target.digestLength === 0;
  if (error && isXofObject && /digest$/.test(method) && args[0] > 0)
    return 'every XOF takes digest(length)';
  return undefined;
}

/** A result in the form that the traces have. */
function recorded(result, target, wanted) {
  if (result === target) return { self: true };
  if (wanted?.sha256)
    return { length: result.length, sha256: createHash('sha256').update(result).digest('hex') };
  if (Buffer.isBuffer(result)) return { hex: result.toString('hex') };
  if (typeof result !== 'object') return result;
  const { name } = result.constructor;
  return { object: name in api ? `SHA3::${name}` : `SHA3::Digest::${name}` };
}

function refuses(call) {
  try {
    call();
    return false;
  } catch (error) {
    return (
      typeof error.code === 'string' &&
      [TypeError, RangeError, api.Sha3Error].includes(error.constructor)
    );
  }
}

function replay(trace, directory, tally) {
  const objects = {};
  const toArgument = (value, i) => {
    if (value?.hex !== undefined) return Buffer.from(value.hex, 'hex');
    if (value?.ref) return objects[value.ref];
    if (value?.keywords)
      return Object.fromEntries(
        Object.entries(value.keywords).map(([name, item]) => [name, toArgument(item)]),
      );
    if (value?.file === undefined) return value;
    const path = join(directory, value.file === null ? 'missing' : `argument${i}`);
    if (value.file !== null) writeFileSync(path, toArgument(value.file));
    return path;
  };
  const Class = trace.class
    .split('::')
    .slice(1)
    .reduce((scope, name) => scope[name], api);
  objects.main = trace.new === null ? Class : new Class(...trace.new.map(toArgument));

  for (const call of trace.calls) {
    const target = objects[call.on ?? 'main'];
    const args = call.args.map(toArgument);
    const label = `${trace.name}: ${call.method}`;
    const reason = difference(target, call, args);
    if (reason !== undefined) tally.skip(`differs on purpose: ${reason}`);
    else if (call.error)
      tally.check(label, () => refuses(() => callDirectly(target, call.method, args)), true);
    else
      tally.check(
        label,
        () =>
          recorded((objects[call.as] = callPorted(target, call.method, args)), target, call.result),
        call.result,
      );
  }
}

/** The gem's faults, which are not reproduced. Its restarting squeeze and digest(data) can be ported. */
export const isGemFault = (trace) => /D[3-9]/.test(trace.departs ?? '');

export function run({ text }, tally) {
  const directory = mkdtempSync(join(tmpdir(), 'sha3-traces-'));
  try {
    for (const trace of JSON.parse(text).traces) {
      if (isGemFault(trace)) trace.calls.forEach(() => tally.skip('records a fault of the gem'));
      else replay(trace, directory, tally);
    }
  } finally {
    rmSync(directory, { recursive: true });
  }
}
