import fs from 'node:fs';
import { COMMANDS, GLOBAL_OPTIONS, isSwitch, longName, type OptionSpec } from './specs.js';

const PARAMETER_NAMES = /^\w[\w=,[\]-]*$/;

const OPTIONS = new Map<string, OptionSpec>(
  [...GLOBAL_OPTIONS, ...COMMANDS.flatMap((command) => command.options)].flatMap((option) =>
    [longName(option), ...(/^-\w/.exec(option.flags) ?? []), ...(option.aliases ?? [])].map(
      (name) => [name, option] as const,
    ),
  ),
);

/**
 * Rewrites what the Ruby SiteDiff's parser took and commander does not: `_` in names, aliases, `--x=false`,
 * `--skip-x`, `-C=folder`, and a list that runs on after `=`.
 */
export function fromRubyWords(words: string[]): string[] {
  const rewritten: string[] = [];
  for (let index = 0; index < words.length; index++) {
    if (words[index] === '--') return [...rewritten, ...words.slice(index)];
    const [, written = '', value] = /^(--?[\w-]+)(?:=(.*))?$/s.exec(words[index]) ?? [];
    const name = written.replaceAll('_', '-');
    const option = OPTIONS.get(name);
    if (!option) {
      rewritten.push(
        /^--(?:no|skip)-/.test(name) && value === undefined ? name.replace('--skip-', '--no-') : words[index],
      );
      continue;
    }
    const long = longName(option);
    if (
      long === '--sitemap' &&
      value === undefined &&
      !/sitemap|\.(?:xml|gz|txt)\b|^(?:true|false)$/i.test(words[index + 1] ?? '')
    ) {
      // What follows is the site or the config. At the end, the option cannot take it for a sitemap.
      return [...rewritten, ...fromRubyWords(words.slice(index + 1)), long];
    }
    if (long === '--follow-queries') {
      // It also is a switch, so the next word may be a folder to compare, or the config.
      const takesNames = value !== undefined || words[0] !== 'init' || words.some((word) => word.includes('://'));
      const isName = (word = ''): boolean =>
        /^(?:true|false)$/i.test(word) || (takesNames && PARAMETER_NAMES.test(word) && !fs.existsSync(word));
      const names = value === undefined ? [] : [value];
      while (!/^(?:t|f|true|false)$/i.test(names[0] ?? '') && isName(words[index + 1])) names.push(words[++index]);
      rewritten.push(`${long}=${names.join(',').replace(/^t?$/i, 'true').replace(/^f$/i, 'false')}`);
      continue;
    }
    if (isSwitch(option) || (option.flags.includes('[') && /^(?:true|false)$/i.test(value ?? ''))) {
      const answer = value ?? (/^(?:true|false)$/i.test(words[index + 1] ?? '') ? words[++index] : 'true');
      if (/^t(?:rue)?$/i.test(answer)) rewritten.push(long);
      else rewritten.push(/^f(?:alse)?$/i.test(answer) ? `--no-${long.slice(2)}` : `${long}=${answer}`);
    } else if (value !== undefined) {
      rewritten.push(long, value);
    } else {
      // The next word is a value, whatever it looks like.
      rewritten.push(long, ...(option.flags.includes('<') ? words.slice(index + 1, ++index + 1) : []));
    }
  }
  return rewritten;
}
