// The program's code that a call of the host's may run before it returns: listeners, and the reactions of custom
// elements. Each counts as called from the place that registered it, so a call of the DOM gets no edges for this.

// Each slot holds the jobs for one kind of occasion. A write adds to it.
builtin('pageJobs', {}, { singleton: false });

function addReaction(job) {
  $setSlot('reaction', pageJobs, job);
  $setSlot('onChange', pageJobs, job);
  $setSlot('onCall', pageJobs, job);
}

/** `timing` says when an event of that type can be fired. */
function addListenerJob(target, type, job, timing) {
  if (target === globalThis && type === 'error') $setSlot('onError', pageJobs, job);
  if (target !== globalThis && target.nodeType === undefined) {
    $setSlot('listenerJob', target, job);
    if (firesForOthers(target)) $setSlot('onCall', pageJobs, job);
    return;
  }
  // The window's own `load` comes once, from the event loop.
  if (timing === 'later' || (target === globalThis && type === 'load')) return;
  $setSlot('onCall', pageJobs, job);
  if (timing !== 'onCall') $setSlot('onChange', pageJobs, job);
}

function firesForOthers(target) {
  return (
    target === $builtin('Navigation#') ||
    target === $builtin('NavigationHistoryEntry#') ||
    target === $builtin('TaskSignal#') ||
    target === $builtin('Window#')
  );
}

/** An attribute of an element has changed. */
function runReactions() {
  runAtOnce($slot('reaction', pageJobs));
}

/** Nodes have come or gone: one may have lost the focus, or a frame may have loaded. */
function changeTree() {
  runAtOnce($slot('onChange', pageJobs));
}

/** A call such as `showModal` or `pushState` may fire events anywhere. */
function stirPage() {
  runAtOnce($slot('onCall', pageJobs));
}

/** Any method of an event target that is no node may fire its events. */
function stirTarget(target) {
  runAtOnce($slot('listenerJob', target));
}

/** A job does the same whichever call it interrupts, so it is followed once for them all. */
function runAtOnce(jobs) {
  if (jobs === undefined) return;
  if (!$isExact()) $callPerObject(runAsTask, jobs);
  else while ($anyBoolean()) $callPerObject(runAsTask, jobs);
}

function runAsTask() {
  runTask(this);
}

/** A page tells its `error` listeners, and goes on. */
function reportUncaught(error) {
  if ($isObject($withoutBuiltins(error)) && $classOf(error) !== 'Error') describeThrown(error);
  const job = $slot('onError', pageJobs);
  if (job === undefined) return;
  setEventField($builtin('Event#'), 'error', error);
  $callPerObject(runErrorListener, job);
}

function runErrorListener() {
  try {
    $runJob(this);
  } catch {
    // An error in an `error` listener is only logged.
  }
}

function describeThrown(value) {
  try {
    mayConvert(value);
  } catch {
    // The message then does without it.
  }
}

extend('rejectionTracker', {}, { slots: { noteRejection: rememberRejection } });

function rememberRejection(promise, reason) {
  $setSlot('rejectedPromise', pageJobs, promise);
  $setSlot('rejectionReason', pageJobs, reason);
}

function expectRejectionEvents() {
  queueTask(() => {
    setEventField($builtin('Event#'), 'promise', $slot('rejectedPromise', pageJobs));
    setEventField($builtin('Event#'), 'reason', $slot('rejectionReason', pageJobs));
  });
}
