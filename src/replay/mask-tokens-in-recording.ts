import { findSentTokens, replaceTokens, type TokenMasks } from '../noise/find-and-mask-tokens-in-data.js';
import { applyMasks, type ServedData, servedData } from '../site/auth/mask-tokens-in-fetched-data.js';
import { detectContentKind } from '../site/decode-body.js';
import type { Content } from '../site/page-and-failure-types.js';
import type { ScriptHeaders } from '../site/site-interface.js';
import type { Recording } from './recording-format.js';

/** The tokens that one page got while it was recorded. The page needs them whole, and its recording must not hold them. */
export class PageTokens {
  private readonly served = new Set<ServedData>();
  private readonly sent = new Set<string>();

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

  maskText(text: string): string {
    return replaceTokens(text, this.collectMasks());
  }

  /** Masks the tokens wherever the page carried them: into other files, the names of files, and its errors. */
  maskRecording(recording: Recording, contents: Map<string, Content>): void {
    const masks = this.collectMasks();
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
    }
    for (const file of Object.values(recording.files))
      if ('hash' in file) file.hash = newHashes.get(file.hash) ?? file.hash;
    Object.assign(recording, JSON.parse(replaceTokens(JSON.stringify(recording), masks)));
  }

  private collectMasks(): TokenMasks {
    return new Map([...this.served].flatMap((data) => [...data.findMasks(this.sent)]));
  }
}
