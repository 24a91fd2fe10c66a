import { describeCause, SiteDiffError } from '../base/errors.js';
import { plural } from '../base/text-helpers.js';
import type { CommonOptions } from '../commands/shared-options.js';
import { DEFAULT_DIRECTORY } from '../config/project-file-names.js';
import { buildCommandLine, describeAcceptedScope } from '../report/summary-phrases.js';
import { printExplanation, summariseCrawl, summariseDiff, summariseStore } from './print-command-results.js';
import { summariseLearn } from './print-learn-result.js';
import { printRule } from './print-suggested-rule.js';
import { Terminal } from './terminal.js';
import { tuneEngineForShortRuns } from './v8-tuning.js';

/** What commander parsed. The flags have the names of the library's options, which check their values. */
type ParsedFlags = Record<string, unknown> & Required<CommonOptions>;

type CommandHandler = (args: string[], flags: ParsedFlags, terminal: Terminal) => Promise<number>;

const HANDLERS: Record<string, CommandHandler> = {
  async init(urls, flags, terminal) {
    const { init } = await import('../commands/init.js');
    const given = { ...flags, urls };
    const isInteractive = urls.length === 0 && process.stdin.isTTY && process.stdout.isTTY;
    const result = await init(
      isInteractive ? await (await import('./init-prompts.js')).promptForInitOptions(given) : given,
    );
    terminal.say(
      `Wrote ${result.configFile}${result.backupFile ? `; the old one is now ${result.backupFile}` : ''}.`,
      'green',
    );
    if (result.crawl) summariseCrawl(terminal, result.crawl, flags.directory);
    else terminal.say(`Next: "${buildCommandLine('crawl', flags.directory)}".`);
    return result.crawl?.isComplete === false ? 2 : 0;
  },

  async crawl([config], flags, terminal) {
    const { crawl } = await import('../commands/crawl.js');
    tuneEngineForShortRuns();
    const result = await crawl({ ...flags, config });
    summariseCrawl(terminal, result, flags.directory);
    return result.isComplete ? 0 : 2;
  },

  async store([config], flags, terminal) {
    const { store } = await import('../commands/store.js');
    const result = await store({ ...flags, config });
    summariseStore(terminal, result, flags.directory);
    return result.isComplete ? 0 : 2;
  },

  async diff([config], flags, terminal) {
    const { diff } = await import('../commands/diff.js');
    tuneEngineForShortRuns();
    const { onlyDiffs, verbose } = terminal.options;
    const result = await diff({
      ...flags,
      config,
      output: onlyDiffs ? undefined : (flags.output as string | undefined),
      unifiedDiffs: onlyDiffs || verbose,
      // A page's line is followed by its diff and nothing else.
      onEvent: (event) => event.type === 'fetched' || terminal.onEvent(event),
    });
    summariseDiff(terminal, result, flags.directory);
    return result.passed ? 0 : 2;
  },

  async merge(directories, flags, terminal) {
    if (terminal.options.onlyDiffs)
      throw new SiteDiffError('--output: merge can write a file, but has no unified diff to print');
    const { merge } = await import('../commands/merge.js');
    const result = await merge({ ...flags, directories });
    summariseDiff(terminal, result, flags.directory);
    return result.passed ? 0 : 2;
  },

  async serve(_args, flags, terminal) {
    const { serve } = await import('../commands/serve.js');
    const { url } = await serve({ ...flags, browse: flags.browse !== false });
    terminal.say(`The report is at ${url} (Ctrl-C stops the server).`);
    return 0;
  },

  async accept(ids, flags, terminal) {
    const { accept } = await import('../commands/accept.js');
    const { file, ids: decidedIds, changes: count, onAnyPage, pagesLeft } = await accept({ ...flags, ids });
    const changes = plural(count, 'change');
    terminal.say(flags.undo ? `Took ${changes} out of ${file}.` : `Accepted ${changes} in ${file}.`, 'green');
    if (!flags.undo && count > 0) terminal.say(describeAcceptedScope(count, decidedIds.length, onAnyPage.length));
    if (pagesLeft !== undefined) {
      terminal.say(
        `That leaves ${plural(pagesLeft, 'page')} failing. "${buildCommandLine('diff', flags.directory)}" updates the report.`,
      );
    }
    return 0;
  },

  async learn([config], flags, terminal) {
    const { learn } = await import('../commands/learn.js');
    summariseLearn(terminal, await learn({ ...flags, config }), flags.directory);
    return 0;
  },

  async rule([id], flags, terminal) {
    const { rule } = await import('../commands/rule.js');
    printRule(terminal, await rule({ ...flags, id }));
    return 0;
  },

  async explain([path, config], flags, terminal) {
    const { explain } = await import('../commands/explain.js');
    printExplanation(terminal, await explain({ ...flags, path, config }));
    return 0;
  },
};

/** Runs a command to its end and gives its exit code. */
export async function runCommand(name: string, args: string[], parsed: Record<string, unknown>): Promise<number> {
  const terminal = new Terminal({
    quiet: !!parsed.quiet,
    verbose: !!parsed.verbose,
    onlyDiffs: parsed.output === 'stdout',
    logsProgress: name === 'learn',
  });
  const directory = String(parsed.directory || DEFAULT_DIRECTORY);
  // Whatever ends the process before the command has a result, it must not look like a pass.
  process.exitCode = 1;
  process.once('SIGINT', () => {
    terminal.endProgress();
    if (name === 'crawl' || name === 'store')
      terminal.warn(`Interrupted. "${buildCommandLine(`${name} --resume`, directory)}" goes on from here.`);
    process.kill(process.pid, 'SIGINT');
  });
  try {
    const curlOptions = parseCurlOptions(parsed.curlOptions as string[] | undefined);
    return await HANDLERS[name](args, { ...parsed, curlOptions, directory, onEvent: terminal.onEvent }, terminal);
  } catch (error) {
    terminal.error(parsed.debug ? String((error as Error).stack) : describeError(error));
    return 1;
  } finally {
    terminal.endProgress();
  }
}

function describeError(error: unknown): string {
  if (error instanceof SiteDiffError) return error.message;
  const { path } = error as NodeJS.ErrnoException;
  return path ? `${path}: ${describeCause(error)}` : `${describeCause(error)}. Run again with --debug to see where.`;
}

/** Splits each `name:value` at its first colon. An option that is given several times becomes a list. */
function parseCurlOptions(args: string[] | undefined): Record<string, unknown> | undefined {
  if (!args) return undefined;
  const options = new Map<string, string[]>();
  for (const [index, arg] of args.entries()) {
    const [, name, value] = /^(\w+):(?!\/\/)(.*)$/s.exec(arg) ?? [];
    if (!name)
      throw new SiteDiffError(
        `--curl_options: item ${index + 1} must be written as name:value. Put the URLs before this option.`,
      );
    options.set(name, [...(options.get(name) ?? []), value]);
  }
  return Object.fromEntries(Array.from(options, ([name, values]) => [name, values.length > 1 ? values : values[0]]));
}
