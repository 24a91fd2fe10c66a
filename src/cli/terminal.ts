import type { PageResult, SiteDiffEvent } from '../base/events.js';
import { escapeControlCharacters, oneLine, withoutCredentials } from '../base/text-helpers.js';

import { maskTokensInText } from '../noise/mask-tokens-in-messages.js';

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

type Colour = keyof typeof COLOURS;

/**
 * Users' scripts read these labels, so none may be added. An added or removed page shows as an error, and an accepted
 * page as unchanged.
 */
const LABELS: Record<PageResult, [string, Colour]> = {
  unchanged: ['UNCHANGED', 'green'],
  accepted: ['UNCHANGED', 'green'],
  changed: ['CHANGED', 'red'],
  added: ['ERROR', 'yellow'],
  removed: ['ERROR', 'yellow'],
  error: ['ERROR', 'yellow'],
};

const MS_BETWEEN_PROGRESS_LINES = 5000;

export interface TerminalOptions {
  quiet: boolean;
  verbose: boolean;
  /** Standard output gets the unified diffs and nothing else. */
  onlyDiffs: boolean;
  /**
   * Print progress as lines where no bar can be drawn. This is for a command that prints nothing else until it ends.
   */
  logsProgress: boolean;
}

function paint(stream: NodeJS.WriteStream, colour: Colour | undefined, text: string): string {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const isWanted = FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && TERM !== 'dumb';
  return colour && isWanted && !NO_COLOR ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
}

/**
 * Prints all of the command's output. Control characters are escaped, so that a site's text cannot steer the terminal.
 */
export class Terminal {
  private bar = '';
  private barDrawnAt = 0;
  private lastLogged = { task: '', done: 0, at: 0, hasEnded: false };

  constructor(readonly options: TerminalOptions) {
    // A reader that has seen enough, such as `head`, must not change the exit code.
    process.stdout.on('error', () => {});
  }

  say(text = '', colour?: Colour): void {
    const { quiet, onlyDiffs } = this.options;
    if (!quiet && !onlyDiffs) this.write(process.stdout, paint(process.stdout, colour, escapeControlCharacters(text)));
  }

  warn(message: string): void {
    this.write(
      process.stderr,
      `${paint(process.stderr, 'yellow', 'Warning:')} ${escapeControlCharacters(oneLine(maskTokensInText(message)))}`,
    );
  }

  error(message: string): void {
    this.endProgress();
    this.write(
      process.stderr,
      `${paint(process.stderr, 'red', 'Error:')} ${escapeControlCharacters(maskTokensInText(withoutCredentials(message))).replaceAll('\n', '\n       ')}`,
    );
  }

  printDiff(unifiedDiff: string): void {
    const colours: Record<string, Colour> = { '-': 'red', '+': 'green', '@': 'cyan' };
    const lines = escapeControlCharacters(unifiedDiff).split('\n');
    this.write(process.stdout, lines.map((line) => paint(process.stdout, colours[line[0]], line)).join('\n'));
  }

  readonly onEvent = (event: SiteDiffEvent): void => {
    if (event.type === 'warning') this.warn(event.message);
    else if (event.type === 'notice') this.say(oneLine(event.message));
    else if (event.type === 'progress') this.showProgress(event.task, event.done, event.total);
    else if (event.type === 'compared') this.printPageResult(event);
    else if (event.type === 'fetched' && this.options.verbose) this.say(`Fetched ${event.url}`, 'dim');
  };

  endProgress(): void {
    if (this.bar) process.stderr.write('\r\x1b[K');
    this.bar = '';
  }

  private printPageResult({ path, result, message, unifiedDiff }: SiteDiffEvent & { type: 'compared' }): void {
    const [label, colour] = LABELS[result];
    const line = escapeControlCharacters(oneLine(message === null ? path : `${path} (${message})`));
    const { quiet, onlyDiffs } = this.options;
    if (onlyDiffs && message !== null) this.write(process.stderr, `[${label}] ${line}`);
    if (!onlyDiffs && !quiet) this.write(process.stdout, `${paint(process.stdout, colour, `[${label}]`)} ${line}`);
    const isShown = onlyDiffs || (result === 'changed' && !quiet);
    if (unifiedDiff && isShown && result !== 'accepted') this.printDiff(unifiedDiff);
  }

  private showProgress(task: string, done: number, total: number): void {
    if (this.options.quiet) return;
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') {
      if (this.options.logsProgress) this.logProgress(task, done, total);
    } else if (done === total) {
      this.endProgress();
    } else if (performance.now() - this.barDrawnAt >= 60) {
      const filled = Math.floor((24 * done) / total);
      const bar = `${task} ${'█'.repeat(filled)}${'░'.repeat(24 - filled)} ${done}/${total}`;
      this.bar = bar.slice(0, (process.stderr.columns || 80) - 1);
      this.barDrawnAt = performance.now();
      process.stderr.write(`\r${this.bar}\x1b[K`);
    }
  }

  /** Prints a line when a task starts, when it ends, and every few seconds in between. */
  private logProgress(task: string, done: number, total: number): void {
    const last = this.lastLogged;
    const starts = task !== last.task || done < last.done;
    const hadEnded = last.hasEnded && !starts;
    const ends = done === total && !hadEnded;
    if (!starts && !ends && performance.now() - last.at < MS_BETWEEN_PROGRESS_LINES) return;
    this.lastLogged = { task, done, at: performance.now(), hasEnded: ends || hadEnded };
    this.write(process.stderr, `${task} ${done}/${total}`);
  }

  private write(stream: NodeJS.WriteStream, line: string): void {
    const crossesBar = this.bar && stream.isTTY;
    if (crossesBar) process.stderr.write('\r\x1b[K');
    stream.write(`${line}\n`);
    if (crossesBar) process.stderr.write(this.bar);
  }
}
