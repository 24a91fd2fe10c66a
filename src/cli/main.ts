import fs from 'node:fs';
import { Command, CommanderError, Option } from 'commander';
import { packageFile } from '../base/files.js';
import { escapeControlCharacters, withoutCredentials } from '../base/text-helpers.js';
import { COMMANDS, GLOBAL_OPTIONS, longName, type OptionSpec } from './command-definitions.js';
import { translateRubyArguments } from './translate-ruby-arguments.js';

const EXAMPLES = `
Examples:
  sitediff diff --before https://www.example.com --after https://staging.example.com
  sitediff init https://www.example.com --crawl     then, after a change: sitediff diff

Exit codes: 0 nothing differs, 2 a page differs or could not be read, 1 the run itself was wrong.`;

function addOptions(command: Command, options: OptionSpec[]): void {
  for (const option of options) {
    const aliases = option.aliases ? ` (also ${option.aliases.join(', ')})` : '';
    command.addOption(new Option(option.flags, option.help + aliases));
    if (!option.flags.includes('<')) command.addOption(new Option(`--no-${longName(option).slice(2)}`).hideHelp());
  }
}

export async function main(args: string[]): Promise<void> {
  const version = `SiteDiff ${JSON.parse(fs.readFileSync(packageFile('package.json'), 'utf8')).version}`;
  const program = new Command('sitediff')
    .description('See how a website changed.')
    .version(version, '--version', 'print the version')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Run "sitediff help" or "sitediff help COMMAND" for the options.')
    .configureOutput({ outputError: (text, write) => write(escapeControlCharacters(withoutCredentials(text))) })
    .exitOverride()
    .addHelpText('after', EXAMPLES);
  addOptions(program, GLOBAL_OPTIONS);

  for (const definition of COMMANDS) {
    const command = program
      .command(`${definition.name} ${definition.argument ?? ''}`.trim())
      .description(definition.help)
      .aliases(definition.aliases ?? []);
    addOptions(command, definition.options);
    command.action(async () => {
      if (definition.name === 'version') return console.log(version);
      // Loaded only now, so that `version` and `help` start at once.
      const { runCommand } = await import('./run-command.js');
      process.exitCode = await runCommand(definition.name, command.args, command.optsWithGlobals());
    });
  }

  try {
    await program.parseAsync(args.length > 0 ? translateRubyArguments(args) : ['--help'], { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode;
  }
}
