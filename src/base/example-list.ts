import type { CountedWarning } from '../review/warnings-with-page-counts.js';
import { listSome } from './text-helpers.js';

/** Things to warn of, each with the first of its pages. The warning has a tab between the two. */
export class ExampleList {
  private readonly examples = new Map<string, string>();

  constructor(private readonly subject: string) {}

  add(item: string, path: string): void {
    const known = this.examples.get(item);
    if (known === undefined || path < known) this.examples.set(item, path);
  }

  toWarning(): CountedWarning {
    const paths = Array.from(this.examples, ([item, path]) => `${item.replaceAll('\t', ' ')}\t${path}`);
    return { kind: 'examples', subject: this.subject, paths };
  }
}

export function formatExamples(subject: string, sorted: string[]): string {
  const firsts = sorted.filter((line, index) => line.split('\t')[0] !== sorted[index - 1]?.split('\t')[0]);
  return `${subject}: ${listSome(
    firsts.map((line) => line.replace('\t', ' on ')),
    5,
  )}.`;
}
