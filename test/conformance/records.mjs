/**
 * Reads the `Name = value` text of NIST's and the SHA-3 competition's files. A record ends with its
 * answer. It inherits earlier fields, so it also has the file's `[headers]` and seed.
 */
export function* readRecords(text) {
  let fields = {};
  let isUnfinished = false;
  for (const [index, raw] of text.split('\n').entries()) {
    const line = raw.trim();
    const isHeader = line.startsWith('[');
    if (line === '' || line.startsWith('#') || (isHeader && !line.includes('='))) continue;
    const match = /^(.+?) *= *([0-9a-f]*)$/i.exec(isHeader ? line.slice(1, -1) : line);
    if (match === null) throw new Error(`line ${index + 1} is not "Name = value"`);
    const [, name, value] = match;
    isUnfinished = !['MD', 'Output', 'Squeezed'].includes(name);
    if (isUnfinished) fields = { ...fields, [name]: value };
    else yield { ...fields, label: `line ${index + 1}`, answer: value.toLowerCase() };
  }
  if (isUnfinished) throw new Error('its last case has no answer');
}
