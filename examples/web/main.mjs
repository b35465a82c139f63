// A page that hashes files and compares them with pasted digests. README.md says how to serve it.
/* global Option, requestAnimationFrame */
import { ALGORITHMS } from './algorithms.mjs';
import { writeChecksum } from './checksums.mjs';
import { Comparison } from './comparison.mjs';
import { copy, find, setText } from './dom.mjs';
import { explain, hashFile, identify, LARGE, library } from './hash-file.mjs';
import { addRow, count, GROUP, removeAllRows, removeRow, rows, showSummary } from './list.mjs';
import { onFiles } from './picking.mjs';
import { Queue } from './queue.mjs';
import { Row } from './row.mjs';

const menu = /** @type {HTMLSelectElement} */ (find('#algorithm'));
const expected = /** @type {HTMLTextAreaElement} */ (find('#expected'));
const remedyButton = /** @type {HTMLButtonElement} */ (find('#remedy'));
const chosen = () => ALGORITHMS[menu.selectedIndex];

/** @type {Comparison} */
let comparison;

// Hashing

// Two queues, so that a small file never waits for a large one.
const smallFiles = new Queue(8);
const largeFiles = new Queue(1);

/** @param {Row} row */
function hash(row) {
  const signal = row.wait();
  const { file } = row;
  (file.size < LARGE ? smallFiles : largeFiles).add(async () => {
    if (signal.aborted) return;
    /** @param {number} done */
    const onProgress = (done) => signal.aborted || row.showProgress(done);
    try {
      onProgress(0);
      const output = await hashFile(chosen(), file, { signal, onProgress });
      if (!signal.aborted) showResult(row, output);
    } catch (error) {
      if (!signal.aborted) row.fail(explain(error));
    }
  });
}

/** @param {Row} row */
function retry(row) {
  hash(row);
  compare();
}

function changeAlgorithm() {
  for (const row of rows) if (row.state !== 'cancelled' && !row.isFolder) hash(row);
  compare();
}

/** Counts the times that the list was cleared, which stops an `add` that is under way. */
let clearings = 0;

/** @param {import('./picking.mjs').Picked[]} picked */
async function add(picked) {
  const startedAt = clearings;
  for (const [index, { file, isFolder }] of picked.entries()) {
    // A file's size comes from the disk, which takes a while for thousands. Let the page breathe.
    if (index % GROUP === GROUP - 1) await new Promise((resolve) => setTimeout(resolve));
    if (clearings !== startedAt) return;
    const row = new Row(file, { onRetry: retry, onRemove: remove, onChange: summarizeSoon });
    addRow(row);
    if (isFolder) row.refuseFolder();
    else hash(row);
  }
  compare();
}

/** @param {Row} row */
function remove(row) {
  removeRow(row);
  compare();
}

// Comparing

/** @type {(row: Row, output: string) => void} */
function showResult(row, output) {
  const verdict = comparison.judge(row.file.name, output);
  row.finish(output, { ...verdict, digits: verdict.digits ?? 2 * chosen().bytes });
}

/** @type {AbortController | undefined} */
let search;

function compare() {
  search?.abort();
  search = undefined;
  const names = Array.from(rows, ({ file }) => file.name);
  comparison = new Comparison(expected.value, chosen(), names);
  showComparison();
}

function showComparison() {
  for (const row of rows) if (row.state === 'done') showResult(row, row.output);
  const { text, isWarning, remedy } = comparison.describe();
  setText(find('#reading'), text);
  find('#reading').classList.toggle('warning', isWarning);
  remedyButton.hidden = remedy === undefined;
  if (remedy)
    Object.assign(remedyButton, { value: remedy.name, textContent: `Use ${remedy.label}` });
  summarizeSoon();
}

/** When no file matches, the digests may be of another algorithm. A few small files can tell. */
async function searchForAlgorithm() {
  const { signal } = (search = new AbortController());
  const suspects = [...rows].filter(({ state, file }) => state === 'done' && file.size < LARGE);
  for (const { file } of suspects.slice(0, 5)) {
    const untagged = comparison.checksumsFor(file.name).filter(({ tag }) => tag === undefined);
    const digests = untagged.map(({ digest }) => digest);
    // It is only a hint, so a failure leaves the verdicts as they are.
    const found = await identify(file, digests, signal).catch(() => undefined);
    if (signal.aborted) return;
    if (found === undefined) continue;
    comparison.assume(found.tag, found.digest.length);
    return showComparison();
  }
}

let isSummaryDue = false;

/** Once a frame is enough, however many rows change. */
function summarizeSoon() {
  if (isSummaryDue) return;
  isSummaryDue = true;
  requestAnimationFrame(() => {
    isSummaryDue = false;
    showSummary();
    const nothingMatches = count((row) => row.isBusy || row.verdict === 'match') === 0;
    if (nothingMatches && search === undefined) searchForAlgorithm();
  });
}

// The controls

for (const { name, label } of ALGORITHMS)
  menu.add(new Option(name === 'kt128' ? `${label} (fastest)` : label, name));
menu.addEventListener('change', changeAlgorithm);
expected.addEventListener('input', () => {
  // Some ways of inserting text send an event for each line of it.
  if (expected.value !== comparison.text) compare();
});

remedyButton.addEventListener('click', () => {
  menu.value = remedyButton.value;
  menu.focus();
  changeAlgorithm();
});

find('#copy-list').addEventListener('click', () => {
  const lines = [...rows]
    .filter(({ state }) => state === 'done')
    .map(({ file, digest }) => writeChecksum({ tag: chosen().name, name: file.name, digest }));
  copy(lines.join(''), find('#copy-list'));
});

find('#clear').addEventListener('click', () => {
  clearings++;
  removeAllRows();
  compare();
});

library.catch((error) => {
  setText(find('#problem'), `This page cannot hash files here. ${error.message}`);
});

compare();
onFiles(add);
