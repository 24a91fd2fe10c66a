// Helpers for the path of a page's URL, such as `/docs/intro?page=2`. File paths are not handled here.

/** One key for each page: `/café`, `/caf%C3%A9` and `/caf%c3%a9` all give the same one. */
export function pathKey(path: string): string {
  return /^[\w/.~-]*$/.test(path) ? path : encodePath(path).replace(/%[0-9a-f]{2}/gi, (code) => code.toUpperCase());
}

/** Percent-encodes what a browser would, and leaves existing escapes alone. */
export function encodePath(path: string): string {
  return path.replace(/[^\x21\x23-\x3b\x3d\x3f-\x5f\x61-\x7a\x7c\x7e]+/g, (characters) =>
    Array.from(Buffer.from(characters), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join(''),
  );
}

export function withoutTrailingSlash(path: string): string {
  return path.replace(/\/+$/, '');
}

export function decodeOrKeep(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Drops a path that is already listed in another encoding, such as `/caf%C3%A9` after `/café`. */
export function uniquePaths(paths: Iterable<string>): string[] {
  const byKey = new Map<string, string>();
  for (const path of paths) {
    const key = pathKey(path);
    if (!byKey.has(key)) byKey.set(key, path);
  }
  return [...byKey.values()];
}

export function looksLikeLogin(url: string): boolean {
  return /(?<![a-z])(?:log[-_]?[io]n|sign[-_]?in|o?auth(?:orize|enticate)?|sso|saml|maintenance)(?![a-z])/i.test(url);
}

export const withoutQuery = (link: string): string => link.split('?', 1)[0];
