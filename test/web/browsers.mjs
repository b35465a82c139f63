// Starts a headless browser that talks to nothing but loopback, and waits for its page's report.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { serve } from './serve.mjs';

const PATIENCE_MS = 180_000;

export const CHROMIUM_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-breakpad',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

const FIREFOX_PREFERENCES = {
  'app.normandy.enabled': false,
  'app.update.enabled': false,
  'browser.newtabpage.enabled': false,
  'browser.region.network.url': '',
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'extensions.update.enabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'toolkit.telemetry.enabled': false,
};

const BROWSERS = {
  chromium: {
    programs: ['chromium', 'chromium-browser', 'google-chrome'],
    /** @param {string} profile */
    prepare: (profile) => [...CHROMIUM_FLAGS, `--user-data-dir=${profile}`],
  },
  firefox: {
    programs: ['firefox-esr', 'firefox'],
    /** @param {string} profile */
    prepare(profile) {
      const lines = Object.entries(FIREFOX_PREFERENCES).map(
        ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`,
      );
      writeFileSync(join(profile, 'user.js'), lines.join('\n'));
      return ['--no-remote', '--profile', profile];
    },
  },
};

/**
 * The browser on the PATH, or the one that the variable CHROMIUM or FIREFOX names.
 * @param {keyof BROWSERS} name
 */
export function findBrowser(name) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const paths = BROWSERS[name].programs.flatMap((program) =>
    folders.map((folder) => join(folder, program)),
  );
  return process.env[name.toUpperCase()] ?? paths.find((path) => existsSync(path));
}

/**
 * Gives what the default export of the file `/main.mjs` returns, or `{ error }`.
 * @param {keyof BROWSERS} name
 * @param {Record<string, string | Uint8Array>} files
 * @param {{ flags?: string[], headers?: Record<string, string> }} [options]
 */
export async function runInBrowser(name, files, { flags = [], headers } = {}) {
  const program = findBrowser(name);
  if (program === undefined) throw new Error(`Install ${name}, or set ${name.toUpperCase()}.`);
  const start = `import('/main.mjs')
    .then((main) => main.default())
    .catch(({ name, code, message, stack }) => ({ error: { name, code, message, stack } }))
    .then((result) => fetch('/report', { method: 'POST', body: JSON.stringify(result) }));`;
  const page = '<!doctype html><script type="module" src="/start.mjs"></script>';
  const site = await serve({ ...files, '/': page, '/start.mjs': start }, headers);
  const profile = mkdtempSync(join(tmpdir(), 'sha3-browser-'));
  const args = ['--headless', ...BROWSERS[name].prepare(profile), ...flags, site.url];
  // Firefox refuses to run as root in another user's home, as in a container of GitHub's.
  const env = { ...process.env, HOME: profile };
  const browser = spawn(program, args, { env, stdio: 'ignore', timeout: PATIENCE_MS });
  const ended = once(browser, 'exit');
  try {
    const silence = ended.then(() => Promise.reject(new Error(`${name} ended with no report.`)));
    return await Promise.race([site.report, silence]);
  } finally {
    site.close();
    browser.kill();
    await ended;
    // Its helpers outlive it for a moment, and go on writing.
    await rm(profile, { recursive: true, force: true, maxRetries: 10 });
  }
}
