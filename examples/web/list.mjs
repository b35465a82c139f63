// The list of rows, and the line above it that sums them up.
/* global document */
import { plural } from './comparison.mjs';
import { find, setText } from './dom.mjs';

/** @import { Row } from './row.mjs' */

const list = find('#files');

/** @type {Set<Row>} */
export const rows = new Set();

/** Rows stand in groups of this many, so that the browser can skip those that are off the screen. */
export const GROUP = 50;

/** @param {Row} row */
export function addRow(row) {
  rows.add(row);
  const last = list.lastElementChild;
  const hasRoom = last !== null && last.childElementCount < GROUP;
  (hasRoom ? last : list.appendChild(document.createElement('ul'))).append(row.element);
}

/** Hands the keyboard's focus to a neighbour, or else to the file picker. @param {Row} row */
export function removeRow(row) {
  const buttons = Array.from(rows, ({ element }) => find('.remove', element));
  const index = [...rows].indexOf(row);
  const nearestFirst = [...buttons.slice(index + 1), ...buttons.slice(0, index).reverse()];
  (nearestFirst.find((button) => button.offsetParent !== null) ?? find('#picker')).focus();

  row.cancel();
  rows.delete(row);
  const group = row.element.parentElement;
  (group?.childElementCount === 1 ? group : row.element).remove();
}

export function removeAllRows() {
  find('#picker').focus();
  for (const row of rows) row.cancel();
  rows.clear();
  list.replaceChildren();
}

/** @param {(row: Row) => boolean} test */
export const count = (test) => [...rows].filter(test).length;

export function showSummary() {
  const counts = {
    'to go': count((row) => row.isBusy),
    matching: count((row) => row.verdict === 'match'),
    'not matching': count((row) => row.verdict === 'mismatch'),
    'not compared': count((row) => row.verdict === 'unchecked'),
    failed: count((row) => row.state === 'failed'),
    cancelled: count((row) => row.state === 'cancelled'),
  };
  const parts = Object.entries(counts)
    .filter(([, number]) => number > 0)
    .map(([words, number]) => `${number.toLocaleString('en')} ${words}`);
  const isBusy = counts['to go'] > 0;
  find('#results').hidden = rows.size === 0;
  // A screen reader waits for the end, instead of reading every count.
  find('#summary').setAttribute('aria-busy', String(isBusy));
  setText(find('#summary'), `${plural(rows.size, 'file')}: ${parts.join(', ') || 'done'}`);
  // Half a list would look like a whole one.
  const canCopy = !isBusy && count((row) => row.state === 'done') > 0;
  find('#copy-list').toggleAttribute('disabled', !canCopy);
}

const onlyProblems = /** @type {HTMLInputElement} */ (find('#only-problems'));
onlyProblems.addEventListener('change', () => {
  list.classList.toggle('only-problems', onlyProblems.checked);
});
