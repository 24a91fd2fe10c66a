/** How reports and `sitediff rule` treat the changes of one kind. */
export interface ChangeKindInfo {
  label: string;
  /** A report's line about such a change names the subject, as the values alone would not tell where the change is. */
  namesSubject?: true;
  /** Where such a change is found, if not in the page's text or in one of the page's files. */
  foundIn?: 'response' | 'site' | 'browser';
  /** Such a change shows only once a visitor acts, so its page may look as before. */
  needsInput?: true;
  /** Why no rule can hide such a change, and what to do instead. */
  noRule?: string;
}

export const PAGE_KINDS = {
  text: { label: 'Text' },
  attribute: { label: 'Attribute', namesSubject: true },
  comment: { label: 'Comment' },
  added: { label: 'Added' },
  removed: { label: 'Removed' },
  element: { label: 'Element' },
  markup: { label: 'Markup' },
  syntax: {
    label: 'Syntax',
    noRule: 'No rule hides this, short of removing the element: a browser reads the markup otherwise.',
  },
  spacing: { label: 'Spacing' },
  doctype: { label: 'Doctype', noRule: 'No rule hides a doctype, which decides how the whole page is drawn.' },
  file: { label: 'File', noRule: 'No rule applies to a file that is compared by its hash.' },
  'page-added': { label: 'Page added' },
  'page-removed': { label: 'Page removed' },
} satisfies Record<string, ChangeKindInfo>;
