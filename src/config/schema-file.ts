import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageFile } from '../base/files.js';

/** Where the build puts the config's JSON Schema. */
export const SCHEMA_FILE = 'dist/sitediff.schema.json';

/** The comment that tells an editor where the schema is. A project's own copy has the same path in every checkout. */
export function schemaComment(directory: string): string {
  const installed = installedAbove(path.resolve(directory));
  const place = installed
    ? path.relative(directory, installed).replaceAll(path.sep, '/')
    : pathToFileURL(packageFile(SCHEMA_FILE)).href;
  return `# yaml-language-server: $schema=${place}\n`;
}

function installedAbove(folder: string): string | undefined {
  const file = path.join(folder, 'node_modules', 'sitediff', SCHEMA_FILE);
  if (fs.existsSync(file)) return file;
  return path.dirname(folder) === folder ? undefined : installedAbove(path.dirname(folder));
}
