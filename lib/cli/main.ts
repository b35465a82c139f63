import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { backend, getHashes } from '../node/index.js';
import { commandLine, type Flags, parseArguments } from './arguments.js';
import { checkLists } from './check.js';
import { UsageError } from './failure.js';
import { HELP } from './help.js';
import { fromText } from './names.js';
import { flush, print, showStatus, warn } from './output.js';
import { readSettings } from './settings.js';
import { writeList } from './write.js';

const backendText = (): string =>
  `back end: ${backend.name} (available: ${backend.available.join(', ')})`;

function versionText(): string {
  const manifest = readFileSync(join(__dirname, '..', 'package.json'), 'utf8');
  const { version } = JSON.parse(manifest) as { version: string };
  const { reason } = backend;
  const why = reason === undefined ? '' : `${fromText(reason)}\n`;
  return `sha3-native ${version}\n${backendText()}\n${why}`;
}

function informationFor(flags: Flags): string | undefined {
  if (flags.has('help')) return HELP;
  if (flags.has('version')) return versionText();
  return flags.has('list') ? `${getHashes().join('\n')}\n` : undefined;
}

/** Resolves to whether the run succeeded. SIGINT keeps its default action, so Ctrl-C acts at once. */
export async function main(): Promise<boolean> {
  try {
    const parsed = parseArguments(commandLine());
    const { flags } = parsed;
    const information = informationFor(flags);
    if (information !== undefined) {
      print(information);
      return true;
    }
    if (flags.has('debug')) warn(backendText());
    return await (flags.has('check') ? checkLists : writeList)(readSettings(parsed));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    warn(error.message);
    warn("Try 'sha3-native --help' for more information.");
    return false;
  } finally {
    flush();
    showStatus('');
  }
}
