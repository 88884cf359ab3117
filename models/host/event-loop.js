// The event loop knows which tasks have been queued, but not when or how often each runs.

builtin('eventLoop', {});

/** The task must be a closure made while the program's call is under way: its calls are counted from that site. */
function queueTask(task) {
  $setSlot('task', eventLoop, $either($slot('task', eventLoop), task));
}

function runEventLoop() {
  runMicrotasks();
  if ($slot('task', eventLoop) === undefined) return;
  while ($anyBoolean()) {
    const task = $slot('task', eventLoop);
    if (task === undefined) continue;
    try {
      $runJob(task);
    } catch (error) {
      reportUncaught(error);
    }
    runMicrotasks();
  }
}
