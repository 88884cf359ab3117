// Node's part of the DOM events: there is no tree, so an event reaches only its target.

function propagate(target, type, event) {
  runListeners(target, type, event);
}

function expectHostEvent(target, type) {
  setEventField($builtin('Event#'), 'target', target);
  setEventField($builtin('Event#'), 'currentTarget', target);
}

builtin(
  'CustomEvent',
  function CustomEvent(type, options = undefined) {
    const event = newEvent(prototypeForSubclass(new.target), type);
    carryOption(event, options, 'detail');
    return event;
  },
  { callable: false },
);
