// Keeps a long run visibly alive: flushes its results, and draws a progress line on a terminal.
import { isTerminal, STDERR } from './descriptors.js';
import { BYTES_A_FILE, type Input, sizeOf } from './inputs.js';
import { flush, showStatus } from './output.js';

const FIRST_DRAW_SECONDS = 1;
const TICK_SECONDS = 0.1;
const SURVEY_SECONDS_A_TICK = 0.02;
const BAR_WIDTH = 20;

class Amount {
  bytes = 0;
  files = 0;

  add(size: number): void {
    this.bytes += size;
    this.files++;
  }

  get work(): number {
    return this.bytes + BYTES_A_FILE * this.files;
  }
}

function sizeText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 5);
  const value = bytes / 1024 ** power;
  const unit = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'][power];
  return `${value.toFixed(power > 0 && value < 100 ? 1 : 0)} ${unit}`;
}

function timeText(seconds: number): string {
  const twoDigits = (value: number): string => String(Math.floor(value) % 60).padStart(2, '0');
  const minutes = Math.floor(seconds / 60);
  const start = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${twoDigits(minutes)}`;
  return `${start}:${twoDigits(seconds)}`;
}

export class Meter {
  private readonly start = process.uptime();
  private lastTick = this.start;
  private readonly done = new Amount();
  private readonly total = new Amount();
  private readonly isSurveyed: boolean;
  private isReadingStream = false;

  /**
   * @param survey - All of the run's inputs, if they can be listed twice. It is read only once there
   * is a line to draw, so a short or unwatched run does not pay for it.
   */
  constructor(
    private readonly isWanted: boolean,
    private survey: Iterator<Input> | undefined,
  ) {
    this.isSurveyed = survey !== undefined;
  }

  private get canDraw(): boolean {
    return this.isWanted && isTerminal(STDERR) && process.env.TERM !== 'dumb';
  }

  /** Where there is no survey, the total is that of the inputs so far. */
  announce(inputs: readonly Input[]): void {
    if (!this.isSurveyed && this.canDraw)
      for (const { name } of inputs) this.total.add(sizeOf(name));
    this.tick();
  }

  /** A stream has no size to measure against, and its bytes are expected only as they come. */
  addBytes(count: number, isStream = false): void {
    this.done.bytes += count;
    if (isStream) this.total.bytes += count;
    this.isReadingStream = isStream;
    this.tick();
  }

  addFile(): void {
    this.done.files++;
  }

  /** Not on a timer, which would never fire during blocking reads. */
  private tick(): void {
    const now = process.uptime();
    if (now - this.lastTick < TICK_SECONDS) return;
    this.lastTick = now;
    flush();
    const seconds = now - this.start;
    if (seconds < FIRST_DRAW_SECONDS || !this.canDraw) return;
    this.continueSurvey();
    // A line that wraps could not be erased, so the least useful parts give way.
    const width = (process.stderr.columns || 80) - 1;
    const parts = this.describe(seconds);
    while (parts.length > 1 && parts.join('  ').length > width) parts.pop();
    showStatus(parts.join('  ').slice(0, width));
  }

  private continueSurvey(): void {
    const deadline = process.uptime() + SURVEY_SECONDS_A_TICK;
    while (this.survey !== undefined && process.uptime() < deadline) {
      const next = this.survey.next();
      if (next.done === true) this.survey = undefined;
      else this.total.add(sizeOf(next.value.name));
    }
  }

  private describe(seconds: number): string[] {
    const { done, total } = this;
    const rate = `${sizeText(done.bytes / seconds)}/s`;
    if (this.isReadingStream || this.survey !== undefined)
      return [sizeText(done.bytes), rate, ...(done.files > 1 ? [`${done.files} files`] : [])];
    const share = Math.min(done.work / total.work, 1);
    return [
      `${String(Math.floor(100 * share)).padStart(3)}%`,
      rate,
      `${timeText(Math.ceil(seconds / share - seconds))} left`,
      `${sizeText(done.bytes)} of ${sizeText(total.bytes)}`,
      total.files > 1
        ? `${done.files} of ${total.files} files`
        : `[${'#'.repeat(share * BAR_WIDTH).padEnd(BAR_WIDTH, '-')}]`,
    ];
  }
}
