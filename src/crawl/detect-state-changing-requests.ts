// Requests that no link stands for: those of a page's markup and scripts, and the hops of a redirect.

import { withoutQuery } from '../base/url-paths.js';
import {
  COMMAND_PARAMETER,
  classifyWord,
  detectStateChange,
  type StateChange,
  VERB_WITH_OBJECT,
} from './detect-state-changing-links.js';
import { parseQueryParameters, type QueryParameter } from './filter-query-parameters.js';

/** What servers give as a file. With these extensions, `logout.svg` is an icon and `?token=` only signs the URL. */
const STATIC_FILE =
  /\.(?:[cm]?js|css|map|wasm|a?png|jpe?g|jxl|gif|webp|avif|svgz?|ico|cur|bmp|tiff?|woff2?|[to]tf|eot|mp[34]|web[ma]|og[gv]|wav|vtt|pdf|zip|gl(?:b|tf))$/i;
const STATIC_FOLDER =
  /\/(?:icons?|img|images?|svgs?|fonts?|assets?|static|js|scripts?|chunks?|dist|build|locales?|v|ver|versions?)\//i;
/** Rails answers an action in the format that its extension asks for, as in `/posts/7/delete.js`. */
const FORMAT_AFTER_RECORD = /(?<=\/[a-z_]{3,}\/\d+\/\w+|\/cart\/(?:add|clear))\.(?:js|json|xml)$/i;
/** Parameters that stand for the path, as in `index.php?route=account/logout`. */
const ROUTE_PARAMETER = /^(?:q|r|a|route|page|title|view|controller|method|func|function)$/i;
/** Names that guard an action. A file is signed under other names, such as `token`. */
const CSRF_NAME = /csrf|xsrf|^_\w*nonce$|^(?:_token|authenticity_token|sectok|sesskey|form_key|formhash|_?wpsec)$/i;
/** Verbs that also set an option, as in an image's `?disable=upscale`. */
const OPTION_NAME = /^(?:enable|disable|reset|toggle)$/i;

const toPathAndQuery = (name: string): string => name.replace(/^https?:\/\/[^/]*/, '');

const isStaticFile = (path: string): boolean =>
  STATIC_FILE.test(path) || (STATIC_FOLDER.test(path) && /\.(?:json|html?|xml|txt)$/i.test(path));

/** Leaves out what a file's URL may harmlessly hold: a signature, or a verb as a value, as in `?icon=trash`. */
function selectActingParameters(parameters: QueryParameter[]): QueryParameter[] {
  const hasCommand = parameters.some(({ name }) => COMMAND_PARAMETER.test(name));
  return parameters.filter(
    ({ name, value }) =>
      COMMAND_PARAMETER.test(name) ||
      CSRF_NAME.test(name) ||
      (hasCommand && /^nonce$/i.test(name)) ||
      /^(?:id|.*_id)$/.test(name) ||
      VERB_WITH_OBJECT.test(name) ||
      (classifyWord(name) && !OPTION_NAME.test(name)) ||
      (ROUTE_PARAMETER.test(name) && /[/:]|^log/i.test(value) && !STATIC_FILE.test(value)),
  );
}

/** The test for a URL that is loaded as a file, or that a redirect leads to. It is narrower than that for a link. */
export function detectStateChangingRequest(name: string): StateChange | undefined {
  const link = toPathAndQuery(name);
  const isInStaticFolder = STATIC_FOLDER.test(withoutQuery(link));
  const path = isInStaticFolder ? withoutQuery(link) : withoutQuery(link).replace(FORMAT_AFTER_RECORD, '');
  const parameters = parseQueryParameters(link);
  if (isStaticFile(path)) {
    const command = parameters.find(({ name, value }) => COMMAND_PARAMETER.test(name) && classifyWord(value));
    return command && { trigger: command.raw, isCertain: true };
  }
  const query = selectActingParameters(parameters).map(({ raw }) => raw);
  const change = detectStateChange(`${path}?${query.join('&')}`);
  if (!change || change.isCertain) return change;
  // `/account/delete` may act, but `/delete/intro` and `/icons/trash` do not.
  return !isInStaticFolder && path.replace(/\/$/, '').endsWith(`/${change.trigger}`) ? change : undefined;
}

/** For a URL that a page loads as an image, script, style or worker. */
export const isStateChangingFileUrl = (name: string): boolean => !!detectStateChangingRequest(name);

/** For a URL that a page fetches, prefetches or frames. There any token may be the permission for an action. */
export function isStateChangingDataUrl(name: string): boolean {
  const link = toPathAndQuery(name);
  const path = withoutQuery(link);
  if (isStateChangingFileUrl(link)) return true;
  if (!isStaticFile(path)) return !!detectStateChange(link)?.isCertain;
  // Rails also logs out at `/users/sign_out.js`.
  return path.endsWith('.js') && !STATIC_FOLDER.test(path) && !!detectStateChange(path)?.isCertain;
}
