// Links that do something when they are followed. With a login, a crawl that followed them would change the site.

import { decodeOrKeep, withoutQuery } from '../base/paths.js';
import { type Parameter, parametersOf } from './queries.js';

export interface Action {
  /** The segment or parameter that gives it away, as it is written. */
  sign: string;
  /** It ends the session, carries a token or names a record. Any other may well be a page about such an action. */
  isCertain: boolean;
}

const LOGGING_OUT =
  /^(?:user|customer|account|member|admin|auth|do|wp|j_spring_security)?[-_]?(?:(?:log|sign)(?:[-_]?me)?[-_]?(?:out|off)|abmelden|d[eé]connexion|cerrar[-_]?sesi[oó]n)(?:[-_]?(?:all|now|user))?$/i;

const ACTS =
  /^(?:delete|del|remove|destroy|trash|untrash|erase|purge|flush|truncate|clear[-_]?(?:cache|all|cart)|cache[-_]?(?:clear|flush)|mark[-_]?(?:all[-_]?)?(?:as[-_]?)?(?:un)?read|_?switch[-_]?user|reset|revert|rollback|restore|enable|disable|(?:de)?activate|uninstall|(?:un|dis)?approve|reject|(?:un)?publish|cancel|revoke|unsubscribe|unblock|(?:un)?ban|toggle|run[-_]?cron|add[-_]?to[-_]?cart|impersonate|masquerade|l[oö]e?schen|supprimer|eliminar)$/i;

/** These name many a page, and act only as the value of a parameter such as `action`. */
const ACTS_AS_COMMAND =
  /^(?:(?:un)?(?:archive|block|lock|watch|follow|like|flag|spam|install|subscribe)|clear|empty|drop|vote|send|move|duplicate|clone|save|update|run|rebuild|markpatrolled|\w*(?:delete|remove|trash)[\w-]*)$/i;

/** These act where a record or an administrator's path comes before them: `/posts/7/like`, `/admin/compact/on`. */
const ACTS_ON_SOMETHING =
  /^(?:(?:un)?(?:lock|watch|follow|like|pin)|(?:up|down)?vote|clear|rebuild|duplicate|on|off)$/i;

/** A verb with its object, as in `delete-user` or `itemRemove`. Many a page is named so, but not beside a record's number. */
const VERB_WITH_OBJECT = /^(?:(?:delete|remove|destroy)[-_]?[a-z]+|[a-z]+[-_]?(?:delete|remove|destroy))$/i;

/** DokuWiki locks a page for whoever opens its editor. */
const LOCKS_PAGE = 'do=edit';

const SCRIPT = /\.(?:php|aspx?|ashx|jsp|do|action|cgi|pl|cfm)$/i;

const COMMAND = /^(?:action|act|do|op|cmd|command|task|mode)$/i;

/** What is searched for, or where to go afterwards, is not done by this link. */
const QUOTES = /^(?:s|search\w*|query|keys|keywords?|tags?|next|destination|redirect\w*|return\w*|utm_\w+)$/i;
const NAMES_A_TOPIC = /^(?:title|category|topic|term|word)$/i;

const TOKEN_NAME =
  /(?<!(?:page|next|continuation)[-_]?)token(?!i[sz])|(?<!an)nonce|csrf|xsrf|^(?:sectok|sesskey|form_key|formhash|_?wpsec)$/i;
const MAYBE_TOKEN_NAME = /^(?:auth|check|code|confirm|h|hash|k|key|secret|sig|signature|t|tok)$/i;
const isNumber = (text = ''): boolean => /^\d+$/.test(text);
const isRandom = (value: string): boolean => /^(?=.*\d)(?=.*[a-z])[\w+/=.-]{16,}$/i.test(value);

/** A script's name is the word for what it does. A document's name is not, unless it logs out. */
function actionIn(segment: string): 'logout' | 'other' | undefined {
  const word = decodeOrKeep(segment);
  if (LOGGING_OUT.test(word.replace(/\.\w+$/, ''))) return 'logout';
  return ACTS.test(word.replace(SCRIPT, '')) ? 'other' : undefined;
}

/** Words that act only by what stands around them. */
function actsInPlace(segments: string[], index: number, parameters: Parameter[]): boolean {
  const word = segments[index].replace(SCRIPT, '');
  const [above, [next]] = [segments.slice(0, index), segments.slice(index + 1).filter(Boolean)];
  const hasRecord = isNumber(next) || parameters.some(({ name, value }) => /id$/i.test(name) && isNumber(value));
  if (VERB_WITH_OBJECT.test(word)) return hasRecord;
  if (word === 'add') return hasRecord && /^(?:cart|basket|wishlist)$/i.test(above.at(-1) ?? '');
  const isLast = next === undefined;
  return ACTS_ON_SOMETHING.test(word) && (hasRecord || (isLast && (isNumber(above.at(-1)) || above.includes('admin'))));
}

/** `link` is a path with its query. */
export function actionOf(link: string): Action | undefined {
  const segments = withoutQuery(link).split(/[/:;]/);
  const parameters = parametersOf(link);
  for (const { name, value, written } of parameters) {
    const isToken = TOKEN_NAME.test(name) ? value !== '' : MAYBE_TOKEN_NAME.test(name) && isRandom(value);
    const inValue = value.split(/[/:.]/).map(actionIn);
    const acts =
      actionIn(name) ||
      written === LOCKS_PAGE ||
      (VERB_WITH_OBJECT.test(name) && isNumber(value)) ||
      (NAMES_A_TOPIC.test(name) ? inValue.includes('logout') : !QUOTES.test(name) && inValue.some(Boolean));
    if (isToken || acts || (COMMAND.test(name) && ACTS_AS_COMMAND.test(value)))
      return { sign: written, isCertain: true };
  }
  for (const [index, segment] of segments.entries()) {
    const action = actionIn(segment);
    if (action)
      return {
        sign: segment,
        isCertain: action === 'logout' || parameters.length > 0 || segments.some(isNumber),
      };
    if (actsInPlace(segments, index, parameters)) return { sign: segment, isCertain: true };
    if (TOKEN_NAME.test(segment) && isRandom(segments[index + 1] ?? '')) return { sign: segment, isCertain: true };
  }
  return undefined;
}

/** For what a page loads as an image, a script or a style. A token only signs that, and `logout.svg` is an icon. */
export function actsAsFile(name: string): boolean {
  const path = withoutQuery(name);
  if (!path.startsWith('/') || (/\.\w+$/.test(path) && !SCRIPT.test(path))) return false;
  const commands = parametersOf(name).filter((one) => COMMAND.test(one.name) || /^(?:id|.*_id)$/.test(one.name));
  return !!actionOf(`${path}?${commands.map(({ written }) => written).join('&')}`)?.isCertain;
}

/** A link that may be printed: a token is as good as the session that it belongs to. */
export function withoutTokens(link: string): string {
  return link.replace(/(?<=[=/])[^/&=?]+(?=$|[/&?])/g, (value, at: number) => {
    const name = /([^/&?]*)[=/]$/.exec(link.slice(0, at))?.[1] ?? '';
    return TOKEN_NAME.test(name) || (MAYBE_TOKEN_NAME.test(name) && isRandom(value)) ? '…' : value;
  });
}
