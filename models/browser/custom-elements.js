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
  function (first = undefined, second = undefined) {
    if ($isObject(first) || $isObject(second)) convertSetting($either(first, second));
    return upgradedElement(new.target);
  },
  { callable: false, members: { name: readonly($anyString()) } },
);

function upgradedElement(newTarget) {
  const element = $builtin('Element#');
  // Only a class that has been defined makes an element.
  if (newTarget !== $builtin('AnyElement')) mayFail();
  $setPrototype(element, prototypeForSubclass(newTarget));
  return element;
}

extend(
  'CustomElementRegistry.prototype',
  {
    define(name, constructor, options = undefined) {
      if (!$isConstructor(constructor)) throwTypeError();
      mayFail();
      readText(name);
      if ($isObject(options)) readText(options.extends);
      $setSlot('definition', this, constructor);
      const job = reactionsOf(constructor);
      addReaction(job);
      while ($anyBoolean()) job();
      queueTask(job);
    },
    get(name) {
      readText(name);
      return $slot('definition', this);
    },
    upgrade(root) {
      runReactions();
    },
    whenDefined(name) {
      readText(name);
      return hostPromise(() => $slot('definition', this));
    },
  },
  { enumerable: true },
);

/** A job that makes an element of the class, or calls one of the callbacks that the class has now. */
function reactionsOf(constructor) {
  const { prototype } = constructor;
  const onAttribute = prototype.attributeChangedCallback;
  const onMove = $either(prototype.connectedCallback, prototype.disconnectedCallback, prototype.connectedMoveCallback);
  const onOther = $either(
    prototype.adoptedCallback,
    prototype.formAssociatedCallback,
    prototype.formResetCallback,
    prototype.formDisabledCallback,
    prototype.formStateRestoreCallback,
  );
  readItems(constructor.observedAttributes, readText);
  readItems(constructor.disabledFeatures, readText);
  $either(constructor.formAssociated);
  return () => {
    const element = $builtin('Element#');
    const text = $either($anyString(), null);
    try {
      if ($anyBoolean()) new constructor();
      else if ($anyBoolean()) callIfFunction(onAttribute, element, $anyString(), text, text, text);
      else if ($anyBoolean()) callIfFunction(onMove, element);
      else {
        const owner = $either(document, $builtin('Document#'));
        const state = $either($builtin('File#'), $builtin('FormData#'));
        callIfFunction(onOther, element, $either(owner, state, element, $anyBoolean(), text), $either(owner, text));
      }
    } catch (error) {
      reportUncaught(error);
    }
  };
}
