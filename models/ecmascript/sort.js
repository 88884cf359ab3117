// Sorting. While every answer is known, a short list is sorted with the very comparisons that V8 makes. Otherwise any
// two items may be compared, any number of times, and any item may end up anywhere.

// Undefined goes last, and is never compared.
function sortElements(elements, compare) {
  const defined = [];
  for (let index = 0; index < elements.length; index++) {
    const element = itemAt(elements, index);
    if (element !== undefined) appendItem(defined, element);
  }
  const sorted =
    (compare === undefined ? sortKnownTexts(defined) : undefined) ?? sortList(defined, compare ?? compareAsText);
  for (let index = 0; index < elements.length; index++) {
    if (itemAt(elements, index) === undefined) appendItem(sorted, undefined);
  }
  return sorted;
}

// Libraries sort long lists of their own names, and then install something under each.
function sortKnownTexts(list) {
  if (!$isKnown(list.length)) return undefined;
  let texts = '';
  for (let index = 0; index < list.length; index++) {
    const text = itemAt(list, index);
    if (typeof text !== 'string' || !$isKnown(text)) return undefined;
    texts += ',' + $fold('JSON.stringify', text);
  }
  return $fold('sortTexts', texts);
}

function compareAsText(left, right) {
  const leftText = $toString(left);
  const rightText = $toString(right);
  return leftText < rightText ? -1 : leftText > rightText ? 1 : 0;
}

function sortList(list, compare) {
  const length = list.length;
  if (length < 2) return list;
  // From this length on, V8 merges runs.
  if ($isKnown(length) && length < 64 && sortExactly(list, length, compare)) return list;
  const item = itemAt(list, $anyIndex());
  while ($anyBoolean()) $toNumber(compare(item, item));
  const shuffled = [];
  for (let index = 0; index < length; index++) appendItem(shuffled, item);
  return shuffled;
}

// Finds the leading run, and inserts the rest by binary search. False if it met an answer that is not known.
function sortExactly(list, length, compare) {
  const descending = $toNumber(compare(itemAt(list, 1), itemAt(list, 0))) < 0;
  if (!$isKnown(descending)) return false;
  let sortedCount = 2;
  for (; sortedCount < length; sortedCount++) {
    const descends = $toNumber(compare(itemAt(list, sortedCount), itemAt(list, sortedCount - 1))) < 0;
    if (!$isKnown(descends)) return false;
    if (descends !== descending) break;
  }
  if (descending) reverseElements(list, sortedCount);
  for (; sortedCount < length; sortedCount++) {
    const item = itemAt(list, sortedCount);
    let low = 0;
    let high = sortedCount;
    while (low < high) {
      const middle = (low + high) >> 1;
      const isBefore = $toNumber(compare(item, itemAt(list, middle))) < 0;
      if (!$isKnown(isBefore)) return false;
      if (isBefore) high = middle;
      else low = middle + 1;
    }
    for (let index = sortedCount; index > low; index--) list[index] = itemAt(list, index - 1);
    list[low] = item;
  }
  return true;
}
