import type { ScriptHeaders } from '../site-interface.js';
import type { HttpExchange } from './exchange-types.js';
import { getListHeader } from './send-request.js';

export const PHONE_USER_AGENT =
  'Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/137.0.0.0 Mobile Safari/537.36';

/** Make a read ask as a phone does. A page's script can set neither. */
export const PHONE_HEADERS: ScriptHeaders = { 'user-agent': PHONE_USER_AGENT, 'sec-ch-ua-mobile': '?1' };

export const asksAsPhone = (headers: ScriptHeaders | undefined): boolean =>
  headers?.['user-agent'] === PHONE_USER_AGENT;

/** Whether the server says that phones may get another answer. */
export const variesByUserAgent = ({ headers }: HttpExchange): boolean =>
  /(?:^|,)\s*(?:user-agent|sec-ch-ua-mobile)\s*(?:,|$)/i.test(getListHeader(headers, 'vary'));
