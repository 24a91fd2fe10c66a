import readline from 'node:readline';
import { SiteDiffError } from '../base/errors.js';
import type { InitOptions } from '../commands/init.js';
import { createFlagLayer, splitCommaList } from '../commands/shared-options.js';
import { PRESETS } from '../config/schema.js';
import { checkNewSite } from '../site/folder-site.js';

/** Prompts for the options that `init` was not given. After a wrong answer it explains the mistake and asks again. */
export async function promptForInitOptions(given: InitOptions): Promise<InitOptions> {
  const reader = readline.createInterface({ input: process.stdin, output: process.stdout });
  const lines = reader[Symbol.asyncIterator]();
  const ask = async (question: string, check: (answer: string) => unknown): Promise<string> => {
    for (;;) {
      reader.setPrompt(`${question} `);
      reader.prompt();
      const { value, done } = await lines.next();
      if (done) throw new SiteDiffError('No answer was given, so nothing was written.');
      try {
        check(value.trim());
        return value.trim();
      } catch (error) {
        if (!(error instanceof SiteDiffError)) throw error;
        console.log(`  ${error.message}`);
      }
    }
  };
  const checkSite = (answer: string): void => {
    if (!answer.includes('${')) checkNewSite(answer, 'The answer');
  };

  try {
    const before = await ask('The site as it is now (URL or folder):', checkSite);
    const after = await ask(
      'The site to compare it with (Enter for the same site, later):',
      (answer) => answer && checkSite(answer),
    );
    const checkPresets = (answer: string): unknown =>
      answer && createFlagLayer({ settings: { preset: splitCommaList(answer) } });
    const preset = given.preset ?? (await ask(`A preset (${PRESETS.join(', ')}; Enter for none):`, checkPresets));
    const crawl = given.crawl ?? !/^n/i.test(await ask('Crawl now? [Y/n]', () => {}));
    return { ...given, urls: after ? [before, after] : [before], preset: preset || undefined, crawl };
  } finally {
    reader.close();
  }
}
