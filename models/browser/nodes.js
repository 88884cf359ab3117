// The document tree. Its shape is not tracked: each kind of node is one object, and only `document` is a single one.

builtin('document', {}, { prototype: HTMLDocument.prototype, slots: { listeners: pageListeners } });

builtin('pageListeners', {}, { prototype: null });

extend('document', {
  defaultView: readonly(globalThis),
  location: watched(permanent(volatile($builtin('Location#'))), navigateTo),
  isConnected: readonly(true),
});

extend(
  'Document#',
  {
    documentElement: readonly($either($builtin('Element#'), null)),
    head: readonly($either($builtin('Element#'), null)),
  },
  { prototype: $either(HTMLDocument.prototype, XMLDocument.prototype) },
);

// Some kinds of node are rare, so a page has them only from the first call that can make one.

/** From now on, a node may belong to another document than the page's. */
function otherDocument() {
  const other = $builtin('Document#');
  const prototype = $builtin('Node.prototype');
  if ($anyBoolean()) {
    $defineData(prototype, 'ownerDocument', other, false, true, true);
    $defineData(prototype, 'parentNode', other, false, true, true);
  }
  return other;
}

function templateContent() {
  otherDocument();
  return $builtin('DocumentFragment#');
}

function shadowRoot() {
  const root = $builtin('DocumentFragment#');
  $setPrototype(root, $builtin('ShadowRoot.prototype'));
  return root;
}

function expectElement(tag) {
  if (tag === 'svg' || tag === 'math') expectForeignElements();
  if (tag === 'iframe' || tag === 'frame' || tag === 'object') expectFrames();
}

function expectForeignElements() {
  $setPrototype($builtin('AnyElement.prototype'), $builtin('ForeignElement.prototype'));
}

extend(
  'ForeignElement.prototype',
  { className: optional(readonly($builtin('SVGAnimatedString#'))) },
  { enumerable: true },
);

function expectXml() {
  expectForeignElements();
  $setPrototype($builtin('Element#'), $builtin('Element.prototype'));
  $setPrototype($builtin('Text#'), $builtin('CDATASection.prototype'));
  $setPrototype($builtin('Comment#'), $builtin('ProcessingInstruction.prototype'));
}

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
      runReactions();
      return copyOfNode(this);
    },
  },
  { enumerable: true },
);

function movedNode(node) {
  if (!$isObject(node)) throwTypeError();
  mayFail();
  changeTree();
  return node;
}

/** A copy is of the same kind, and so the same abstract object. */
function copyOfNode(node) {
  return node === document ? $either(node, otherDocument()) : node;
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
    body: watched(volatile($either($builtin('Element#'), null)), writeContent),
    compatMode: readonly($either('CSS1Compat', 'BackCompat')),
    readyState: readonly($either('loading', 'interactive', 'complete')),
    forms: readonly($builtin('NamedCollection#')),
    images: readonly($builtin('NamedCollection#')),
    // It is an object that is falsy, and whose `typeof` is "undefined". No value of the analyses is like that.
    get all() {
      $cut('unmodelled', 'what `document.all` does, other than being falsy');
      return undefined;
    },

    createElement(tag, options = undefined) {
      return newElement($toString(tag), options);
    },
    createElementNS(namespace, tag, options = undefined) {
      const uri = $toString(namespace);
      if (uri === 'http://www.w3.org/2000/svg') expectForeignElements();
      else if (uri !== 'http://www.w3.org/1999/xhtml') expectXml();
      return newElement($toString(tag), options);
    },
    write(...markup) {
      writeToDocument(markup);
    },
    writeln(...markup) {
      writeToDocument(markup);
    },
  },
  { enumerable: true },
);

/** A tag may be spread over several calls, so each piece alone does not tell all. */
function writeToDocument(pieces) {
  $cut('unknown-source', 'the scripts in markup that is written to the document');
  for (let index = 0; index < pieces.length; index++) {
    const text = $toString(itemAt(pieces, index));
    if ($isKnown(text)) parseMarkup(text, true);
  }
  stirPage();
}

function newElement(tag, options) {
  // The second test is for the analyses that fold nothing.
  if ($fold('dom.mayBeScriptTag', tag) && ($isKnown(tag) || tag === 'script' || tag === 'SCRIPT')) runAddedScript();
  checkMarkupName(tag);
  if ($isKnown(tag)) expectElement(tag);
  if ($isObject(options)) readText(options.is);
  if (options !== undefined || $fold('dom.mayBeCustomTag', tag)) runReactions();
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
      const text = $toString(name);
      checkMarkupName(text);
      writeAttribute(text, value);
    },
    setAttributeNS(namespace, name, value) {
      readText(namespace);
      mayFail();
      writeAttribute($toString(name), value);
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
    nodeValue: watched(volatile($anyString()), writeReflected),
    firstChild: readonly(null),
    lastChild: readonly(null),
  },
  { enumerable: true },
);

extend('Text.prototype', { nodeType: readonly(3), nodeName: readonly('#text') }, { enumerable: true });

extend('Comment.prototype', { nodeType: readonly(8), nodeName: readonly('#comment') }, { enumerable: true });

extend('CDATASection.prototype', { nodeType: readonly(4), nodeName: readonly('#cdata-section') }, { enumerable: true });

extend('ProcessingInstruction.prototype', { nodeType: readonly(7) }, { enumerable: true });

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

extend('CSSStyleProperties.prototype', {}, { other: $anyString(), slots: { watcher: writeReflected } });

extend('DOMStringMap#', {}, { slots: { watcher: writeCheckedAttribute } });

extend('Storage#', {}, { numeric: $anyString(), slots: { watcher: writeSetting } });
