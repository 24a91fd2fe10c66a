import type { RuleResult } from '../commands/rule.js';
import { commandLine } from '../report/wording.js';
import type { Terminal } from './terminal.js';

/** Beside a rule the sentences are comments, so that all of the output can be pasted. */
export function printRule(terminal: Terminal, { id, yaml, summary }: RuleResult, directory: string): void {
  const sentences = summary.map((line) =>
    line.replace(`"sitediff accept ${id}"`, () => `"${commandLine(`accept ${id}`, directory)}"`),
  );
  if (yaml !== null) terminal.say(yaml);
  for (const sentence of sentences) terminal.say(`# ${sentence.replace(/[\n\u2028\u2029]/g, ' ')}`);
}
