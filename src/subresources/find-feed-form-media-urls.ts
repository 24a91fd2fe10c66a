// Finds what a page offers without loading it: share images, feeds, translations, form targets, audio and video.

import type { SourceElement } from '../html/element-with-lazy-attributes.js';

export type TargetKind = 'feed' | 'translation' | 'form' | 'media';

export interface TargetReference {
  kind: TargetKind | 'share-image';
  url: string;
}

export const TARGET_TAGS = ['meta', 'link', 'form', 'button', 'input', 'audio', 'video', 'source', 'embed', 'object'];

/** A quick test that spares parsing the attributes of most such tags. */
const MAY_NAME_TARGET =
  /^<(?:form|audio|video|source|embed|object)|:image|og:(?:url|video|audio)|image_src|alternate|canonical|formaction/i;
const SHARE_IMAGE = /^(?:og:image(?::(?:secure_)?url)?|twitter:image(?::src)?)$/i;
const SHARED_MEDIA = /^og:(?:video|audio)(?::(?:secure_)?url)?$/i;
/** Where a URL may also be a player's page. */
const MEDIA_FILE = /^[^?#]*\.(?:mp[34]|m4[av]|mov|webm|og[agv]|wav|flac|opus)(?:[?#]|$)/i;
const FEED_TYPE = /^\s*(?:application\/(?:(?:rss|atom|rdf)\+xml|feed\+json|xml)|text\/xml)\s*(?:;|$)/i;

/** Any other method, even a misspelled one, is a GET. */
const isGet = (method = ''): boolean => !/^(?:post|dialog)$/i.test(method);

/** Collects a page's targets. `visit` must get the start tags in their order. */
export class TargetFinder {
  readonly targets: TargetReference[] = [];
  /** The URLs that the page gives as its own. They tell where a folder will be hosted. */
  readonly ownUrls: string[] = [];
  private formMethod: string | undefined;
  private readonly methodsByFormId = new Map<string | undefined, string>();

  visit(element: SourceElement, markup: string): void {
    if (!TARGET_TAGS.includes(element.name) || !MAY_NAME_TARGET.test(markup)) return;
    const { name, attribs } = element;
    if (name === 'meta') {
      if ([attribs.property, attribs.name].some((key) => SHARE_IMAGE.test(key ?? '')))
        this.add('share-image', attribs.content);
      if (SHARED_MEDIA.test(attribs.property ?? '')) this.addIfMedia(attribs.content);
      if (attribs.property === 'og:url' && attribs.content) this.ownUrls.push(attribs.content);
    } else if (name === 'link') {
      const relations = attribs.rel?.toLowerCase().split(/\s+/) ?? [];
      if (relations.includes('canonical') && attribs.href) this.ownUrls.push(attribs.href);
      if (relations.includes('image_src')) this.add('share-image', attribs.href);
      if (!relations.includes('alternate') || relations.includes('stylesheet')) return;
      if (FEED_TYPE.test(attribs.type ?? '')) this.add('feed', attribs.href);
      else if (attribs.hreflang) this.add('translation', attribs.href);
    } else if (name === 'form') {
      this.formMethod = attribs.method;
      this.methodsByFormId.set(attribs.id, attribs.method ?? 'get');
      if (isGet(attribs.method)) this.add('form', attribs.action);
    } else if (name === 'button' || name === 'input') {
      // The method of a form that comes later is not known yet, so its button is not asked.
      const method =
        attribs.formmethod ?? (attribs.form ? (this.methodsByFormId.get(attribs.form) ?? 'post') : this.formMethod);
      if (isGet(method)) this.add('form', attribs.formaction);
    } else if (name === 'embed' || name === 'object') {
      this.addIfMedia(attribs.src ?? attribs.data);
    } else {
      this.add('media', attribs.src);
      if (name !== 'source' || !/^image\//.test(attribs.type ?? '')) this.add('media', attribs['data-src']);
    }
  }

  private addIfMedia(url = ''): void {
    if (MEDIA_FILE.test(url)) this.add('media', url);
  }

  private add(kind: TargetReference['kind'], url: string | undefined): void {
    if (url) this.targets.push({ kind, url });
  }
}
