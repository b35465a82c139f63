// The two ways in which files arrive: the file picker, and a drop anywhere on the page.
/* global document */
import { find } from './dom.mjs';

/** @typedef {{ file: File, isFolder?: boolean }} Picked */

/** @param {(picked: Picked[]) => void} add */
export function onFiles(add) {
  const picker = /** @type {HTMLInputElement} */ (find('#picker'));
  function takePicked() {
    add(Array.from(picker.files ?? [], (file) => ({ file })));
    picker.value = ''; // so that the same file can be picked again
  }
  picker.addEventListener('change', takePicked);
  takePicked(); // The picker works before this script has loaded.

  const { classList } = document.body;
  document.addEventListener('dragleave', () => classList.remove('dragging'));
  document.addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return; // Text may be dragged to the field.
    event.preventDefault();
    classList.add('dragging');
  });
  document.addEventListener('drop', (event) => {
    classList.remove('dragging');
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    add(
      Array.from(event.dataTransfer.items).flatMap((item) => {
        const file = item.getAsFile();
        return file === null ? [] : { file, isFolder: item.webkitGetAsEntry()?.isDirectory };
      }),
    );
  });
}
