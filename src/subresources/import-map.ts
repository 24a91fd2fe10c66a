// Parses, merges and applies import maps as the HTML specification does.

/** Null blocks a specifier. */
type SpecifierMap = Map<string, string | null>;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const parseUrl = (url: string, base?: URL | string): string | undefined =>
  URL.canParse(url, base?.toString()) ? new URL(url, base).href : undefined;

/** Undefined for a bare name, such as `react` or `shop/cart.js`. */
const parseUrlLike = (specifier: string, base: URL): string | undefined =>
  parseUrl(specifier, /^\.{0,2}\//.test(specifier) ? base : undefined);

/** The keys that match a text, whole or as a prefix that ends in a slash. The most specific comes first. */
const findMatchingKeys = (map: Map<string, unknown>, text: string): string[] =>
  [...map.keys()]
    .filter((key) => key === text || (key.endsWith('/') && text.startsWith(key)))
    .sort((a, b) => b.length - a.length);

function parseMap(json: string): Record<'imports' | 'scopes' | 'integrity', Record<string, unknown>> | undefined {
  try {
    const { imports = {}, scopes = {}, integrity = {} } = JSON.parse(json);
    const isValid = [imports, scopes, integrity, ...Object.values(scopes)].every(isObject);
    return isValid ? { imports, scopes, integrity } : undefined;
  } catch {
    // A browser ignores such a map too.
    return undefined;
  }
}

/** All of a page's import maps. Where two have the same key, the first one wins. */
export class ImportMap {
  private readonly imports: SpecifierMap = new Map();
  private readonly scopes = new Map<string, SpecifierMap>();
  /** The integrity metadata of modules, by URL. */
  readonly integrity = new Map<string, string>();
  /** Equal for maps that resolve alike. */
  readonly key: string;

  constructor(
    sources: string[],
    private readonly base: URL,
  ) {
    for (const { imports, scopes, integrity } of sources.flatMap((json) => parseMap(json) ?? [])) {
      this.addEntries(this.imports, imports);
      for (const [prefix, entries] of Object.entries(scopes)) {
        const scope = parseUrl(prefix, base);
        if (scope) this.scopes.set(scope, this.addEntries(this.scopes.get(scope) ?? new Map(), entries as object));
      }
      for (const [key, metadata] of Object.entries(integrity)) {
        const url = parseUrlLike(key, base);
        if (url && typeof metadata === 'string' && !this.integrity.has(url)) this.integrity.set(url, metadata);
      }
    }
    const toEntries = (_key: string, value: unknown): unknown => (value instanceof Map ? [...value] : value);
    this.key = sources.length > 0 ? JSON.stringify([this.imports, this.scopes, this.integrity], toEntries) : '';
  }

  /** The URL that a module at `referrer` gets for an import. Undefined if the import fails. */
  resolve(specifier: string, referrer: URL): string | undefined {
    const asUrl = parseUrlLike(specifier, referrer);
    const normalized = asUrl ?? specifier;
    const scoped = findMatchingKeys(this.scopes, referrer.href).map((scope) => this.scopes.get(scope) as SpecifierMap);
    for (const map of [...scoped, this.imports]) {
      const [key] = findMatchingKeys(map, normalized);
      if (key === undefined) continue;
      const address = map.get(key);
      if (!address || key === normalized) return address ?? undefined;
      const url = parseUrl(normalized.slice(key.length), address);
      return url?.startsWith(address) ? url : undefined;
    }
    return asUrl;
  }

  private addEntries(map: SpecifierMap, entries: object): SpecifierMap {
    for (const [written, value] of Object.entries(entries)) {
      const key = parseUrlLike(written, this.base) ?? written;
      const address = typeof value === 'string' ? parseUrlLike(value, this.base) : undefined;
      const isValid = address && (!written.endsWith('/') || address.endsWith('/'));
      if (key && !map.has(key)) map.set(key, isValid ? address : null);
    }
    return map;
  }
}
