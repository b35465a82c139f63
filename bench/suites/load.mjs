// How long the package takes to load in a new process.
import { median } from '../measure.mjs';
import { numberFromNode } from '../support.mjs';

/** @param {import('../bench.mjs').Bench} bench */
export default function (bench) {
  for (const [title, type, load] of [
    ['Loading with `require`', 'commonjs', "require('sha3-native')"],
    ['Loading with `import`', 'module', "await import('sha3-native')"],
  ]) {
    if (!bench.wants(title)) continue;
    const script = `const start = performance.now(); ${load}; const end = performance.now(); console.log(end - start)`;
    const times = Array.from({ length: 31 }, () =>
      numberFromNode(`--input-type=${type}`, '-e', script),
    );
    bench.limit(title, { value: median(times), unit: 'ms', most: 10 });
  }
}
