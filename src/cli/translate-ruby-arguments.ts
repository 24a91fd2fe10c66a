import fs from 'node:fs';
import { COMMANDS, GLOBAL_OPTIONS, isSwitch, longName, type OptionSpec } from './command-definitions.js';

const PARAMETER_NAMES = /^\w[\w=,[\]-]*$/;

const OPTIONS_BY_NAME = new Map<string, OptionSpec>(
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
export function translateRubyArguments(args: string[]): string[] {
  const rewritten: string[] = [];
  for (let index = 0; index < args.length; index++) {
    if (args[index] === '--') return [...rewritten, ...args.slice(index)];
    const [, written = '', value] = /^(--?[\w-]+)(?:=(.*))?$/s.exec(args[index]) ?? [];
    const name = written.replaceAll('_', '-');
    const option = OPTIONS_BY_NAME.get(name);
    if (!option) {
      rewritten.push(
        /^--(?:no|skip)-/.test(name) && value === undefined ? name.replace('--skip-', '--no-') : args[index],
      );
      continue;
    }
    const longFlag = longName(option);
    if (
      longFlag === '--sitemap' &&
      value === undefined &&
      !/sitemap|\.(?:xml|gz|txt)\b|^(?:true|false)$/i.test(args[index + 1] ?? '')
    ) {
      // The next argument is the site or the config, so `--sitemap` moves to the end, where it cannot take that as its
      // value.
      return [...rewritten, ...translateRubyArguments(args.slice(index + 1)), longFlag];
    }
    if (longFlag === '--follow-queries') {
      // `--follow-queries` also works with no value, so the next argument may be a folder to compare, or the config.
      const takesNames = value !== undefined || args[0] !== 'init' || args.some((arg) => arg.includes('://'));
      const isName = (arg = ''): boolean =>
        /^(?:true|false)$/i.test(arg) || (takesNames && PARAMETER_NAMES.test(arg) && !fs.existsSync(arg));
      const names = value === undefined ? [] : [value];
      while (!/^(?:t|f|true|false)$/i.test(names[0] ?? '') && isName(args[index + 1])) names.push(args[++index]);
      rewritten.push(`${longFlag}=${names.join(',').replace(/^t?$/i, 'true').replace(/^f$/i, 'false')}`);
      continue;
    }
    if (isSwitch(option) || (option.flags.includes('[') && /^(?:true|false)$/i.test(value ?? ''))) {
      const answer = value ?? (/^(?:true|false)$/i.test(args[index + 1] ?? '') ? args[++index] : 'true');
      if (/^t(?:rue)?$/i.test(answer)) rewritten.push(longFlag);
      else rewritten.push(/^f(?:alse)?$/i.test(answer) ? `--no-${longFlag.slice(2)}` : `${longFlag}=${answer}`);
    } else if (value !== undefined) {
      rewritten.push(longFlag, value);
    } else {
      // A required value is the next argument, even if that starts with a hyphen.
      rewritten.push(longFlag, ...(option.flags.includes('<') ? args.slice(index + 1, ++index + 1) : []));
    }
  }
  return rewritten;
}
