const known = new Map<string, string>();

/** What a token such as `--accent`, or any CSS colour made of tokens, stands for in the present theme. */
export function canvasColour(colour: string): string {
  const key = `${document.documentElement.dataset.theme} ${colour}`;
  if (!known.has(key)) {
    const probe = document.body.appendChild(document.createElement('i'));
    probe.style.color = colour.startsWith('--') ? `var(${colour})` : colour;
    known.set(key, getComputedStyle(probe).color);
    probe.remove();
  }
  return known.get(key)!;
}
