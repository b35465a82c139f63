// Makes a master key, a server's key and a device's key. It never overwrites a file.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { MasterKey } from 'sha3-native/skdp';
import { main } from './main.mjs';

main('make-keys.mjs FOLDER', 1, async (folder) => {
  const master = MasterKey.generate();
  const server = master.deriveServerKey();
  const device = server.deriveDeviceKey();

  await mkdir(folder, { recursive: true, mode: 0o700 });
  for (const [name, key] of Object.entries({ master, server, device })) {
    const path = join(folder, `${name}.key`);
    await key.save(path);
    console.log(`${path}: id ${key.id}, until ${new Date(key.expiry * 1000).toISOString()}`);
  }
});
