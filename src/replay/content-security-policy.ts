import { withoutQuery } from '../base/paths.js';
import type { Reply } from '../browser/visit.js';
import { asBuffer, type Body } from '../site/decode.js';
import { listHeader } from '../site/http/request.js';
import type { Content } from '../site/page.js';
import { isSheet, type Recording } from './recording.js';

const NONCE = /'nonce-[^']+'/gi;
/** The others send reports, change a request's URL, or would keep our own steps from running. */
const LIMITS_LOADING =
  /^(?:[a-z]+-src(?:-elem|-attr)?|base-uri|trusted-types|require-trusted-types-for)(?:\s[\t -~]*)?$/i;

/** What of its content security policy decides what a page may load and run. */
export function policyOf({ policy, exchange, body }: Content): string | undefined {
  if (policy || !exchange) return policy;
  const policies = listHeader(exchange.headers, 'content-security-policy')
    .split(',')
    .map((one) => one.split(';').map((directive) => directive.trim()))
    .map((directives) => directives.filter((directive) => LIMITS_LOADING.test(directive)).join('; '));
  const kept = policies.filter(Boolean).join(', ');
  // Nonces must not set two equal pages apart that use none.
  return (
    (kept && !/nonce/i.test(asBuffer(body).toString('latin1')) ? kept.replace(NONCE, "'nonce-unused'") : kept) ||
    undefined
  );
}

/** Redirected stylesheets are let in by name, as they come by way of an import of ours, which carries no nonce. */
export function underPolicy({ page, files }: Recording, body: Body): Reply {
  const targets = Object.entries(files).flatMap(([name, file]) =>
    'hash' in file && file.redirect && isSheet(name, file)
      ? [withoutQuery(file.redirect).replace(/[,;]/g, encodeURIComponent)]
      : [],
  );
  const policy = page.policy?.replace(/\b(?:default|style)-src[^,;]*'nonce-[^']*'/gi, (sources) =>
    [sources, ...targets].join(' '),
  );
  return { ...body, policy };
}
