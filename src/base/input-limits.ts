/** Bounds on input, each above what real sites have. docs/files.md lists them. */
export const LIMITS = {
  bodyBytes: 50 * 1024 * 1024,
  nestingDepth: 2000,
  crawlPaths: 500_000,
  sitemaps: 5000,
  yamlNodes: 1_000_000,
  filesPerPage: 20_000,
  changesPerPage: 20_000,
} as const;
