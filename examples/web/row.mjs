// One file's entry in the list. Text goes in by `textContent` only, since a name can hold markup.
/// <reference lib="dom" />
/* global document */

/** @type {(parent: ParentNode, selector: string) => HTMLElement} */
export const find = (parent, selector) =>
  /** @type {HTMLElement} */ (parent.querySelector(selector));

/** @param {number} bytes */
function formatSize(bytes) {
  const power = Math.min(Math.floor(Math.log2(bytes || 1) / 10), 4);
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${['B', 'KiB', 'MiB', 'GiB', 'TiB'][power]}`;
}

/**
 * Takes a digest alone, or from a line of a checksum list: `DIGEST  name` or `TAG (name) = DIGEST`.
 * @param {string} text
 */
function digestIn(text) {
  const line = text.trim().toLowerCase();
  return (/^[\w-]+ ?\(.*\) ?= (\w+)$/.exec(line)?.[1] ?? line.split(/\s/)[0]).replace(/^0x/, '');
}

export class Row {
  #controller = new AbortController();
  #element;
  #bar;

  /**
   * @param {File} file
   * @param {HTMLElement} list
   */
  constructor(file, list) {
    const { content } = /** @type {HTMLTemplateElement} */ (find(document, '#row'));
    this.file = file;
    this.#element = list.appendChild(document.importNode(find(content, 'li'), true));
    this.#bar = /** @type {HTMLProgressElement} */ (find(this.#element, 'progress'));
    find(this.#element, '.name').textContent = file.name;
    find(this.#element, '.size').textContent = formatSize(file.size);
    find(this.#element, 'button').addEventListener('click', () => {
      this.#controller.abort();
      this.#show('cancelled', 'Cancelled');
    });
  }

  /** Stops any earlier run, and gives the new one's signal. */
  start() {
    this.#controller.abort();
    this.#controller = new AbortController();
    this.#bar.value = 0;
    this.#show('hashing', 'Hashing…');
    return this.#controller.signal;
  }

  /** @param {number} done */
  showProgress(done) {
    this.#bar.value = done / (this.file.size || 1);
  }

  /**
   * @param {string} digest
   * @param {string} expected
   */
  finish(digest, expected) {
    this.#show('done', 'Done', digest);
    this.compare(expected);
  }

  /** @param {unknown} error */
  fail(error) {
    this.#show('failed', error instanceof Error ? error.message : String(error));
  }

  /** @param {string} expected */
  compare(expected) {
    if (this.#element.dataset.state !== 'done') return;
    const digest = find(this.#element, '.digest').textContent ?? '';
    if (expected.trim() === '') return this.#show('done', 'Done', digest);
    const matches = digestIn(expected) === digest;
    this.#show('done', matches ? 'Matches' : 'Does not match', digest);
    this.#element.dataset.match = String(matches);
  }

  /**
   * @param {'hashing' | 'done' | 'cancelled' | 'failed'} state
   * @param {string} status
   */
  #show(state, status, digest = '') {
    Object.assign(this.#element.dataset, { state, match: '' });
    find(this.#element, '.status').textContent = status;
    find(this.#element, '.digest').textContent = digest;
  }
}
