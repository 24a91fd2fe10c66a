import fs from 'node:fs';
import ejs from 'ejs';
import { packageFile } from '../base/files.js';
import { formatCount } from '../base/text.js';
import { escapeHtml } from '../html/escape.js';

const compiled = new Map<string, (data: object) => string>();

const read = (name: string): string => fs.readFileSync(packageFile(`templates/${name}`), 'utf8');

/** A template sees its data as `it`. */
export function render(name: string, data: object): string {
  let template = compiled.get(name);
  if (!template) {
    const options = {
      escape: (value: unknown): string => escapeHtml(String(value ?? '')),
      strict: true,
      localsName: 'it',
      rmWhitespace: true,
      compileDebug: false,
      unsafePrototypeLocals: true,
    };
    template = ejs.compile(read(`${name}.ejs`), options);
    compiled.set(name, template);
  }
  return template({ ...data, formatCount });
}

/** JSON that cannot end the script element that holds it. */
export function scriptJson(data: unknown): string {
  return JSON.stringify(data).replaceAll('<', '\\u003c');
}

export function stylesheet(): string {
  return ['base', 'cards', 'overview', 'page'].map((name) => read(`styles/${name}.css`)).join('\n');
}

/** The modules joined into one plain script, because a browser loads no module from a `file:` URL. */
export function script(): string {
  const modules = [
    'dom',
    'state',
    'decisions',
    'rule',
    'pictures',
    'shots',
    'cards',
    'groups',
    'rows',
    'overview',
    'page',
    'main',
  ].map((name) => read(`scripts/${name}.js`));
  return `(() => {\n${modules.join('\n').replace(/^import [^;]*;\n|^export /gm, '')}})();\n`;
}

/** How a report is being read, which decides the links that it offers. */
export type Host = 'disk' | 'serve' | 'export' | 'single';

export function hostedBy(host: Host, html: string, canDecide = false): string {
  return html.replace('data-host="disk"', `data-host="${host}"${canDecide ? ' data-decides' : ''}`);
}
