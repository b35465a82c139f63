// Metro, the bundler of Expo and React Native, whose resolver stops at the first condition that matches.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { assertRunsAsPage } from '../support/bundles.mjs';
import { attempt, run } from '../support/run.mjs';
import { NO_TELEMETRY, projectWith } from '../support/servers.mjs';
import { tool } from '../support/tools.mjs';

const USE = `const hex = (byte) => byte.toString(16).padStart(2, '0');
const digest = sha3.sha3_256('', 'hex');
if (Array.from(noble.sha3_256(new Uint8Array(0)), hex).join('') === digest) console.log(digest);`;

const PAGES = {
  import: `import * as sha3 from 'sha3-native'; import * as noble from 'sha3-native/noble';${USE}`,
  require: `const sha3 = require('sha3-native'), noble = require('sha3-native/noble');${USE}`,
};

/** The conditions and fields are those of Expo's and React Native's own settings. */
const CONFIG = `module.exports = {
  maxWorkers: 1,
  cacheStores: [],
  resolver: {
    useWatchman: false,
    resolverMainFields: ['react-native', 'browser', 'main'],
    unstable_conditionsByPlatform: { web: ['browser'], ios: ['react-native'] },
  },
  transformer: { getTransformOptions: async () => ({ transform: { experimentalImportSupport: true } }) },
};`;

async function bundle(page, platform) {
  const files = { 'metro.config.js': CONFIG, 'index.js': page };
  const { cwd, program } = await projectWith('metro', files);
  const args = ['build', 'index.js', '--platform', platform, '--out', 'bundle.js'];
  const { stdout, stderr } = await run([await tool('node24'), program, ...args], {
    cwd,
    env: { ...NO_TELEMETRY, TMPDIR: cwd },
  });
  assert.doesNotMatch(stdout + stderr, /warn/i);
  return cwd;
}

describe('Metro', () => {
  for (const [style, page] of Object.entries(PAGES)) {
    it(`bundles \`${style}\` for the web`, async () => {
      await assertRunsAsPage(await bundle(page, 'web'), 'bundle.js');
    });
  }

  it('bundles for React Native, where loading says that it is not supported', async () => {
    const script = `const globals = { navigator: { product: 'ReactNative' }, WebAssembly: undefined };
      vm.runInNewContext(fs.readFileSync('bundle.js', 'utf8'), globals);`;
    const cwd = await bundle(PAGES.import, 'ios');
    const { stderr } = await attempt([process.execPath, '-e', script], { cwd });
    assert.match(stderr, /^Sha3Error.*: sha3-native cannot run: React Native .* not supported/m);
  });
});
