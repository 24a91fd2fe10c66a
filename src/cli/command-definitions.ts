// Every command and option, as data. The parser, the help and the translation of Ruby-style arguments all read this
// table.

export interface OptionSpec {
  /** As commander writes them. With no `<value>`, the option is a switch that also takes `--no-` and `=false`. */
  flags: string;
  help: string;
  aliases?: string[];
}

export interface CommandSpec {
  name: string;
  aliases?: string[];
  argument?: string;
  help: string;
  options: OptionSpec[];
}

export const GLOBAL_OPTIONS: OptionSpec[] = [
  { flags: '-C, --directory <folder>', help: 'the project folder (default: sitediff)' },
  { flags: '-v, --verbose', help: 'say more; diff prints each difference and the rules that never matched' },
  { flags: '-q, --quiet', help: 'print only warnings and errors' },
  { flags: '-d, --debug', help: 'print the stack of an error' },
];

const CRAWL_OPTIONS: OptionSpec[] = [
  { flags: '--depth <links>', help: 'how many links to follow from the root (default: 3)' },
  { flags: '--concurrency <requests>', help: 'most requests to a site at a time (default: 3)' },
  { flags: '--interval <ms>', help: 'time between the starts of requests to a site (default: 0)' },
  { flags: '--include <pattern>', help: 'crawl only matching paths; beside --exclude, overrides that' },
  { flags: '--exclude <pattern>', help: 'do not crawl matching paths' },
  { flags: '--sitemap [urls...]', help: "also read sitemaps: robots.txt's, or these" },
  { flags: '--follow-queries [names]', help: 'keep the queries of links, or with =id,page only these parameters' },
  { flags: '--curl-options <name:value...>', help: 'request options, such as timeout:60 cookie:a=b' },
];

const RESUME_OPTION: OptionSpec = { flags: '--resume', help: 'go on where an interrupted run stopped' };

const PATH_OPTIONS: OptionSpec[] = [
  { flags: '-p, --paths <paths...>', help: 'only these paths' },
  { flags: '--paths-file <file>', help: 'only the paths in this file', aliases: ['--paths-from-file'] },
];

const COMPARE_OPTION: OptionSpec = {
  flags: '--compare <names>',
  help: 'what counts: markup (default), text, look, assets, responses, controls or all; with commas between them',
};

const RENDER_OPTION: OptionSpec = {
  flags: '--render',
  help: "take each page's HTML after its scripts have run, in a browser",
};

const OTHER_HOSTS_OPTION: OptionSpec = {
  flags: '--other-hosts',
  help: "follow redirects to other hosts and load their files (default; --no-other-hosts keeps to the sides' own)",
};

const COMPARISON_OPTIONS: OptionSpec[] = [
  { flags: '--before <url>', help: 'the before site or folder', aliases: ['--before-url'] },
  { flags: '--after <url>', help: 'the after site or folder', aliases: ['--after-url'] },
  COMPARE_OPTION,
  RENDER_OPTION,
  OTHER_HOSTS_OPTION,
  { flags: '--preset <names>', help: 'presets to add, with commas between them' },
  { flags: '--clean-config <json>', help: 'a diff-dev-prod config: JSON, a file, or stdin' },
  { flags: '-w, --ignore-whitespace', help: 'ignore white space within lines' },
  { flags: '-c, --remove-html-comments', help: 'ignore HTML comments' },
];

const REPORT_OPTIONS: OptionSpec[] = [
  { flags: '--report-format <names>', help: 'html (default), json, junit, markdown; with commas between them' },
  { flags: '-e, --export', help: 'also pack the HTML report into report.tgz' },
];

export const COMMANDS: CommandSpec[] = [
  {
    name: 'init',
    argument: '[urls...]',
    help: 'Write a config for one site, or for a before and an after site',
    options: [
      ...CRAWL_OPTIONS,
      {
        flags: '--preset <names>',
        help: 'drupal-strict, drupal, mediawiki, wordpress, nextjs, nuxt, sveltekit or tidy; with commas between them',
      },
      COMPARE_OPTION,
      RENDER_OPTION,
      OTHER_HOSTS_OPTION,
      { flags: '--crawl', help: 'crawl at once' },
    ],
  },
  {
    name: 'crawl',
    aliases: ['recrawl'],
    argument: '[config]',
    help: 'Find the paths of both sides and store their pages',
    options: [...CRAWL_OPTIONS, COMPARE_OPTION, RENDER_OPTION, OTHER_HOSTS_OPTION, RESUME_OPTION],
  },
  {
    name: 'diff',
    argument: '[config]',
    help: 'Compare the two sides and write a report',
    options: [
      ...PATH_OPTIONS,
      ...CRAWL_OPTIONS,
      ...COMPARISON_OPTIONS,
      { flags: '--cached <sides>', help: 'sides to take from the snapshot: none, before (default), after or all' },
      { flags: '--require-baseline', help: 'exit 1 if a path has no stored before page' },
      ...REPORT_OPTIONS,
      {
        flags: '-o, --output <file>',
        help: 'also write the report as one HTML file; stdout prints only a unified diff',
      },
      {
        flags: '--before-report <url>',
        help: "base URL of the report's links to the before side",
        aliases: ['--before-url-report'],
      },
      {
        flags: '--after-report <url>',
        help: "base URL of the report's links to the after side",
        aliases: ['--after-url-report'],
      },
      { flags: '--shard <I/N>', help: 'compare only the I-th of N shares of the paths' },
    ],
  },
  {
    name: 'serve',
    argument: '[config]',
    help: 'Show the last report in the browser',
    options: [
      { flags: '--port <port>', help: 'default: 13080' },
      { flags: '--host <address>', help: 'address to listen on (default: SITEDIFF_HOST, or 127.0.0.1)' },
      { flags: '--browse', help: 'open the browser (default; --no-browse does not)' },
    ],
  },
  {
    name: 'accept',
    argument: '[ids...]',
    help: 'Record changes or groups as meant, so that their pages pass',
    options: [
      { flags: '-p, --paths <paths...>', help: 'only on these pages; with no ids, all of their changes' },
      { flags: '--all', help: 'all that is left to review' },
      { flags: '--reason <text>', help: 'why, for whoever reads accepted.yaml' },
      { flags: '--everywhere', help: 'let them pass on any page and in any place, not only where they were seen' },
      { flags: '--undo', help: 'take the ids out again' },
    ],
  },
  {
    name: 'store',
    argument: '[config]',
    help: 'Store the after side as the new baseline',
    options: [
      { flags: '--url <url>', help: 'the site or folder to store instead' },
      ...PATH_OPTIONS,
      COMPARE_OPTION,
      RENDER_OPTION,
      OTHER_HOSTS_OPTION,
      RESUME_OPTION,
    ],
  },
  {
    name: 'learn',
    argument: '[config]',
    help: 'Write rules for what the sites change by themselves',
    options: [
      { flags: '--pages <count>', help: 'how many pages to sample (default: 50)' },
      ...PATH_OPTIONS,
      COMPARE_OPTION,
      RENDER_OPTION,
      OTHER_HOSTS_OPTION,
      { flags: '--fresh', help: 'start learned.yaml anew instead of adding to it' },
      { flags: '--same', help: 'both sides hold the same content: also learn from how they differ' },
    ],
  },
  {
    name: 'rule',
    argument: '<id>',
    help: 'Print the narrowest rule that hides a change, and what else it hides',
    options: [],
  },
  {
    name: 'explain',
    argument: '<path> [config]',
    help: 'Show what the rules do to one page',
    options: [
      ...COMPARISON_OPTIONS,
      { flags: '--cached <sides>', help: 'sides to take from the snapshot: none, before, after or all (default)' },
    ],
  },
  {
    name: 'merge',
    argument: '<folders...>',
    help: 'Join the shards of a diff into one report',
    options: [...REPORT_OPTIONS, { flags: '-o, --output <file>', help: 'also write the report as one HTML file' }],
  },
  { name: 'version', help: 'Print the version', options: [] },
];

export function isSwitch({ flags }: OptionSpec): boolean {
  return !/[<[]/.test(flags);
}

export function longName({ flags }: OptionSpec): string {
  return /--[\w-]+/.exec(flags)?.[0] ?? flags;
}
