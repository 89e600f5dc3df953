/** About how wide a label is drawn at 11 pixels. */
export const textWidth = (text: string): number =>
  [...text].reduce((width, character) => width + (character > '\u2e7f' ? 11.2 : 6.7), 0);

/** As much of a label as fits. */
export function fitText(text: string, width: number): string {
  if (textWidth(text) <= width) return text;
  const characters = [...text].slice(0, Math.floor(width / 6.7));
  while (characters.length > 0 && textWidth(`${characters.join('')}…`) > width) characters.pop();
  return characters.length > 1 ? `${characters.join('')}…` : '';
}
