import type { Edit } from '../../../compare/change.js';
import { swappedWords } from '../../../compare/swapped-words.js';
import { styleEdits } from './css-edits.js';
import { jsonEdits } from './json-edits.js';
import { scriptEdits } from './script-edits.js';

/** An edit of the text in a `style` or `script` element, as the edits that it would be in a file. */
export function inlineEdits(edit: Edit): Edit[] {
  const { kind, subject, before, after, spot } = edit;
  const element = subject.type === 'element' && ['style', 'script'].find((tag) => tag === subject.tag);
  if (kind !== 'text' || !element || before === null || after === null) return [edit];
  const texts = { before, after };
  const edits = element === 'style' ? styleEdits(texts) : (jsonEdits(texts) ?? scriptEdits(texts, false));
  return (edits ?? [{ ...edit, swapped: swappedWords(before, after) }]).map((own) => ({
    ...own,
    subject: own.subject.type === 'page' ? subject : own.subject,
    spot: own.spot && spot && { ...own.spot, section: spot.section },
  }));
}
