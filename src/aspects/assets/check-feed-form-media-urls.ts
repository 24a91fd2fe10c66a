// Names a page's feeds, translations, form targets and media, and asks whether each still answers.

import { withoutQuery } from '../../base/url-paths.js';
import { detectStateChange } from '../../crawl/detect-state-changing-links.js';
import { isStateChangingFileUrl } from '../../crawl/detect-state-changing-requests.js';
import { parseMimeType } from '../../site/decode-body.js';
import { isFailure } from '../../site/page-and-failure-types.js';
import { isSameSiteHost } from '../../site/url-path-mapping.js';
import type { AssetLink } from '../../subresources/asset-reference-types.js';
import type { TargetKind } from '../../subresources/find-feed-form-media-urls.js';
import type { PageReferences } from '../../subresources/find-urls-in-html.js';
import {
  type AssetAllowlist,
  findExclusionReason,
  isThirdParty,
} from '../../subresources/host-allowlist-and-excludes.js';
import type { UrlResolver } from '../../subresources/resolve-and-fetch-asset-urls.js';
import type { Target, TargetAnswer } from './asset-list-format.js';

const MAX_HOSTS_IN_A_REDIRECT = 4;

const isPage = (kind: string): boolean => kind === 'translation' || kind === 'form';

/** A token in a video's URL only signs it. In any other target's URL, it may confirm an action. */
const mayAct = (kind: string, name: string): boolean =>
  kind === 'media' || kind === 'share-image' ? isStateChangingFileUrl(name) : !!detectStateChange(name);

/** Checks one side's targets, each once. */
export class TargetChecker {
  private readonly answers = new Map<string, Promise<TargetAnswer>>();

  constructor(
    private readonly resolver: UrlResolver,
    private readonly allowlist: AssetAllowlist,
  ) {}

  /** Share images come back as links, because they are compared as other images are. */
  nameTargets({ targets: references, ownUrls }: PageReferences, base: URL): { targets: Target[]; images: AssetLink[] } {
    const targets = new Map<string, Target>();
    const images = new Map<string, AssetLink>();
    for (const { kind, url } of references) {
      const written = this.resolver.nameOf({ role: 'data', url }, base);
      if (!written) continue;
      // A form's fields take the place of the query in its action.
      for (const found of this.findInFolder(kind === 'form' ? withoutQuery(written) : written, kind, ownUrls)) {
        const target = { ...found, ...(this.resolver.isServed && mayAct(kind, written) && { mayAct: true as const }) };
        if (kind === 'share-image')
          images.set(found.name, { role: 'image', ...target, isShareImage: true, isRevised: true });
        else if (!targets.has(found.name)) targets.set(found.name, { kind, ...target });
      }
    }
    return { targets: [...targets.values()], images: [...images.values()] };
  }

  /** Adds the answer to each target that may be asked. */
  check(targets: Target[]): Promise<Target[]> {
    return Promise.all(
      targets.map(async (target) => {
        const { kind, name } = target;
        if (target.mayAct || findExclusionReason(name, this.allowlist)) return target;
        if (!this.answers.has(name)) this.answers.set(name, this.ask(name));
        return { ...target, answer: judgeAnswer(kind, await (this.answers.get(name) as Promise<TargetAnswer>)) };
      }),
    );
  }

  /** A folder's pages give such URLs with the host that the site will have, so their paths are tried in the folder. */
  private findInFolder(name: string, kind: string, ownUrls: string[]): Pick<Target, 'name' | 'isGuess'>[] {
    if (this.resolver.isServed || !isThirdParty(name) || findExclusionReason(name, this.allowlist) === 'excluded')
      return [{ name }];
    const url = new URL(name);
    const local = this.resolver.nameOf(
      { role: 'data', url: `/.${url.pathname}${url.search}` },
      this.resolver.urlOf('/'),
    );
    if (!local) return [{ name }];
    if (ownUrls.some((own) => URL.canParse(own) && isSameSiteHost(new URL(own), url))) return [{ name: local }];
    // Another host has a home page too, so only a file's path shows that the URL is the folder's.
    const isFound = !isPage(kind) && this.resolver.findInFolder(local) !== undefined;
    return [{ name: local, isGuess: true }, ...(isFound ? [] : [{ name }])];
  }

  private async ask(start: string): Promise<TargetAnswer> {
    let name = start;
    for (let hosts = 0; hosts < MAX_HOSTS_IN_A_REDIRECT; hosts++) {
      const page = await this.resolver.probe(name);
      if (!isFailure(page))
        return { status: 200, isHtml: parseMimeType(page.type) === 'text/html' || undefined, dropped: page.dropped };
      const { status = 0, redirect } = page;
      if (page.withheld) return { status: 302, leadsTo: redirect ?? name };
      // A range cannot be satisfied in an empty file.
      if (status === 416) return { status: 200 };
      if (status < 300 || status >= 400 || !redirect) return { status };
      const next = this.resolver.nameOf({ role: 'data', url: redirect }, new URL(redirect));
      if (!next || !isThirdParty(next) || findExclusionReason(next, this.allowlist) || isStateChangingFileUrl(next))
        return { status, leadsTo: withoutQuery(redirect) };
      name = next;
    }
    return { status: 0 };
  }
}

/** Only in the place of a feed or a video is an HTML page a fault. */
const judgeAnswer = (kind: TargetKind, answer: TargetAnswer): TargetAnswer =>
  isPage(kind) ? { ...answer, isHtml: undefined } : answer;
