// One file's entry in the list: its state, and how that is shown.
/* global document */
import { copy, find, setText } from './dom.mjs';

/** @import { Verdict } from './comparison.mjs' */
/** @typedef {'waiting' | 'hashing' | 'done' | 'cancelled' | 'failed'} State */

/** One button does all of these, so the keyboard's focus stays on it when the state changes. */
const ACTIONS = {
  waiting: 'Cancel',
  hashing: 'Cancel',
  done: 'Copy',
  cancelled: 'Retry',
  failed: 'Retry',
};

/** @param {number} bytes */
function formatSize(bytes) {
  const power = Math.min(Math.floor(Math.log2(bytes || 1) / 10), 4);
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${['B', 'KiB', 'MiB', 'GiB', 'TiB'][power]}`;
}

const template = find('li', /** @type {HTMLTemplateElement} */ (find('#row')).content);
let rowsMade = 0;

export class Row {
  element = document.importNode(template, true);
  /** @type {State} */
  state = 'waiting';
  /** @type {Verdict['kind']} */
  verdict;
  /** All that was computed, in hex. */
  output = '';
  /** The part of it that is shown. */
  digest = '';
  isFolder = false;
  #controller = new AbortController();
  #onChange;

  /**
   * @param {File} file
   * @param {Record<'onRetry' | 'onRemove' | 'onChange', (row: Row) => void>} handlers
   */
  constructor(file, { onRetry, onRemove, onChange }) {
    this.file = file;
    this.#onChange = onChange;
    const id = `name-${rowsMade++}`;
    Object.assign(this.#part('.name'), { id, textContent: file.name });
    setText(this.#part('.size'), formatSize(file.size));

    const action = this.#part('.action');
    const remove = this.#part('.remove');
    for (const button of [action, remove]) button.setAttribute('aria-describedby', id);
    remove.addEventListener('click', () => onRemove(this));
    action.addEventListener('click', (event) => {
      if (event.detail > 1) return; // A double click on Cancel must not retry.
      if (this.isBusy) this.cancel();
      else if (this.state === 'done') copy(this.digest, action);
      else onRetry(this);
    });
  }

  get isBusy() {
    return this.state === 'waiting' || this.state === 'hashing';
  }

  /** Stops any earlier run, and gives the next one's signal. */
  wait() {
    this.#controller.abort();
    this.#controller = new AbortController();
    this.#show('waiting', { status: 'Waiting' });
    return this.#controller.signal;
  }

  /** @param {number} done In bytes. */
  showProgress(done) {
    const share = done / (this.file.size || 1);
    /** @type {HTMLProgressElement} */ (this.#part('progress')).value = share;
    this.#show('hashing', { status: `Hashing ${Math.floor(100 * share)}%` });
  }

  /**
   * @param {string} output
   * @param {Verdict & { digits: number }} verdict
   */
  finish(output, verdict) {
    this.output = output;
    this.#show('done', verdict, output.slice(0, verdict.digits));
  }

  cancel() {
    this.#controller.abort();
    this.#show('cancelled', { status: 'Cancelled' });
  }

  /** @param {string} detail */
  fail(detail) {
    this.#show('failed', { status: 'Failed', detail });
  }

  refuseFolder() {
    this.isFolder = true;
    this.#part('.action').hidden = this.#part('.size').hidden = true;
    this.#show('failed', {
      status: 'This is a folder',
      detail: 'Open it, and drop the files that are in it.',
    });
  }

  /** @param {string} selector */
  #part(selector) {
    return find(selector, this.element);
  }

  /**
   * @param {State} state
   * @param {Verdict} verdict
   */
  #show(state, { kind, status, detail }, digest = '') {
    Object.assign(this, { state, verdict: kind, digest });
    Object.assign(this.element.dataset, { state, verdict: kind ?? '' });
    setText(this.#part('.status'), status);
    setText(this.#part('.detail'), detail);
    setText(this.#part('.digest'), digest);
    setText(this.#part('.action'), ACTIONS[state]);
    this.#onChange(this);
  }
}
