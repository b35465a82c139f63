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
  private readonly announced = new Amount();
  private readonly surveyed = new Amount();
  private isReadingStream = false;

  /**
   * @param survey - All of the run's inputs, if they can be listed twice. It is read only once there
   * is a line to draw, so a short or unwatched run does not pay for it.
   */
  constructor(
    private readonly isWanted: boolean,
    private survey: Iterator<Input> | undefined,
  ) {}

  /** A size that is not known yet is left to the survey. */
  announce({ size = 0 }: Input): void {
    this.announced.add(size);
  }

  /** A stream has no size to measure against, and its bytes are expected only as they come. */
  addBytes(count: number, isStream = false): void {
    this.done.bytes += count;
    if (isStream) for (const total of [this.announced, this.surveyed]) total.bytes += count;
    this.isReadingStream = isStream;
    this.tick();
  }

  addFile(): void {
    this.done.files++;
    this.tick();
  }

  /** Not on a timer, which would never fire during blocking reads. */
  private tick(): void {
    const now = process.uptime();
    if (now - this.lastTick < TICK_SECONDS) return;
    this.lastTick = now;
    flush();
    const seconds = now - this.start;
    if (!this.isWanted || seconds < FIRST_DRAW_SECONDS) return;
    if (!isTerminal(STDERR) || process.env.TERM === 'dumb') return;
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
      else this.surveyed.add(sizeOf(next.value));
    }
  }

  private describe(seconds: number): string[] {
    const { done, announced, surveyed } = this;
    const total = surveyed.work > announced.work ? surveyed : announced;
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
