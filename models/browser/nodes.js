// The document tree. Its shape is not tracked: each kind of node is one object, and only `document` is a single one.

builtin('document', {}, { prototype: HTMLDocument.prototype, slots: { listeners: pageListeners } });

builtin('pageListeners', {}, { prototype: null });

extend('document', {
  defaultView: readonly(globalThis),
  location: permanent(volatile($builtin('Location#'))),
  isConnected: readonly(true),
});

extend(
  'Node.prototype',
  {
    ownerDocument: readonly(document),

    appendChild(node) {
      return movedNode(node);
    },
    insertBefore(node, child) {
      return movedNode(node);
    },
    removeChild(child) {
      return movedNode(child);
    },
    replaceChild(node, child) {
      return movedNode(child);
    },
    cloneNode(deep = false) {
      return copyOfNode(this);
    },
  },
  { enumerable: true },
);

function movedNode(node) {
  if (!$isObject(node)) throwTypeError();
  mayFail();
  return node;
}

/** A copy is of the same kind, and so the same abstract object. */
function copyOfNode(node) {
  return node === document ? $either(node, $builtin('Document#')) : node;
}

extend(
  'Document.prototype',
  {
    nodeType: readonly(9),
    nodeName: readonly('#document'),
    nodeValue: volatile(null),
    ownerDocument: readonly(null),
    parentNode: readonly(null),
    parentElement: readonly(null),
    previousSibling: readonly(null),
    nextSibling: readonly(null),
    firstChild: readonly($either($builtin('DocumentType#'), $builtin('Comment#'), $builtin('Element#'))),
    childNodes: readonly($builtin('DocumentChildList#')),
    // A script in the head runs before there is a body.
    body: volatile($either($builtin('Element#'), null)),
    compatMode: readonly($either('CSS1Compat', 'BackCompat')),
    readyState: readonly($either('loading', 'interactive', 'complete')),
    forms: readonly($builtin('NamedCollection#')),
    images: readonly($builtin('NamedCollection#')),
    // It is falsy and its `typeof` is "undefined", which is what programs test.
    all: readonly(undefined),

    createElement(tag, options = undefined) {
      return newElement($toString(tag));
    },
    createElementNS(namespace, tag, options = undefined) {
      return newElement($toString(tag));
    },
    write(...markup) {
      $cut('unknown-source', 'the scripts in markup that is written to the document');
    },
    writeln(...markup) {
      $cut('unknown-source', 'the scripts in markup that is written to the document');
    },
  },
  { enumerable: true },
);

function newElement(tag) {
  if ($isKnown(tag) && $fold('dom.isScriptTag', tag)) runAddedScript();
  checkMarkupName(tag);
  return $builtin('Element#');
}

// Its text is not followed to the element, so it is known only from a trace.
function runAddedScript() {
  const code = $compile($anyString());
  if (code === undefined) $cut('unknown-source', 'a script that the program adds to the page');
  else queueTask(() => $call(code, globalThis));
}

// Libraries tell an element from other objects by its name, which is never empty.
function anyName() {
  return $anyString() || $either();
}

function checkMarkupName(name) {
  if (!$fold('dom.isPlainName', name)) mayFail();
}

extend(
  'Element.prototype',
  {
    nodeType: readonly(1),
    nodeValue: volatile(null),
    get tagName() {
      return anyName();
    },
    get nodeName() {
      return anyName();
    },

    setAttribute(name, value) {
      checkMarkupName($toString(name));
      readText(value);
    },

    // Only now can a fragment be a shadow root.
    attachShadow(options) {
      mayFail();
      const root = $builtin('DocumentFragment#');
      $setPrototype(root, $builtin('ShadowRoot.prototype'));
      return root;
    },
  },
  { enumerable: true },
);

// Forms and selects have numbered elements.
extend('Element#', {}, { numeric: $builtin('Element#') });

extend('Attr.prototype', { nodeType: readonly(2) }, { enumerable: true });

extend(
  'CharacterData.prototype',
  {
    nodeValue: volatile($anyString()),
    firstChild: readonly(null),
    lastChild: readonly(null),
  },
  { enumerable: true },
);

extend('Text.prototype', { nodeType: readonly(3), nodeName: readonly('#text') }, { enumerable: true });

extend('Comment.prototype', { nodeType: readonly(8), nodeName: readonly('#comment') }, { enumerable: true });

extend('DocumentType.prototype', { nodeType: readonly(10) }, { enumerable: true });

extend(
  'DocumentFragment.prototype',
  {
    nodeType: readonly(11),
    nodeName: readonly('#document-fragment'),
    parentNode: readonly(null),
    previousSibling: readonly(null),
    nextSibling: readonly(null),
  },
  { enumerable: true },
);

extend('CSSStyleProperties.prototype', {}, { other: $anyString() });

extend('Storage.prototype', {}, { numeric: $anyString(), other: $anyString() });
