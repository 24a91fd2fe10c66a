import type { ChangeKindInfo } from '../../compare/change-kinds.js';

export const RESPONSE_KINDS = {
  response: {
    label: 'Response',
    namesSubject: true,
    foundIn: 'response',
    noRule:
      'No rule hides how a page is served. To leave out a header, list it as "-name" in settings.response_headers.',
  },
  'page-moved': {
    label: 'Page moved',
    foundIn: 'site',
    noRule: 'No rule hides a move. A page that "path_map" names passes once its old URL redirects to it for good.',
  },
} satisfies Record<string, ChangeKindInfo>;
