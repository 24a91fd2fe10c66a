import type { Pair } from '../../../base/sides.js';
import type { Edit } from '../../../compare/change.js';
import { findSwappedWords } from '../../../compare/removed-and-added-words.js';
import { diffCss } from './diff-css.js';
import { diffJson } from './diff-json.js';
import { diffScripts } from './diff-scripts.js';
import { inSection } from './style-edit.js';

const CODE_TYPE = /^(?:|module|text\/css|(?:text|application)\/(?:x-)?(?:java|ecma)script)$/;

/** An edit of the text in a `style` or `script` element, as the edits that it would be in a file. */
export function diffInlineCode(edit: Edit): Edit[] {
  const { kind, subject, before, after, spot } = edit;
  const element = subject.type === 'element' && ['style', 'script'].find((tag) => tag === subject.tag);
  if (kind !== 'text' || !element || before === null || after === null) return [edit];
  const edits = diffCode({ before, after }, element, edit.codeType?.trim().toLowerCase() ?? '');
  return (edits ?? [{ ...edit, swapped: findSwappedWords(before, after) }]).map((codeEdit) => ({
    ...codeEdit,
    subject: codeEdit.subject.type === 'page' ? subject : codeEdit.subject,
    spot: codeEdit.spot && spot && inSection(codeEdit.spot, spot.section),
  }));
}

function diffCode(texts: Pair<string>, element: string, type: string): Edit[] | undefined {
  const dataEdits = element === 'script' && diffJson(texts);
  if (dataEdits) return dataEdits;
  const edits = element === 'style' ? diffCss(texts) : diffScripts(texts, false);
  // A template can read as code by chance, and `<!-- ko if: a -->` is no comment there.
  return edits?.length === 0 && !CODE_TYPE.test(type) ? undefined : edits;
}
