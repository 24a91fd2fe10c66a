/** A mistake that the user can fix. The command prints its message, with no stack, and exits 1. */
export class SiteDiffError extends Error {
  override name = 'SiteDiffError';
}

/** One page cannot be compared. The run goes on and reports that page as an error. */
export class PageError extends SiteDiffError {}

const SYSTEM_ERROR_MESSAGES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EBUSY: 'another program is using it',
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EEXIST: 'a file is in the way',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EROFS: 'the file system is read-only',
  ENAMETOOLONG: 'the name is too long',
};

export function errorCode(error: unknown): string {
  return String((error as NodeJS.ErrnoException | undefined)?.code ?? '');
}

/**
 * Whether access to a file was denied, so the file may well exist. Windows says EPERM or EBUSY where others say EACCES.
 */
export const isAccessDenied = (error: unknown): boolean => ['EACCES', 'EPERM', 'EBUSY'].includes(errorCode(error));

/** An error's cause in plain words, such as "the disk is full" for ENOSPC. */
export function describeCause(error: unknown): string {
  return SYSTEM_ERROR_MESSAGES[errorCode(error)] ?? (error as Error | undefined)?.message ?? String(error);
}
