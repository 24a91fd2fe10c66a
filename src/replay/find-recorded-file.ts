import { withoutQuery } from '../base/url-paths.js';
import { isPostName } from './allowed-posts.js';
import type { RecordedFile, Recording } from './recording-format.js';

/**
 * A name that was read from the HTML may differ from the browser's: Chromium escapes `|` and `^` where Node does not,
 * and asks for another host's file over https if the page is on https.
 */
const normalizeSpelling = (name: string): string =>
  name.replace(/^http:/, 'https:').replace(/[|^]/g, encodeURIComponent);

/** The recorded answer to a request. If only one file has the request's path, the query need not match, but for a POST. */
export function findRecordedFile(files: Recording['files'], name: string): RecordedFile | undefined {
  if (Object.hasOwn(files, name)) return files[name];
  if (isPostName(name)) return undefined;
  const wanted = normalizeSpelling(name);
  const samePath = Object.keys(files).filter(
    (one) => !isPostName(one) && normalizeSpelling(withoutQuery(one)) === withoutQuery(wanted),
  );
  const found = samePath.length === 1 ? samePath[0] : samePath.find((one) => normalizeSpelling(one) === wanted);
  return found === undefined ? undefined : files[found];
}
