import fs from 'node:fs';
import path from 'node:path';
import { SiteDiffError } from '../base/errors.js';
import { buildCommandLine } from '../report/summary-phrases.js';
import { REPORT_FILES } from '../report/write-reports.js';
import { type ReportServer, startServer } from '../serve/server.js';
import { type CommonOptions, resolveCommonOptions } from './shared-options.js';

export interface ServeOptions extends CommonOptions {
  /** Default 13080; 0 takes any free port. */
  port?: number;
  /** Default `SITEDIFF_HOST`, or else 127.0.0.1. */
  host?: string;
  /** Open the report in the browser. Default false. */
  browse?: boolean;
}

/**
 * Serves the last report until it is closed.
 *
 * @example
 * const { url, close } = await serve({ port: 0 });
 */
export async function serve(options: ServeOptions = {}): Promise<ReportServer> {
  const { directory, emit } = resolveCommonOptions(options);
  const port = /^\d+$/.test(String(options.port ?? 0)) ? Number(options.port ?? 13080) : -1;
  if (port < 0 || port > 65535) throw new SiteDiffError(`--port: "${options.port}" must be a number from 0 to 65535`);
  if (!fs.existsSync(path.join(directory, REPORT_FILES.html))) {
    throw new SiteDiffError(
      `There is no HTML report in ${directory} yet. Run "${buildCommandLine('diff', directory)}" first.`,
    );
  }
  const server = await startServer(directory, options.host || process.env.SITEDIFF_HOST || '127.0.0.1', port);
  if (options.browse) {
    const { default: open } = await import('open');
    const reportNoBrowser = (): void =>
      emit({ type: 'notice', message: `No browser could be started. Open ${server.url} yourself.` });
    open(server.url).then((browser) => browser.on('error', reportNoBrowser), reportNoBrowser);
  }
  return server;
}
