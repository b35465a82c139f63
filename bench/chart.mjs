// Draws docs/speed.svg from the last run of `npm run bench -- sizes`.
import { readFileSync, writeFileSync } from 'node:fs';

/** @type {{ machine: string, rows: Required<import('./bench.mjs').Row>[] }} */
const { machine, rows } = JSON.parse(
  readFileSync(new URL('results/sizes.json', import.meta.url), 'utf8'),
);

const COLORS = ['#0b6bcb', '#d97706', '#0f9d76', '#9356c7', '#cf4b62', '#6b7280'];
const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [760, 360, 56, 84, 320];

const sizes = [...new Set(rows.map(({ title }) => title))];
const names = ['sha3-native', ...new Set(rows.map(({ peer }) => peer))];
/** @param {string} figure Such as "1,234 MB/s". */
const speed = (figure) => Number.parseFloat(figure.replaceAll(',', ''));
const speeds = sizes.map((size) => {
  const group = rows.filter(({ title }) => title === size);
  return [speed(group[0].ours), ...group.map(({ theirs }) => speed(theirs))];
});
const most = Math.ceil(Math.max(...speeds.flat()) / 100) * 100;
/** @param {number} value */
const y = (value) => Math.round(BOTTOM - ((BOTTOM - TOP) * value) / most);
const groupWidth = Math.floor((WIDTH - LEFT - 12) / sizes.length);
const barWidth = Math.floor((groupWidth - 22) / names.length);

const parts = [
  `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
  `<text x="16" y="26" font-size="16" font-weight="bold">SHA3-256 of one message, in MB/s</text>`,
  `<text x="16" y="44" fill="#555">${machine}</text>`,
];
names.forEach((name, i) => {
  parts.push(
    `<rect x="${16 + 122 * i}" y="56" width="11" height="11" fill="${COLORS[i]}"/>`,
    `<text x="${32 + 122 * i}" y="66">${name}</text>`,
  );
});
for (let value = 0; value <= most; value += 100) {
  parts.push(
    `<path d="M${LEFT} ${y(value)}H${WIDTH - 12}" stroke="#ddd"/>`,
    `<text x="${LEFT - 8}" y="${y(value) + 4}" text-anchor="end">${value}</text>`,
  );
}
sizes.forEach((size, group) => {
  const left = LEFT + group * groupWidth;
  parts.push(
    `<text x="${left + groupWidth / 2}" y="${BOTTOM + 20}" text-anchor="middle">${size}</text>`,
  );
  speeds[group].forEach((value, i) => {
    parts.push(
      `<rect x="${left + 12 + i * barWidth}" y="${y(value)}" width="${barWidth - 1}" height="${BOTTOM - y(value)}" fill="${COLORS[i]}"/>`,
    );
  });
});

writeFileSync(
  new URL('../docs/speed.svg', import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" font-family="sans-serif" font-size="12">\n${parts.join('\n')}\n</svg>\n`,
);
