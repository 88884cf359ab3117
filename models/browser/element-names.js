// Elements are properties of the window, the document, forms and collections, by their `id` or `name`. Only the names
// that the markup or the program gives are added: with any name, every test for a global would be indeterminate.

builtin('windowNames', {}, { singleton: false, prototype: EventTarget.prototype });

extend('Window.prototype', {}, { prototype: windowNames });

builtin('collectionNames', {}, { singleton: false });

extend('HTMLCollection.prototype', {}, { prototype: collectionNames });

/** `tag` is given for the elements that the document has by name too. */
function declareElementName(name, isGlobal, isOfForm, tag) {
  if (!$fold('dom.hasKnownStart', name))
    return $cut('unmodelled', 'the global variable that an id which is not known makes');
  const element = $builtin('Element#');
  const isFrame = tag === 'iframe' || tag === 'frame';
  const one = isFrame ? $either(element, $builtin('Window#')) : element;
  const named = $isKnown(name) && $hasOwn(windowNames, name) ? $either(one, $builtin('HTMLCollection#')) : one;
  addName(collectionNames, name, element);
  if (isGlobal) addName(windowNames, name, named);
  if (!$isKnown(name)) return;
  // A handler attribute finds its form's controls as variables. Its element may be any, so the search may go on to here.
  if (isOfForm && $slot('hasHandlers', windowNames)) addName(windowNames, name, element);
  if (isOfForm) addName(element, name, $either(element, $builtin('RadioNodeList#')));
  if (tag !== '' && $anyBoolean()) addName(document, name, named);
}

function addName(holder, name, value) {
  $defineData(holder, name, value, true, false, true);
}

/** The kind of the element that gets the name is not known. */
function declareName(name) {
  if ($isKnown(name)) declareElementName(name, true, true, 'form');
  else $cut('unmodelled', 'the property that a form gets for a control whose name is not known');
}

function writeId(value) {
  if (typeof value !== 'number') declareElementName($toString(value), true, true, '');
  runReactions();
}

function writeName(value) {
  declareName($toString(value));
  runReactions();
}
