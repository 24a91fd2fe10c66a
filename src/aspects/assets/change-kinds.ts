import type { ChangeKindInfo } from '../../compare/change-kinds.js';

export const ASSET_KINDS = {
  style: { label: 'Style', namesSubject: true },
  script: { label: 'Script', namesSubject: true },
  data: { label: 'Data', namesSubject: true },
  image: { label: 'Image', namesSubject: true },
  asset: { label: 'File', namesSubject: true },
} satisfies Record<string, ChangeKindInfo>;
