import { PageError } from '../base/errors.js';
import { type Content, type ContentRecord, isFailure } from '../site/page.js';
import type { Store } from './aspect.js';

/** A body that is gone or damaged costs only the page that needs it. */
export function loadContent(store: Store, record: ContentRecord): Content {
  const content = store.load(record);
  if (isFailure(content)) throw new PageError(content.failure);
  return content;
}
