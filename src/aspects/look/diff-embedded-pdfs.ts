// A headless browser draws no PDF, so an embedded one is compared by its bytes.

import { bothSides, type Pair } from '../../base/sides.js';
import type { Edit } from '../../compare/change.js';
import type { Recording } from '../../replay/recording-format.js';
import { isPdf } from '../../subresources/find-embedded-pdfs.js';
import { LOOK_LOCATION } from './causes/changed-fonts-and-client-redirects.js';

export function diffEmbeddedPdfs(recordings: Pair<Recording>): Edit[] {
  const pdfs = bothSides((side) =>
    Object.entries(recordings[side].files).flatMap(([name, file]) =>
      'hash' in file && isPdf(name, file.type) ? [{ name, content: `PDF ${file.hash.slice(0, 8)}` }] : [],
    ),
  );
  const [old, now] = [
    [pdfs.before, pdfs.after],
    [pdfs.after, pdfs.before],
  ].map(([sidePdfs, other]) =>
    sidePdfs.filter(({ content }) => !other.some((otherPdf) => otherPdf.content === content)),
  );
  return [...new Set([...old, ...now].map(({ name }) => name))].map((name): Edit => {
    const [before, after] = [old, now].map((sidePdfs) => sidePdfs.find((pdf) => pdf.name === name)?.content ?? 'none');
    return {
      kind: 'look',
      subject: { type: 'file', name },
      summary: 'An embedded PDF differs',
      before,
      after,
      spot: LOOK_LOCATION,
    };
  });
}
