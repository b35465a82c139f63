// node provision.mjs FOLDER: makes a master key for the server, and one terminal's key and counter.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  createDeviceId,
  deriveDeviceKey,
  FileCounterStore,
  generateMasterKey,
} from 'sha3-native/hkds';

const [folder] = process.argv.slice(2);
if (folder === undefined) {
  console.error('Usage: node provision.mjs FOLDER');
  process.exit(2);
}

const settings = /** @type {const} */ ({ mode: 256, multiplier: 4 });
const { mode } = settings;
const { bdk, stk } = generateMasterKey(mode);
const deviceId = createDeviceId({
  masterKeyId: Buffer.from('demo'),
  mode,
  manufacturer: 1,
  device: 1,
});

/**
 * @param {string} name
 * @param {Record<string, Buffer>} values
 */
function save(name, values) {
  const texts = Object.entries(values).map(([key, value]) => [key, value.toString('hex')]);
  const json = JSON.stringify({ settings, ...Object.fromEntries(texts) });
  return writeFile(join(folder, name), json, { flag: 'wx', mode: 0o600 });
}

await mkdir(folder, { recursive: true });
await save('server.json', { bdk, stk, deviceId });
await save('terminal.json', { deviceId, deviceKey: deriveDeviceKey(mode, bdk, deviceId) });
await FileCounterStore.create(join(folder, 'counter'), { ...settings, deviceId, counter: 0 });
console.log(`Provisioned terminal ${deviceId.toString('hex')}`);
