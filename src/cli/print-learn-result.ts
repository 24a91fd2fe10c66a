import { listSome, oneLine, plural } from '../base/text-helpers.js';
import type { LearnResult } from '../commands/learn.js';
import type { LearnFinding } from '../learn/report-suspicious-variations.js';
import { buildCommandLine, describeChange } from '../report/summary-phrases.js';
import type { Terminal } from './terminal.js';

const MAX_WARNINGS = 20;

const VARIES: Record<LearnFinding['kind'], string> = {
  value: 'varies',
  content: 'varies',
  order: 'changes its order',
  presence: 'comes and goes',
};

export function summariseLearn(
  terminal: Terminal,
  { file, pagesSampled, filesSampled, rules, unstable, findings }: LearnResult,
  directory: string,
): void {
  const pages = plural(pagesSampled, 'page') + (filesSampled ? ` and ${plural(filesSampled, 'file')}` : '');
  terminal.say(
    rules.length > 0
      ? `Learned ${plural(rules.length, 'rule')} from ${pages}, now in ${file}:`
      : `Learned no new rule from ${pages}.`,
    'bold',
  );
  for (const { title, description, path } of rules) {
    terminal.say(`  ${oneLine(title)}${path ? ' (on some paths)' : ''}`);
    if (description) terminal.say(`      ${oneLine(description)}`, 'dim');
  }

  for (const finding of findings.slice(0, MAX_WARNINGS)) terminal.warn(describeFinding(finding));
  const explained = new Set(findings.flatMap(({ paths }) => paths));
  for (const { path, side, changes } of unstable.filter(({ path }) => !explained.has(path)).slice(0, MAX_WARNINGS)) {
    terminal.warn(
      `Still unstable: ${path} (${side}): ${changes.map((change) => describeChange(change, 40)).join('; ')}`,
    );
  }
  const suspects = findings.filter(({ reason }) => reason !== 'restless');
  if (suspects.length > 0) terminal.say(adviseOnFindings(suspects, directory), 'yellow');
  for (const { where } of findings.filter(({ reason }) => reason === 'restless')) {
    const rule = `{ type: remove, selector: '${where}' }`;
    terminal.say(`No safe rule steadies ${where}. If nothing in it matters, add ${rule} to dom_transform.`, 'yellow');
  }
  const unstableFiles = unstable.filter(({ isFile }) => isFile).length;
  if (unstable.length === 0)
    terminal.say(`On a fresh fetch, every sampled page ${filesSampled ? 'and file ' : ''}matches itself.`, 'green');
  if (unstable.length > unstableFiles)
    terminal.say(
      `${plural(unstable.length - unstableFiles, 'page')} still unstable. "${buildCommandLine('explain PATH', directory)}" helps to write a rule by hand.`,
      'yellow',
    );
  if (unstableFiles > 0)
    terminal.say(
      `${plural(unstableFiles, 'file')} still unstable. After a diff, "${buildCommandLine('rule ID', directory)}" offers a rule for a change.`,
      'yellow',
    );
  terminal.say(`Next: "${buildCommandLine('diff', directory)}".`);
}

function describeFinding({ reason, side, kind, where, paths, examples }: LearnFinding): string {
  const what = `${where} ${VARIES[kind]}${side ? ` on the ${side} side only` : ''}`;
  const shown = examples.map((example) => (example ? `"${example}"` : 'nothing')).join(', ');
  return `Not learned: ${what}${reason === 'error' ? ', and reads like an error' : ''}: ${shown} (${listSome(paths)})`;
}

function adviseOnFindings(findings: LearnFinding[], directory: string): string {
  const advice = `${plural(findings.length, 'finding')} may show a fault, so "diff" keeps counting ${findings.length > 1 ? 'them' : 'it'}. Check the site.`;
  if (findings.every(({ reason }) => reason === 'error')) return advice;
  const condition = findings.some(({ reason }) => reason === 'one-site')
    ? 'If all is as it should be'
    : 'If both sides hold the same content and one only caches it';
  return `${advice} ${condition}, run "${buildCommandLine('learn --same', directory)}".`;
}
