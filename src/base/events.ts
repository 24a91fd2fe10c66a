export type PageResult = 'unchanged' | 'changed' | 'added' | 'removed' | 'error' | 'accepted';

/** What a command tells its caller while it runs. */
export type SiteDiffEvent =
  | { type: 'notice' | 'warning'; message: string }
  | { type: 'progress'; task: string; done: number; total: number }
  | { type: 'fetched'; url: string }
  | { type: 'compared'; path: string; result: PageResult; message: string | null; unifiedDiff?: string };

export type Listener = (event: SiteDiffEvent) => void;
