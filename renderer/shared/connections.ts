/** The console's connections are named by letters, and each keeps one colour in every view. */
export const CONNECTION_NAMES = ['A', 'B', 'C', 'D', 'E', 'F'];

const COLOURS = ['blue', 'orange', 'purple', 'teal', 'pink', 'brown'];

/** Other clients are named `#id`, and take turns at the colours from the last. */
export function connectionColour(name: string): string {
  const at = CONNECTION_NAMES.indexOf(name);
  const other = COLOURS.length - 1 - ((Number(name.replace(/\D/g, '')) || 0) % (COLOURS.length - 2));
  return `var(--${COLOURS[at >= 0 ? at : other]})`;
}
