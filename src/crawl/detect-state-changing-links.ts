// Links that do something when they are followed. With a login, a crawl that followed them would change the site.

import { decodeOrKeep, withoutQuery } from '../base/url-paths.js';
import { isToken, TOKEN_THRESHOLDS } from '../noise/detect-random-tokens.js';
import { MAYBE_TOKEN_NAME, TOKEN_NAME } from '../noise/mask-tokens-in-messages.js';
import { parseQueryParameters, type QueryParameter } from './filter-query-parameters.js';

export interface StateChange {
  /** The path segment or parameter that marks the link as state-changing, as the link writes it. */
  trigger: string;
  /**
   * The link logs out, carries a token or names a record. Any other, such as `/help/delete`, may only describe an
   * action.
   */
  isCertain: boolean;
}

const LOGOUT_WORD =
  /^(?:user|customer|account|member|admin|auth|do|wp|j_spring_security)?[-_]?(?:(?:log|sign)(?:[-_]?me)?[-_]?(?:out|off)|abmelden|d[eé]connexion|cerrar[-_]?sesi[oó]n)(?:[-_]?(?:all|now|user))?$/i;

const STATE_CHANGING_VERB =
  /^(?:delete|del|remove|destroy|trash|untrash|erase|purge|flush|truncate|clear[-_]?(?:cache|all|cart)|cache[-_]?(?:clear|flush)|mark[-_]?(?:all[-_]?)?(?:as[-_]?)?(?:un)?read|_?switch[-_]?user|reset|revert|rollback|restore|enable|disable|(?:de)?activate|uninstall|(?:un|dis)?approve|reject|(?:un)?publish|cancel|revoke|unsubscribe|unblock|(?:un)?ban|toggle|run[-_]?cron|add[-_]?to[-_]?cart|impersonate|masquerade|l[oö]e?schen|supprimer|eliminar)$/i;

/** Verbs that name many harmless pages, and count only as the value of a parameter such as `action`. */
const COMMAND_VERB =
  /^(?:(?:un)?(?:archive|block|lock|watch|follow|like|flag|spam|install|subscribe)|clear|empty|drop|vote|send|move|duplicate|clone|save|update|run|rebuild|markpatrolled|\w*(?:delete|remove|trash)[\w-]*)$/i;

/** Verbs that count only with a record's id or under an admin path: `/posts/7/like`, `/admin/compact/on`. */
const RECORD_VERB = /^(?:(?:un)?(?:lock|watch|follow|like|pin)|(?:up|down)?vote|clear|rebuild|duplicate|on|off)$/i;

/**
 * A verb with its object, as in `delete-user` or `itemRemove`. Harmless pages have such names too, but not beside a
 * record's id.
 */
export const VERB_WITH_OBJECT = /^(?:(?:delete|remove|destroy)[-_]?[a-z]+|[a-z]+[-_]?(?:delete|remove|destroy))$/i;

/** DokuWiki locks a page for whoever opens its editor. */
const LOCKS_PAGE = 'do=edit';

const SCRIPT_EXTENSION = /\.(?:php|aspx?|ashx|jsp|do|action|cgi|pl|cfm)$/i;

export const COMMAND_PARAMETER = /^(?:action|act|do|op|cmd|command|task|mode)$/i;

/** Parameters that hold a search term or a return URL. A verb in their value, as in `?s=delete`, is not carried out. */
const FREE_TEXT_PARAMETER =
  /^(?:s|search\w*|query|keys|keywords?|tags?|next|destination|redirect\w*|return\w*|utm_\w+)$/i;
const TOPIC_PARAMETER = /^(?:title|category|topic|term|word)$/i;

const isNumber = (text = ''): boolean => /^\d+$/.test(text);
const isRandom = (value: string): boolean => isToken(value, TOKEN_THRESHOLDS.credential);

/**
 * `delete.php` is a script that deletes, while `delete.html` is only a document. A logout counts with any extension.
 */
export function classifyWord(segment: string): 'logout' | 'other' | undefined {
  const word = decodeOrKeep(segment);
  if (LOGOUT_WORD.test(word.replace(/\.\w+$/, ''))) return 'logout';
  return STATE_CHANGING_VERB.test(word.replace(SCRIPT_EXTENSION, '')) ? 'other' : undefined;
}

/** Whether a segment changes state because of what surrounds it, as `like` does in `/posts/7/like`. */
function changesStateInContext(segments: string[], index: number, parameters: QueryParameter[]): boolean {
  const word = segments[index].replace(SCRIPT_EXTENSION, '');
  const [precedingSegments, [nextSegment]] = [segments.slice(0, index), segments.slice(index + 1).filter(Boolean)];
  const hasRecord = isNumber(nextSegment) || parameters.some(({ name, value }) => /id$/i.test(name) && isNumber(value));
  if (VERB_WITH_OBJECT.test(word)) return hasRecord;
  const isInCart = /^(?:cart|basket|wishlist)$/i.test(precedingSegments.at(-1) ?? '');
  if (word === 'add') return hasRecord && isInCart;
  if (isInCart && /^(?:clear|empty)$/.test(word)) return true;
  const isLast = nextSegment === undefined;
  return (
    RECORD_VERB.test(word) &&
    (hasRecord || (isLast && (isNumber(precedingSegments.at(-1)) || precedingSegments.includes('admin'))))
  );
}

/** Tells whether following a link, a path with its query, may change the site or end the session. */
export function detectStateChange(link: string): StateChange | undefined {
  const segments = withoutQuery(link).split(/[/:;]/);
  const parameters = parseQueryParameters(link);
  for (const { name, value, raw } of parameters) {
    const hasToken = TOKEN_NAME.test(name) ? value !== '' : MAYBE_TOKEN_NAME.test(name) && isRandom(value);
    const actionsInValue = value.split(/[/:.]/).map(classifyWord);
    const changesState =
      classifyWord(name) ||
      raw === LOCKS_PAGE ||
      (VERB_WITH_OBJECT.test(name) && isNumber(value)) ||
      (TOPIC_PARAMETER.test(name)
        ? actionsInValue.includes('logout')
        : !FREE_TEXT_PARAMETER.test(name) && actionsInValue.some(Boolean));
    if (hasToken || changesState || (COMMAND_PARAMETER.test(name) && COMMAND_VERB.test(value)))
      return { trigger: raw, isCertain: true };
  }
  for (const [index, segment] of segments.entries()) {
    const action = classifyWord(segment);
    if (action)
      return {
        trigger: segment,
        isCertain: action === 'logout' || parameters.length > 0 || segments.some(isNumber),
      };
    if (changesStateInContext(segments, index, parameters)) return { trigger: segment, isCertain: true };
    if (TOKEN_NAME.test(segment) && isRandom(segments[index + 1] ?? '')) return { trigger: segment, isCertain: true };
  }
  return undefined;
}

/**
 * Masks a link's tokens for a record or a change. Its results go into change ids, so it must stay as it is.
 * `maskTokensInText` masks more, in every message.
 */
export function withoutTokens(link: string): string {
  return link.replace(/(?<=[=/])[^/&=?]+(?=$|[/&?])/g, (value, offset: number) => {
    const name = /([^/&?]*)[=/]$/.exec(link.slice(0, offset))?.[1] ?? '';
    return TOKEN_NAME.test(name) || (MAYBE_TOKEN_NAME.test(name) && isRandom(value)) ? '…' : value;
  });
}
