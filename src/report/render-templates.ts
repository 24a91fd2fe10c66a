// Renders the EJS templates, and assembles the report's stylesheet and script.

import fs from 'node:fs';
import ejs from 'ejs';
import { packageFile } from '../base/files.js';
import { formatCount } from '../base/text-helpers.js';
import { escapeHtml } from '../html/escape.js';
import { type EmbeddedJson, type Hosting, type ReviewState, ROW_COLUMNS } from './browser-data-format.js';

const compiledTemplates = new Map<string, (data: object) => string>();

const readTemplateFile = (name: string): string => fs.readFileSync(packageFile(`templates/${name}`), 'utf8');

/** Renders `templates/NAME.ejs`, in which `data` is called `it`. */
export function renderTemplate(name: string, data: object): string {
  let template = compiledTemplates.get(name);
  if (!template) {
    const options = {
      escape: (value: unknown): string => escapeHtml(String(value ?? '')),
      strict: true,
      localsName: 'it',
      rmWhitespace: true,
      compileDebug: false,
      unsafePrototypeLocals: true,
    };
    template = ejs.compile(readTemplateFile(`${name}.ejs`), options);
    compiledTemplates.set(name, template);
  }
  return template({ ...data, formatCount });
}

/** JSON that cannot end the script element that holds it. */
function toScriptSafeJson(data: unknown): string {
  return JSON.stringify(data).replaceAll('<', '\\u003c');
}

/** The content of a JSON script element. `Name` is the element's id or class, and gives `data` its type. */
export function embedJson<Name extends keyof EmbeddedJson = never>(data: EmbeddedJson[Name]): string {
  return toScriptSafeJson(data);
}

/** `run.js`: what a diff file cannot know when it is written, such as its neighbours and which changes are site-wide. */
export function renderStateScript(state: ReviewState): string {
  return `window.sitediffRun = ${toScriptSafeJson(state)};\n`;
}

export function bundleStyles(): string {
  return ['base', 'cards', 'overview', 'diff-page', 'screenshots']
    .map((name) => readTemplateFile(`styles/${name}.css`))
    .join('\n');
}

/**
 * Joins the modules in `templates/scripts` into one classic script, because a browser loads no module from a `file:`
 * URL. They then share one scope, so their top-level names must differ, and only `main.js` may use another's at load.
 */
export function bundleScript(): string {
  const names = fs.readdirSync(packageFile('templates/scripts')).filter((name) => /(?<!^main)\.js$/.test(name));
  const code = [...names.sort(), 'main.js'].map((name) => readTemplateFile(`scripts/${name}`)).join('\n');
  // The one value that the modules import from `src`.
  const columns = `const ROW_COLUMNS = ${JSON.stringify(ROW_COLUMNS)};`;
  return `(() => {\n${columns}\n${code.replace(/^import [^;]*;|^export /gm, '')}})();\n`;
}

/** Templates are written for a report on disk. This tells the script and the styles that it is opened another way. */
export function markHosting(hosting: Hosting, html: string, canDecide = false): string {
  return html.replace('data-host="disk"', `data-host="${hosting}"${canDecide ? ' data-decides' : ''}`);
}
