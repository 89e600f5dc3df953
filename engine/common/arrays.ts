/** Takes an item out, if it is there, and keeps the order. Unlike `splice` it allocates nothing. */
export function removeFrom<T>(items: T[], item: T): void {
  let at = items.length - 1;
  while (at >= 0 && items[at] !== item) at--;
  if (at < 0) return;
  while (++at < items.length) items[at - 1] = items[at];
  items.pop();
}
