// `--check`: verifies the files that lists name.
import { enter, type ListFile, requireDirectory } from './directory.js';
import { Entries, type Entry } from './entries.js';
import { UsageError } from './failure.js';
import { inspect, isRereadable } from './inputs.js';
import { ListCheck } from './list-check.js';
import { Meter } from './meter.js';
import { namesIn } from './name-list.js';
import { type ByteString, STDIN } from './names.js';
import { warnOfError } from './output.js';
import { Printer } from './report.js';
import { Run } from './run.js';
import type { Settings } from './settings.js';
import { eachOf } from './steps.js';
import { ListedFiles } from './unlisted.js';
import { Walker } from './walk.js';
import { expandArguments, withSlashes } from './windows.js';

function listNames({ names, nameLists }: Settings): ByteString[] {
  const more = nameLists.flatMap((name) => [...namesIn({ name, path: name })].flat());
  if (names.length + more.length === 0) throw new UsageError('--files-from names no list to check');
  return [...expandArguments(names), ...more];
}

function* survey(entries: Entries, lists: readonly ListFile[]): Generator<Entry> {
  for (const list of lists)
    for (const entry of eachOf(entries.of(list))) if (entry.name !== '') yield entry;
}

/** Returns whether there is none. */
function reportUnlisted({ flags, audited, isExcluded }: Settings, listed: ListedFiles): boolean {
  const printer = new Printer(flags);
  const walker = new Walker(isExcluded, (name, reason) => {
    printer.note(name, `skipped: ${reason}`);
  });
  let count = 0;
  let isWhole = true;
  for (const directory of audited) {
    for (const { name, error } of eachOf(walker.filesUnder(withSlashes(directory)))) {
      if (name.endsWith('/')) {
        isWhole = false;
        warnOfError(name, error);
        printer.result(name, 'unreadable');
      } else if (!listed.has(name)) {
        count++;
        printer.result(name, 'unlisted');
        // The directories may overlap.
        if (audited.length > 1) listed.add(name);
      }
    }
  }
  printer.total(count, 'file is', 'files are', 'not listed');
  return isWhole && count === 0;
}

/** Resolves to whether every list passed. */
export async function checkLists(settings: Settings): Promise<boolean> {
  const { flags, directory, audited, nameLists } = settings;
  const allLists = enter(directory, [...nameLists, ...listNames(settings)]);
  const lists = allLists.slice(nameLists.length);
  for (const name of audited) requireDirectory('unlisted', name);
  const listed = audited.length > 0 ? new ListedFiles() : undefined;

  const mayUseStdin = ![...nameLists, ...settings.names, flags.get('key-file')].includes(STDIN);
  const entries = new Entries(settings, mayUseStdin);
  const canSurvey = lists.every(({ path }) => isRereadable(inspect(path)));
  const meter = new Meter(!flags.has('status'), canSurvey ? survey(entries, lists) : undefined);
  const run = new Run(settings.threads, meter);
  let isSuccess = true;
  for (const list of lists)
    isSuccess = (await new ListCheck(list, flags, entries, run, listed).check()) && isSuccess;

  if (listed === undefined) return isSuccess;
  for (const list of allLists) listed.addList(list);
  return reportUnlisted(settings, listed) && isSuccess;
}
