// Lists of nodes, told apart by what they can hold.

extend('NodeList#', {}, { numeric: $either($builtin('Element#'), $builtin('Text#'), $builtin('Comment#')) });

builtin('ElementList#', {}, { singleton: false, prototype: NodeList.prototype, numeric: $builtin('Element#') });

builtin(
  'DocumentChildList#',
  {},
  {
    singleton: false,
    prototype: NodeList.prototype,
    numeric: $either($builtin('DocumentType#'), $builtin('Comment#'), $builtin('Element#')),
  },
);

extend(
  'NodeList.prototype',
  {
    item(index) {
      readNumber(index);
      return this[$anyIndex()] ?? null;
    },
  },
  { enumerable: true },
);

// The collections whose elements programs look up by name, as in `document.forms.login.elements.user`.

builtin(
  'NamedCollection#',
  {},
  {
    singleton: false,
    prototype: HTMLCollection.prototype,
    numeric: $builtin('Element#'),
    other: $builtin('Element#'),
  },
);

extend('HTMLFormControlsCollection#', {}, { other: $either($builtin('Element#'), $builtin('RadioNodeList#')) });

extend('RadioNodeList#', {}, { numeric: $builtin('Element#') });
