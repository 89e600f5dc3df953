const PAGE_ROWS = 15;

/** The row that a navigation key leads to in a list of `count` rows, or null for any other key. */
export function rowAfterKey(event: KeyboardEvent, at: number, count: number): number | null {
  const steps: Record<string, number> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: PAGE_ROWS,
    PageUp: -PAGE_ROWS,
    Home: -Infinity,
    End: Infinity,
  };
  const step = steps[event.key];
  if (!step || count === 0) return null;
  event.preventDefault();
  return Math.max(0, Math.min(count - 1, at + step));
}
