import type { VisitorStart } from '../browser/page-load-types.js';
import { findSentTokens, replaceTokens, type TokenMasks } from '../noise/find-and-mask-tokens-in-data.js';
import { applyMasks, type ServedData, servedData } from '../site/auth/mask-tokens-in-fetched-data.js';
import { asBuffer, detectContentKind } from '../site/decode-body.js';
import type { Content } from '../site/page-and-failure-types.js';
import type { ScriptHeaders } from '../site/site-interface.js';
import { findVisitorSecrets, toMasks, type VisitorSecret, withEncodings } from './find-visitor-secrets.js';
import type { Recording } from './recording-format.js';

/** The tokens that one page got while it was recorded. The page needs them whole, and its recording must not hold them. */
export class PageTokens {
  private readonly served = new Set<ServedData>();
  private readonly sent = new Set<string>();
  /** The hashes of the answers that may repeat what a script sent. */
  private readonly echoes = new Set<string>();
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

  noteAnswer(name: string, isData: boolean, { hash }: Content): void {
    const masks = withEncodings(toMasks(this.visitorSecrets));
    if (isData || replaceTokens(name, masks) !== name) this.echoes.add(hash);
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
      if (this.echoes.has(hash)) this.echoes.add(masked.hash);
    }
    for (const file of Object.values(recording.files))
      if ('hash' in file) file.hash = newHashes.get(file.hash) ?? file.hash;
    Object.assign(recording, JSON.parse(replaceTokens(JSON.stringify(recording), masks)));
  }

  /** A value that the site's own code spells out is a setting, and masking it there would break that code. */
  private listPrivateValues(): VisitorSecret[] {
    const isInCode = (text: string): boolean =>
      [...this.contents.values()].some(
        (file) => !servedData.has(file.body) && !this.echoes.has(file.hash) && asBuffer(file.body).includes(text),
      );
    return this.visitorSecrets.filter(({ text, isCredential }) => isCredential || !isInCode(text));
  }

  private collectMasks(secrets: VisitorSecret[]): TokenMasks {
    const served = [...this.served].flatMap((data) => [...data.findMasks(this.sent)]);
    return new Map([...served, ...withEncodings(toMasks(secrets))]);
  }
}
