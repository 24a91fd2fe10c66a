import { contentHash } from '../base/hash.js';
import { pathKey } from '../base/paths.js';
import { clipPair } from '../base/text.js';

export type ChangeKind =
  | 'text'
  | 'attribute'
  | 'comment'
  | 'added'
  | 'removed'
  | 'element'
  | 'markup'
  | 'file'
  | 'page-added'
  | 'page-removed';

export interface Change {
  /** The same for the same edit on every page, run and machine. */
  id: string;
  kind: ChangeKind;
  /** The element, or the element and attribute, where the edit was first seen. */
  where: string;
  /** Null for what that side lacks. A long value is cut to the part around the first difference. */
  before: string | null;
  after: string | null;
}

export interface Edit extends Omit<Change, 'id'> {
  /** What tells this edit from another with the same values. Unlike `where`, it is part of the id. */
  context?: string;
}

const VALUE_LENGTH = 2000;

/** Users keep ids in `accepted.yaml`, so what goes into one must never change. */
export function toChange({ kind, where, context = '', before, after }: Edit): Change {
  const id = contentHash(JSON.stringify([kind, context, before, after])).slice(0, 12);
  const [shortBefore, shortAfter] = clipPair(before ?? '', after ?? '', VALUE_LENGTH);
  return { id, kind, where, before: before === null ? null : shortBefore, after: after === null ? null : shortAfter };
}

export function pageChange(result: 'added' | 'removed', path: string): Change {
  const [before, after] = result === 'added' ? [null, pathKey(path)] : [pathKey(path), null];
  return toChange({ kind: `page-${result}`, where: '', before, after });
}
