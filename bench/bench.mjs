import { median, timeInTurns } from './measure.mjs';

/**
 * @typedef {object} Comparison
 * @property {string} title
 * @property {import('./measure.mjs').Work} ours
 * @property {Record<string, import('./measure.mjs').Work>} peers
 * @property {number} [bytes] Processed by one call; the speed is then shown in MB/s.
 * @property {number} [items] Processed by one call; the time is then shown for each.
 * @property {Record<string, number>} [targets] The least ratio that is wanted, by peer.
 * @property {unknown} [expected] What ours must give. Needed where no peer computes the same.
 * @property {string[]} [unlike] Peers that compute something else, so that their output differs.
 */

/** @typedef {{ title: string, ours: string, peer: string, theirs: string, ratio?: number, target: string, met?: boolean }} Row */

/**
 * @param {unknown} result
 * @returns {string}
 */
function comparable(result) {
  if (Array.isArray(result)) return result.map(comparable).join('');
  return result instanceof Uint8Array ? Buffer.from(result).toString('hex') : String(result);
}

/** @param {number} value */
const rounded = (value) =>
  value >= 100 ? Math.round(value).toLocaleString('en-US') : value.toPrecision(3);

/**
 * @param {number} nanoseconds
 * @param {Comparison} comparison
 */
function figure(nanoseconds, { bytes, items = 1 }) {
  if (bytes !== undefined) return `${rounded((1000 * bytes) / nanoseconds)} MB/s`;
  const each = nanoseconds / items;
  return each < 1e6 ? `${rounded(each)} ns` : `${rounded(each / 1e6)} ms`;
}

/** Collects a suite's results, and prints each as a row of a Markdown table. */
export class Bench {
  /** @type {Row[]} */
  rows = [];

  /** @param {RegExp} filter Titles to run. */
  constructor(filter) {
    this.filter = filter;
  }

  /** @param {string} title */
  wants(title) {
    return this.filter.test(title);
  }

  /** @param {Comparison} comparison */
  async compare(comparison) {
    const { title, ours, peers, targets = {}, expected, unlike = [] } = comparison;
    if (!this.wants(title)) return;
    const alike = Object.entries(peers).filter(([name]) => !unlike.includes(name));
    if (expected !== undefined) alike.push(['the expected value', () => expected]);
    if (alike.length === 0) throw new Error(`${title}: nothing to check the output against`);
    const result = comparable(await ours());
    for (const [name, work] of alike) {
      if (comparable(await work()) !== result)
        throw new Error(`${title}: ours differs from ${name}`);
    }

    const [ourTimes, ...peerTimes] = await timeInTurns([ours, ...Object.values(peers)]);
    Object.keys(peers).forEach((peer, i) => {
      // Neighbouring turns meet the same noise, so the ratio is taken turn by turn.
      const ratio = median(peerTimes[i].map((time, turn) => time / ourTimes[turn]));
      const least = targets[peer];
      this.add({
        title,
        ours: figure(median(ourTimes), comparison),
        peer,
        theirs: figure(median(peerTimes[i]), comparison),
        ratio,
        target: least === undefined ? '' : `${least}×`,
        met: least === undefined ? undefined : ratio >= least,
      });
    });
  }

  /**
   * Records a figure that has an upper limit instead of a peer.
   * @param {string} title
   * @param {{ value: number, unit: string, most?: number }} measured
   */
  limit(title, { value, unit, most }) {
    const target = most === undefined ? '' : `≤ ${most} ${unit}`;
    const met = most === undefined ? undefined : value <= most;
    this.add({ title, ours: `${rounded(value)} ${unit}`, peer: '', theirs: '', target, met });
  }

  /** @param {Row} row */
  add(row) {
    if (this.rows.length === 0)
      console.log('| Work | Ours | Beside | Theirs | Ratio | Target |\n|---|--:|---|--:|--:|---|');
    this.rows.push(row);
    const { title, ours, peer, theirs, ratio, target, met } = row;
    const shownRatio = ratio === undefined ? '' : `${rounded(ratio)}×`;
    console.log(
      `| ${title} | ${ours} | ${peer} | ${theirs} | ${shownRatio} | ${target}${met === false ? ', missed' : ''} |`,
    );
  }
}
