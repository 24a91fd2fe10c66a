import { SiteDiffError } from './errors.js';

/** Replaces each `${NAME}` with that environment variable. `$${NAME}` is the text `${NAME}`. */
export function expandVariables(text: string, place: string, encode = (value: string): string => value): string {
  return text.replace(/\$(\$?)\{([A-Za-z_]\w*)\}/g, (written, escaped: string, name: string) => {
    if (escaped) return written.slice(1);
    const value = process.env[name];
    if (value === undefined) throw new SiteDiffError(`${place}: the environment variable ${name} is not set`);
    return encode(value);
  });
}

/** As `expandVariables`, but a value in the `user:password@` part may hold any character. */
export function expandUrl(url: string, place: string): string {
  const [, scheme = '', login = '', rest = url] = /^(\w+:\/\/)([^/]*@)(.*)$/s.exec(url) ?? [];
  const keepsColon = (value: string): string => encodeURIComponent(value).replaceAll('%3A', ':');
  return scheme + expandVariables(login, place, keepsColon) + expandVariables(rest, place);
}
