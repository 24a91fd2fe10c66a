// Finds what a page offers without loading it: share images, feeds, translations, form targets, audio and video.

import type { SourceElement } from '../html/element-with-lazy-attributes.js';

export type TargetKind = 'feed' | 'translation' | 'form' | 'media';

export interface TargetReference {
  kind: TargetKind | 'share-image';
  url: string;
}

export const TARGET_TAGS = ['meta', 'link', 'form', 'button', 'input', 'audio', 'video', 'source'];

/** A quick test that spares parsing the attributes of most such tags. */
const MAY_NAME_TARGET = /^<(?:form|audio|video|source)|:image|og:url|image_src|alternate|canonical|formaction/i;
const SHARE_IMAGE = /^(?:og:image(?::(?:secure_)?url)?|twitter:image(?::src)?)$/i;
const FEED_TYPE = /^\s*(?:application\/(?:(?:rss|atom|rdf)\+xml|feed\+json|xml)|text\/xml)\s*(?:;|$)/i;

/** Any other method, even a misspelled one, is a GET. */
const isGet = (method = ''): boolean => !/^(?:post|dialog)$/i.test(method);

/** Is shown a page's start tags in their order. */
export class TargetFinder {
  readonly targets: TargetReference[] = [];
  /** The URLs that the page gives as its own. They tell where a folder will be hosted. */
  readonly ownUrls: string[] = [];
  private formMethod: string | undefined;

  visit(element: SourceElement, markup: string): void {
    if (!TARGET_TAGS.includes(element.name) || !MAY_NAME_TARGET.test(markup)) return;
    const { name, attribs } = element;
    if (name === 'meta') {
      if ([attribs.property, attribs.name].some((key) => SHARE_IMAGE.test(key ?? '')))
        this.add('share-image', attribs.content);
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
      if (isGet(attribs.method)) this.add('form', attribs.action);
    } else if (name === 'button' || name === 'input') {
      // The `form` attribute ties a button to some other form, whose method is not known here.
      const method = attribs.formmethod ?? (attribs.form ? 'post' : this.formMethod);
      if (isGet(method)) this.add('form', attribs.formaction);
    } else {
      this.add('media', attribs.src);
      if (name !== 'source' || !/^image\//.test(attribs.type ?? '')) this.add('media', attribs['data-src']);
    }
  }

  private add(kind: TargetReference['kind'], url: string | undefined): void {
    if (url) this.targets.push({ kind, url });
  }
}
