import { onTestFailed } from 'vitest';

const MAX_PAGES_SHOWN = 30;

/** Adds the pages' results and the run's warnings to a failure, as a list of no changes may also mean a page error. */
export function explainOnFailure(pages, warnings) {
  onTestFailed(({ task }) => {
    const errorsFirst = pages.toSorted((a, b) => Number(b.result === 'error') - Number(a.result === 'error'));
    const lines = errorsFirst
      .slice(0, MAX_PAGES_SHOWN)
      .map(({ path, result, message }) => `  ${path}: ${result}${message ? ` (${message})` : ''}`);
    const [error] = task.result.errors;
    error.message += `\n\nResults of diff:\n${lines.join('\n')}\nWarnings: ${warnings.trim() || 'none'}`;
  });
}
