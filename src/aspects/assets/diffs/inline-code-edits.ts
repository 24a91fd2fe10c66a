import type { Edit } from '../../../compare/change.js';
import { findSwappedWords } from '../../../compare/removed-and-added-words.js';
import { diffCss } from './css-edits.js';
import { diffJson } from './json-edits.js';
import { diffScripts } from './script-edits.js';

/** An edit of the text in a `style` or `script` element, as the edits that it would be in a file. */
export function diffInlineCode(edit: Edit): Edit[] {
  const { kind, subject, before, after, spot } = edit;
  const element = subject.type === 'element' && ['style', 'script'].find((tag) => tag === subject.tag);
  if (kind !== 'text' || !element || before === null || after === null) return [edit];
  const texts = { before, after };
  const edits = element === 'style' ? diffCss(texts) : (diffJson(texts) ?? diffScripts(texts, false));
  return (edits ?? [{ ...edit, swapped: findSwappedWords(before, after) }]).map((codeEdit) => ({
    ...codeEdit,
    subject: codeEdit.subject.type === 'page' ? subject : codeEdit.subject,
    spot: codeEdit.spot && spot && { ...codeEdit.spot, section: spot.section },
  }));
}
