import type { FormSubmission, ScriptHeaders } from '../site-interface.js';

/** A POST that a page makes, and that `browser.allow_post` names. */
export interface PagePost extends FormSubmission {
  /** Tells this body from others. */
  digest: string;
  /** Whether a 307 or 308 may repeat the POST at this URL. */
  mayRepeatAt(url: URL): boolean;
}

const posts = new WeakMap<ScriptHeaders, PagePost>();

/** Headers that make a read a POST. Such a read is sent once: it is not retried, nor repeated after a new login. */
export function withPost(headers: ScriptHeaders | undefined, post: PagePost): ScriptHeaders {
  const { 'content-type': _, ...others } = headers ?? {};
  posts.set(others, post);
  return others;
}

export const findPost = (headers: ScriptHeaders | undefined): PagePost | undefined => headers && posts.get(headers);
