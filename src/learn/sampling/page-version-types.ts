import type { Document } from 'domhandler';
import type { Pair } from '../../base/sides.js';

/** One fetch of a page, after the rules so far. */
export interface PageVersion {
  form: string;
  /** Undefined if it is not HTML. */
  tree?: Document;
  redirect?: string;
  /** The places of the rules that matched. */
  matched: ReadonlySet<string>;
}

export interface PageVersions extends Pair<PageVersion[]> {
  path: string;
  /** For a file that pages load: the names that it had, and the result of `matchFileNames` for them. */
  file?: { names: string[]; pattern: string };
}
