import { SiteDiffError } from './errors.js';

const PLACEHOLDER = /\$(\$?)\{([A-Za-z_]\w*)\}/g;

/** The names of the environment variables that a text reads. */
export const listVariables = (text: string): string[] =>
  Array.from(text.matchAll(PLACEHOLDER)).flatMap(([, escaped, name]) => (escaped ? [] : [name]));

/** Replaces each `${NAME}` with that environment variable. `$${NAME}` is the text `${NAME}`. */
export function expandVariables(text: string, location: string, encode = (value: string): string => value): string {
  return text.replace(PLACEHOLDER, (placeholder, escaped: string, name: string) => {
    if (escaped) return placeholder.slice(1);
    const value = process.env[name];
    if (value === undefined) throw new SiteDiffError(`${location}: the environment variable ${name} is not set`);
    return encode(value);
  });
}

/** As `expandVariables`, but a value in the `user:password@` part may hold any character. */
export function expandUrl(url: string, location: string): string {
  const [, scheme = '', credentials = '', rest = url] = /^(\w+:\/\/)([^/]*@)(.*)$/s.exec(url) ?? [];
  const encodeExceptColon = (value: string): string => encodeURIComponent(value).replaceAll('%3A', ':');
  return scheme + expandVariables(credentials, location, encodeExceptColon) + expandVariables(rest, location);
}
