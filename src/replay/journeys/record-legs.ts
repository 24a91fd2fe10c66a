// Records a journey's requests leg by leg, and gives each step a recording from which its page can be reached again.

import type { Content } from '../../site/page-and-failure-types.js';
import { PageTokens } from '../mask-tokens-in-recording.js';
import { Recorder, type RecordingSource } from '../record-page-requests.js';
import type { Recording } from '../recording-format.js';
import { selectVisitorStart } from '../visitor-of-page.js';
import type { Leg, Route } from './journey-types.js';
import { type EnvironmentMasker, rewriteBody } from './mask-environment-values.js';

/** One for a whole journey, as a token that one step gets is used in the next. */
class JourneyTokens extends PageTokens {
  constructor(
    private readonly environment: EnvironmentMasker,
    ...page: ConstructorParameters<typeof PageTokens>
  ) {
    super(...page);
  }

  override maskRequestBody(text: string): string {
    return this.environment.mask(super.maskRequestBody(text));
  }

  override maskText(text: string): string {
    return this.environment.mask(super.maskText(text));
  }
}

class LegRecorder extends Recorder {
  constructor(
    source: RecordingSource,
    readonly page: Content,
    override readonly tokens: PageTokens,
    readonly position: Pick<Leg, 'step' | 'opensPage'>,
  ) {
    super(source, '/', page);
  }
}

export class LegRecorders {
  readonly tokens: PageTokens;
  private readonly legs: LegRecorder[] = [];
  private readonly served = new Map<string, Content>();

  constructor(
    private readonly source: RecordingSource,
    private readonly environment: EnvironmentMasker,
  ) {
    const { address, visitor } = source.site;
    const start =
      address.kind === 'url' ? selectVisitorStart(visitor, { base: address.base, url: address.base }) : undefined;
    this.tokens = new JourneyTokens(environment, start, this.served);
  }

  get current(): Recorder {
    return this.legs[this.legs.length - 1];
  }

  /** `page.redirect` is the page's URL. With no page, the leg goes on with the last one. */
  start(step: number, page?: Content): void {
    const shown = page ?? this.legs[this.legs.length - 1].page;
    this.legs.push(new LegRecorder(this.source, shown, this.tokens, { step, opensPage: !!page }));
  }

  /** A recorder whose answers belong to no leg, for reading the next page. */
  createScout(): Recorder {
    return new LegRecorder(this.source, this.legs[this.legs.length - 1].page, this.tokens, {
      step: 0,
      opensPage: false,
    });
  }

  /** Masks all legs. Returns their recordings, and the files that those name. */
  finish(): { recordings: (Recording & Leg)[]; contents: Content[] } {
    const contents: Content[] = [];
    for (const leg of this.legs) for (const [hash, content] of leg.contents) this.served.set(hash, content);
    const recordings = this.legs.map(({ recording, contents: served, position }) => {
      this.tokens.maskRecording(recording, served);
      const masked = this.environment.maskData(recording);
      for (const file of [masked.page, ...Object.values(masked.files)]) {
        const content = 'hash' in file && served.get(file.hash);
        if (!content) continue;
        // `maskRecording` leaves the page itself alone, but a journey's page may repeat what the last one sent.
        const mask = file === masked.page ? (text: string) => this.tokens.maskText(text) : this.environment.mask;
        contents.push(rewriteBody(content, mask));
        file.hash = contents[contents.length - 1].hash;
      }
      return { ...masked, blocked: masked.blocked.map((name) => this.environment.maskMessage(name)), ...position };
    });
    return { recordings, contents };
  }
}

/** The recording of the page on which these legs end. */
export function joinLegs(recordings: (Recording & Leg)[], route: Omit<Route, 'legs'>): Recording {
  const onLastPage = recordings.slice(recordings.findLastIndex(({ opensPage }) => opensPage));
  const { step, opensPage, ...last } = onLastPage[onLastPage.length - 1];
  return {
    ...last,
    files: Object.assign({}, ...onLastPage.map(({ files }) => files)),
    blocked: [...new Set(recordings.flatMap(({ blocked }) => blocked))],
    route: {
      ...route,
      legs: recordings.map((leg) => ({
        step: leg.step,
        opensPage: leg.opensPage,
        url: leg.url,
        page: leg.page,
        files: leg.files,
      })),
    },
  };
}
