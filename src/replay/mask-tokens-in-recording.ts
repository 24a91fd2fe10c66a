import type { VisitorStart } from '../browser/page-load-types.js';
import { findSentTokens, replaceTokens, type TokenMasks } from '../noise/find-and-mask-tokens-in-data.js';
import { applyMasks, type ServedData, servedData } from '../site/auth/mask-tokens-in-fetched-data.js';
import { asBuffer, detectContentKind } from '../site/decode-body.js';
import { findPost } from '../site/http/post-from-page.js';
import type { Content } from '../site/page-and-failure-types.js';
import type { ScriptHeaders } from '../site/site-interface.js';
import { findVisitorSecrets, toMasks, type VisitorSecret, withEncodings } from './find-visitor-secrets.js';
import type { Recording } from './recording-format.js';

/** The tokens that one page got while it was recorded. The page needs them whole, and its recording must not hold them. */
export class PageTokens {
  private readonly served = new Set<ServedData>();
  private readonly sent = new Set<string>();
  /** By an answer's hash, all that the script sent for it. */
  private readonly requests = new Map<string, { sent: string; isData: boolean }>();
  private privateValues: { fileCount: number; secrets: VisitorSecret[] } | undefined;
  private readonly visitorSecrets: VisitorSecret[];

  /** `contents` are the page and its files, as they come in. */
  constructor(
    visitor?: VisitorStart,
    private readonly contents = new Map<string, Content>(),
  ) {
    this.visitorSecrets = findVisitorSecrets(visitor);
  }

  /** A file as it was served, with its tokens. */
  unmask(file: Content): Content {
    const served = servedData.get(file.body);
    if (!served) return file;
    this.served.add(served);
    return { ...file, body: served.body };
  }

  noteHeaders(headers: ScriptHeaders | undefined): void {
    for (const token of findSentTokens(headers)) this.sent.add(token);
  }

  noteAnswer({ hash }: Content, name: string, headers: ScriptHeaders | undefined, isData: boolean): void {
    if (this.visitorSecrets.length === 0) return;
    const body = asBuffer(findPost(headers)?.body ?? Buffer.alloc(0)).toString();
    const sent = [this.requests.get(hash)?.sent, name, ...Object.values(headers ?? {}), body].join(' ');
    this.requests.set(hash, { sent, isData });
  }

  maskText(text: string, hasReadVisitorState = true): string {
    return replaceTokens(text, this.collectMasks(hasReadVisitorState ? this.listPrivateValues() : []));
  }

  /** Masks public values too, as the file that shows one to be public may come after the request. */
  maskRequestBody(text: string): string {
    return replaceTokens(text, this.collectMasks(this.visitorSecrets));
  }

  /** Masks the tokens wherever the page carried them: into other files, the names of files, and its errors. */
  maskRecording(recording: Recording, contents: Map<string, Content>, hasReadVisitorState = true): void {
    const secrets = this.listPrivateValues();
    const publicValues = this.visitorSecrets.filter((secret) => !secrets.includes(secret)).map(({ mask }) => mask);
    if (publicValues.length > 0) recording.publicValues = publicValues;
    const masks = this.collectMasks(hasReadVisitorState ? secrets : []);
    if (masks.size === 0) return;
    const newHashes = new Map<string, string>();
    for (const [hash, content] of [...contents]) {
      const served = servedData.get(content.body);
      if (hash === recording.page.hash || (!served && detectContentKind(content) === 'binary')) continue;
      // A data file is masked anew from what was served, so that it comes out as it will on its next read.
      const masked = served
        ? applyMasks({ ...content, body: served.body }, new Map([...masks, ...served.findMasks(this.sent)]))
        : applyMasks(content, masks);
      contents.delete(hash);
      contents.set(masked.hash, masked);
      newHashes.set(hash, masked.hash);
      const request = this.requests.get(hash);
      if (request) this.requests.set(masked.hash, request);
    }
    for (const file of Object.values(recording.files))
      if ('hash' in file) file.hash = newHashes.get(file.hash) ?? file.hash;
    Object.assign(recording, JSON.parse(replaceTokens(JSON.stringify(recording), masks)));
  }

  /**
   * A value that the site spells out by itself, such as a theme's name or a product's slug, is no secret, and masking it
   * would break the site's code. An answer to a request that held the value does not count, and all requests hold the cookies.
   */
  private listPrivateValues(): VisitorSecret[] {
    const isPublic = ({ text, mask, isCookie }: VisitorSecret): boolean =>
      [...this.contents.values()].some(({ hash, body }) => {
        const { sent = '', isData = false } = this.requests.get(hash) ?? {};
        if (!asBuffer(body).includes(text) || (isCookie && isData)) return false;
        return replaceTokens(sent, withEncodings(new Map([[text, mask]]))) === sent;
      });
    const fileCount = this.contents.size;
    if (this.privateValues?.fileCount !== fileCount)
      this.privateValues = {
        fileCount,
        secrets: this.visitorSecrets.filter((one) => one.isCredential || !isPublic(one)),
      };
    return this.privateValues.secrets;
  }

  private collectMasks(secrets: VisitorSecret[]): TokenMasks {
    const served = [...this.served].flatMap((data) => [...data.findMasks(this.sent)]);
    return new Map([...served, ...withEncodings(toMasks(secrets))]);
  }
}
