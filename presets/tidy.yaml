# Ignores what a minifier, a formatter or a CMS changes without changing the page.
dom_transform:
  - title: Other spellings of the same markup
    type: tidy_spelling
  - title: Comments
    type: remove_comments
  - title: White space that parts no words
    type: tidy_whitespace
  - title: Order of classes
    type: sort_classes
  - title: Order of attributes
    type: sort_attributes
  - title: Order of the head's elements, but for scripts and styles
    type: sort_head
