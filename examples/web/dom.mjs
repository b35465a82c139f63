// Small helpers for the page's elements.
/// <reference lib="dom" />
/* global document, getSelection */

/** @type {(selector: string, parent?: ParentNode) => HTMLElement} */
export const find = (selector, parent = document) =>
  /** @type {HTMLElement} */ (parent.querySelector(selector));

/**
 * Text goes in this way only, since a file's name can hold markup. Text that is the same is left
 * alone, which keeps a selection, and spares the browser a layout.
 * @param {HTMLElement} element
 */
export function setText(element, text = '') {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Copies `text`, and says so on the button for a moment.
 * @param {string} text
 * @param {HTMLElement} button
 */
export async function copy(text, button) {
  let isCopied = true;
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // A page that is served by plain HTTP has only the older way, which needs a selection.
    getSelection()?.selectAllChildren(button);
    /** @param {ClipboardEvent} event */
    const supply = (event) => {
      event.preventDefault();
      event.clipboardData?.setData('text/plain', text);
    };
    document.addEventListener('copy', supply);
    isCopied = document.execCommand('copy');
    document.removeEventListener('copy', supply);
    getSelection()?.removeAllRanges();
  }
  const notice = find('#notice');
  notice.textContent = button.dataset.flash = isCopied ? 'Copied' : 'Failed';
  setTimeout(() => {
    delete button.dataset.flash;
    notice.textContent = '';
  }, 1500);
}
