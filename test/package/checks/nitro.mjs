// Nitro, which is Nuxt's server. It finds a package's files as a bundler would, and has Node load them.
import { describe, it } from 'node:test';
import { assertNative } from '../support/bundles.mjs';
import { run } from '../support/run.mjs';
import { deployAndAsk, NO_TELEMETRY, projectWith } from '../support/servers.mjs';

const route = (imports, digest) => `${imports}
export default defineEventHandler(async (event) => {
  const body = await readRawBody(event, false);
  return { digest: ${digest}, backend };
});`;

describe('a default production build of Nitro', () => {
  it('runs on the addon', async () => {
    const { cwd, program } = await projectWith('nitro', {
      'nitro.config.mjs': "export default { compatibilityDate: '2025-01-01' };",
      'routes/main.js': route(
        "import { backend, hashAsync } from 'sha3-native';",
        "await hashAsync('sha3-256', body, 'hex')",
      ),
      'routes/subpaths.js': route(
        `import { backend } from 'sha3-native';
        import { sha3_256 } from 'sha3-native/noble';
        import { hash } from 'sha3-native/qsc';
        import { keccak256 } from 'sha3-native/web';`,
        "hash && keccak256 && Buffer.from(sha3_256(body)).toString('hex')",
      ),
    });
    await run([process.execPath, program, 'build'], { cwd, env: NO_TELEMETRY });
    const backends = await deployAndAsk(cwd, '.output', 'server/index.mjs', ['/main', '/subpaths']);
    backends.forEach(assertNative);
  });
});
