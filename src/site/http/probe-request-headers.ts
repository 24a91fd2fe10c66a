import type { ScriptHeaders } from '../site-interface.js';

/**
 * Makes a read only ask whether its URL answers. A ranged GET works where HEAD is refused. The page that comes back has
 * no body, and a redirect to another host is returned instead of followed.
 */
export const PROBE_HEADERS: ScriptHeaders = Object.freeze({ range: 'bytes=0-0' });

/** By identity, because a page's script may ask for the same range and need its content. */
export const isProbe = (headers: ScriptHeaders | undefined): boolean => headers === PROBE_HEADERS;
