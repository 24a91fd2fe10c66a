/** What a file is used as. An `icon` belongs to the whole page, an `image` to its place in it. */
export type AssetRole = 'stylesheet' | 'script' | 'module' | 'image' | 'icon' | 'font' | 'data';

/** A file as a page, a stylesheet or a script names it. */
export interface AssetReference {
  role: AssetRole;
  url: string;
  isGuess?: true;
  /**
   * What a script's URL is relative to, if that is known. `global` is the page or the worker that runs the script,
   * `worker` is that worker, and an `import` goes through the import map.
   */
  base?: 'script' | 'import' | 'global' | 'worker';
  isWorker?: true;
  isRevised?: true;
  /** The element's `integrity` attribute. */
  integrity?: string;
}

export interface AssetLink {
  role: AssetRole;
  /** A path from the side's base; `/../path` for one outside that; a whole URL for another host. */
  name: string;
  /** The name was guessed from a string in a script, so the file may never be loaded. */
  isGuess?: true;
  /** Only the browser's recording of the page has it. This is never stored. */
  isFromBrowser?: true;
  /** The URL looks state-changing, such as a logout, so it is not fetched. */
  mayAct?: true;
  /** For a file that was found in a folder's listing, the generated name by which a script knows it. */
  token?: string;
  /** Only a tag such as `og:image` names the image. */
  isShareImage?: true;
  /** The script runs in a worker, so its URL is the base of what it fetches. */
  isWorker?: true;
  /** A list with no `revision` may lack this link, although its page had the reference. */
  isRevised?: true;
  /** The name that the import would have without the page's import map. */
  unmapped?: string;
  /** The `integrity` attributes of the elements that load the file. */
  integrity?: string[];
}

const ROLES: [RegExp, AssetRole][] = [
  [/^css$/, 'stylesheet'],
  [/^c?js$/, 'script'],
  [/^mjs$/, 'module'],
  [/^(?:png|jpe?g|gif|webp|avif|svg|ico|bmp)$/, 'image'],
  [/^(?:woff2?|[ot]tf|eot)$/, 'font'],
  [/^(?:json|webmanifest|wasm)$/, 'data'],
];

export function roleByExtension(url: string): AssetRole | undefined {
  const extension = /\.(\w+)$/.exec(url.split(/[?#]/)[0])?.[1].toLowerCase() ?? '';
  return ROLES.find(([pattern]) => pattern.test(extension))?.[1];
}
