# Ignores what a minifier, a formatter or a CMS changes without changing the page.
dom_transform:
  - title: Comments
    type: remove_comments
  - title: White space around and between words
    type: collapse_whitespace
  - title: Order of classes
    type: sort_classes
  - title: Order of attributes
    type: sort_attributes
  - title: Order of the head's elements
    type: sort_children
    selector: head
