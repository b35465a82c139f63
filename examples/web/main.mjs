// Hashes the files that are dropped on the page. docs/web.md says how to serve it.
/* global document */
import { find, Row } from './row.mjs';

const ALGORITHMS = {
  'sha3-256': 'SHA3-256',
  'sha3-224': 'SHA3-224',
  'sha3-384': 'SHA3-384',
  'sha3-512': 'SHA3-512',
  'keccak-256': 'Keccak-256',
  shake128: 'SHAKE128',
  shake256: 'SHAKE256',
  kt128: 'KT128 (fastest)',
  kt256: 'KT256',
};

// A static import would do. This one lets the page say why a browser cannot run the package.
const { hashAsync } = await import('../../dist/web.mjs').catch((error) => {
  Object.assign(find(document, '#problem'), { textContent: error.message, hidden: false });
  throw error;
});

const algorithm = /** @type {HTMLSelectElement} */ (find(document, '#algorithm'));
const expected = /** @type {HTMLInputElement} */ (find(document, '#expected'));
const picker = /** @type {HTMLInputElement} */ (find(document, '#picker'));

/** @type {Row[]} */
const rows = [];

/** @param {Row} row */
async function hash(row) {
  const signal = row.start();
  try {
    const digest = await hashAsync(algorithm.value, row.file, {
      encoding: 'hex',
      signal,
      onProgress: (done) => row.showProgress(done),
    });
    if (!signal.aborted) row.finish(digest, expected.value);
  } catch (error) {
    if (!signal.aborted) row.fail(error);
  }
}

/** @param {FileList | null | undefined} files */
function add(files) {
  for (const file of Array.from(files ?? [])) {
    const row = new Row(file, find(document, '#files'));
    rows.push(row);
    hash(row);
  }
}

for (const [value, text] of Object.entries(ALGORITHMS))
  algorithm.add(Object.assign(document.createElement('option'), { value, text }));

algorithm.addEventListener('change', () => rows.forEach(hash));
expected.addEventListener('input', () => rows.forEach((row) => row.compare(expected.value)));
picker.addEventListener('change', () => {
  add(picker.files);
  picker.value = ''; // so that the same file can be picked again
});

const { classList } = document.body;
document.addEventListener('dragleave', () => classList.remove('dragging'));
document.addEventListener('dragover', (event) => {
  event.preventDefault();
  classList.add('dragging');
});
document.addEventListener('drop', (event) => {
  event.preventDefault();
  classList.remove('dragging');
  add(event.dataTransfer?.files);
});
