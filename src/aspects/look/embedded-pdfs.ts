// A browser without windows draws no PDF, so an embedded one is compared by its bytes.

import { bothSides, type Pair } from '../../base/sides.js';
import type { Edit } from '../../compare/change.js';
import type { Recording } from '../../replay/recording.js';
import { isPdf } from '../../subresources/find-pdfs.js';
import { LOOK_SPOT } from './causes/fonts-and-redirects.js';

export function pdfEdits(recordings: Pair<Recording>): Edit[] {
  const pdfs = bothSides((side) =>
    Object.entries(recordings[side].files).flatMap(([name, file]) =>
      'hash' in file && isPdf(name, file.type) ? [{ name, content: `PDF ${file.hash.slice(0, 8)}` }] : [],
    ),
  );
  const [old, now] = [
    [pdfs.before, pdfs.after],
    [pdfs.after, pdfs.before],
  ].map(([own, other]) => own.filter(({ content }) => !other.some((one) => one.content === content)));
  return [...new Set([...old, ...now].map(({ name }) => name))].map((name): Edit => {
    const [before, after] = [old, now].map((own) => own.find((pdf) => pdf.name === name)?.content ?? 'none');
    return {
      kind: 'look',
      subject: { type: 'file', name },
      summary: 'An embedded PDF differs',
      before,
      after,
      spot: LOOK_SPOT,
    };
  });
}
