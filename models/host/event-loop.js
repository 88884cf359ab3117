// The event loop knows which tasks have been queued, but not when or how often each runs.

builtin('eventLoop', {});

/** The task must be a closure made while the program's call is under way: its calls are counted from that site. */
function queueTask(task) {
  // A write that may not happen adds to the slot without reading it, so queuing one task does not wake all the others.
  if ($anyBoolean()) $setSlot('task', eventLoop, task);
}

/** A tick runs before the microtasks, or after them if one of them queued it. */
function queueTick(tick) {
  if ($anyBoolean()) $setSlot('tick', eventLoop, tick);
  queueTask(tick);
}

function runEventLoop() {
  finishTurn();
  if ($slot('task', eventLoop) === undefined) return;
  while ($anyBoolean()) {
    runTask($slot('task', eventLoop));
    finishTurn();
  }
}

function finishTurn() {
  while ($slot('tick', eventLoop) !== undefined && $anyBoolean()) runTask($slot('tick', eventLoop));
  runMicrotasks();
}

function runTask(task) {
  if (task === undefined) return;
  try {
    $runJob(task);
  } catch (error) {
    reportUncaught(error);
  }
}
