// Text that brings code or names into a page. What is known is followed, and what could hold code is a cut.

builtin('pagePolicy', {}, { slots: { runsInlineCode: true } });

function runsInlineCode() {
  return $slot('runsInlineCode', pagePolicy);
}

function writeMarkup(value) {
  parseMarkup(value, false);
  changeTree();
}

/** Only a few ways of parsing let a script element run. */
function parseMarkup(value, runsScripts) {
  const markup = $fold('dom.readMarkup', $toString(value));
  if (markup === undefined || !markup.isWhole) {
    if (runsInlineCode()) $cut('unknown-source', 'the handlers, scripts and frames in markup that is not known');
    if (markup === undefined) return;
  }
  for (let index = 0; index < markup.tags.length; index++) expectElement(itemAt(markup.tags, index));
  for (let index = 0; index < markup.names.length; index++) {
    const name = itemAt(markup.names, index);
    declareElementName(name[0], name[1], name[2], name[3]);
  }
  if (!runsInlineCode()) return;
  for (let index = 0; index < markup.handlers.length; index++) {
    const handler = itemAt(markup.handlers, index);
    addInlineHandler(handler[0], handler[1]);
  }
  if (!runsScripts) return;
  if (markup.hasOtherScripts) $cut('unknown-source', 'a script that the program adds to the page');
  for (let index = 0; index < markup.scripts.length; index++) addInlineScript(itemAt(markup.scripts, index));
}

function parseDocument(text, type) {
  if (type === 'text/html') parseMarkup(text, false);
  else expectXml();
  // Only these kinds of XML have elements that run handlers.
  if (type === 'image/svg+xml' || type === 'application/xhtml+xml') parseMarkup(text, false);
}

function writeFrameMarkup(value) {
  const markup = $fold('dom.readMarkup', $toString(value));
  if (
    markup === undefined ||
    !markup.isWhole ||
    markup.hasOtherScripts ||
    markup.handlers.length + markup.scripts.length > 0
  )
    $cut('unmodelled', 'the code in the srcdoc of a frame');
}

function runEditingCommand(command, value) {
  if (value !== undefined && $fold('dom.mayInsertMarkup', $toString(command))) parseMarkup(value, false);
}

/** Undefined if it does not parse or is not known. */
function compileInline(source) {
  try {
    const code = $compile(source);
    if (code === undefined) $cut('unknown-source', 'the code in an attribute or an address');
    return code;
  } catch {
    return undefined;
  }
}

/** `source` is a function expression. */
function addInlineHandler(type, source) {
  const code = compileInline(source);
  if (code !== undefined) registerPageHandler(type, $call(code, globalThis));
}

/** It runs when its element enters the page. */
function addInlineScript(source) {
  const code = compileInline(source);
  if (code === undefined) return;
  const job = () => $call(code, globalThis);
  $setSlot('onChange', pageJobs, job);
  queueTask(job);
}

function writeAttribute(name, value) {
  const text = $toString(value);
  const kind = $split($fold('dom.attributeKind', name));
  if (kind === 'id' && typeof value !== 'number') declareElementName(text, true, true, '');
  if (kind === 'name') declareName(text);
  if (kind === 'srcdoc') writeFrameMarkup(text);
  if (runsInlineCode()) {
    if (kind === 'address') runAddress(text);
    if (kind === 'handler')
      addInlineHandler($fold('String.slice', name, 2, undefined), $fold('dom.handlerSource', text));
    if (kind === 'unknown') $cut('unknown-source', 'the handler that an attribute of unknown name may be');
  }
  runReactions();
}

/** What is written to the node is not followed to its element. */
function writeAttributeNode(name) {
  if ($fold('dom.attributeKind', $toString(name)) !== 'plain') $cut('unmodelled', 'the value of an attribute node');
}

function writeAddress(value) {
  const address = $toString(value);
  if (runsInlineCode()) runAddress(address);
  changeTree();
}

/** Whether it is known to be a `javascript:` URL. */
function runAddress(address) {
  const source = $fold('dom.codeInAddress', address);
  if (source === null) return false;
  const code = compileInline(source);
  if (code !== undefined) queueTask(() => $call(code, globalThis));
  return true;
}

function navigateTo(value) {
  const address = $toString(value);
  if (runsInlineCode() && !runAddress(address) && $fold('dom.mayBeScriptAddress', address))
    $cut('unknown-source', 'the code in an address that is not known, if it is a `javascript:` URL');
  mayFail();
  stirPage();
}
