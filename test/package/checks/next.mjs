// Standalone builds of Next.js, with a Node route and an edge route.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { assertNative } from '../support/bundles.mjs';
import { run } from '../support/run.mjs';
import { deployAndAsk, NO_TELEMETRY, projectWith } from '../support/servers.mjs';

const route = (runtime) => `import { backend, hashAsync } from 'sha3-native';
export const runtime = '${runtime}';
export async function POST(request) {
  const digest = await hashAsync('sha3-256', await request.arrayBuffer(), 'hex');
  return Response.json({ digest, backend });
}`;

/** Gives the Node route's back end. */
async function build(bundler, serverExternalPackages) {
  const config = { output: 'standalone', serverExternalPackages, experimental: { cpus: 1 } };
  const { cwd, program } = await projectWith('next', {
    'next.config.mjs': `export default ${JSON.stringify(config)};`,
    'app/node/route.js': route('nodejs'),
    'app/edge/route.js': route('edge'),
  });
  const command = [process.execPath, program, 'build', `--${bundler}`];
  const { stdout, stderr } = await run(command, { cwd, env: NO_TELEMETRY });
  // It names a package only to warn of it.
  assert.doesNotMatch(stdout + stderr, /sha3-native/);
  const [node, edge] = await deployAndAsk(cwd, '.next/standalone', 'server.js', ['/node', '/edge']);
  assert.deepEqual(edge, { name: 'wasm', lanes: 2, available: ['wasm'] });
  return node;
}

describe('Next.js', () => {
  for (const bundler of ['turbopack', 'webpack']) {
    it(`${bundler} deploys the addon of an external package`, async () => {
      assertNative(await build(bundler, ['sha3-native']));
    });
  }

  it('turbopack deploys the addon with no setting', async () => {
    assertNative(await build('turbopack', []));
  });

  it('webpack with no setting falls back, and the reason names the setting', async () => {
    const { name, reason } = await build('webpack', []);
    assert.equal(name, 'wasm');
    assert.match(reason, /serverExternalPackages/);
  });
});
