// A custom element is the one object `Element#` too: defining a class adds to what that may inherit from.

builtin(
  'HTMLElement',
  function HTMLElement() {
    return upgradedElement(new.target);
  },
  { callable: false },
);

// The constructor of all the subinterfaces, and also `Image`, `Audio` and `Option`.
builtin(
  'AnyElement',
  function () {
    return upgradedElement(new.target);
  },
  { callable: false, members: { name: readonly($anyString()) } },
);

function upgradedElement(newTarget) {
  const element = $builtin('Element#');
  $setPrototype(element, prototypeForSubclass(newTarget));
  return element;
}

extend(
  'CustomElementRegistry.prototype',
  {
    define(name, constructor, options = undefined) {
      if (!$isConstructor(constructor)) throwTypeError();
      mayFail();
      $setSlot('definition', this, constructor);
      readText(constructor.observedAttributes);
      while ($anyBoolean()) runElementReaction(constructor);
      queueTask(() => runElementReaction(constructor));
    },
    get(name) {
      return $slot('definition', this);
    },
    whenDefined(name) {
      return hostPromise(() => $slot('definition', this));
    },
  },
  { enumerable: true },
);

function runElementReaction(constructor) {
  const element = $builtin('Element#');
  const { prototype } = constructor;
  const text = $either($anyString(), null);
  try {
    if ($anyBoolean()) new constructor();
    else if ($anyBoolean()) callIfFunction(prototype.attributeChangedCallback, element, $anyString(), text, text);
    else if ($anyBoolean())
      callIfFunction($either(prototype.connectedCallback, prototype.disconnectedCallback), element);
    else
      callIfFunction(
        $either(
          prototype.adoptedCallback,
          prototype.formAssociatedCallback,
          prototype.formResetCallback,
          prototype.formDisabledCallback,
          prototype.formStateRestoreCallback,
        ),
        element,
        $either(document, element, $anyBoolean(), text),
        $either(document, text),
      );
  } catch (error) {
    reportUncaught(error);
  }
}
