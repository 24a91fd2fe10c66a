import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageFile } from '../base/files.js';

/** Where the build puts the config's JSON Schema. */
export const SCHEMA_FILE = 'dist/sitediff.schema.json';

/**
 * The comment that tells an editor where the schema is. A copy in the project's `node_modules` is preferred, as its
 * relative path is the same in every checkout.
 */
export function buildSchemaComment(directory: string): string {
  const installed = findInstalledSchema(path.resolve(directory));
  const location = installed
    ? path.relative(directory, installed).replaceAll(path.sep, '/')
    : pathToFileURL(packageFile(SCHEMA_FILE)).href;
  return `# yaml-language-server: $schema=${location}\n`;
}

function findInstalledSchema(folder: string): string | undefined {
  const file = path.join(folder, 'node_modules', 'sitediff', SCHEMA_FILE);
  if (fs.existsSync(file)) return file;
  return path.dirname(folder) === folder ? undefined : findInstalledSchema(path.dirname(folder));
}
