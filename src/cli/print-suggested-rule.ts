import type { RuleResult } from '../commands/rule.js';
import type { Terminal } from './terminal.js';

/** Prints the summary as YAML comments, so that all of the output can be pasted. */
export function printRule(terminal: Terminal, { yaml, summary }: RuleResult): void {
  if (yaml !== null) terminal.say(yaml);
  for (const sentence of summary) terminal.say(`# ${sentence.replace(/[\n\u2028\u2029]/g, ' ')}`);
}
