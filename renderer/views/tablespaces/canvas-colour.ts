import { watch } from 'vue';
import { theme, tokenColour } from '../../shared/preferences';

const PROBE = '--canvas-colour';

const resolved = new Map<string, string>();
watch(theme, () => resolved.clear(), { flush: 'sync' });

/** Any CSS colour, tokens and mixes included, as a canvas takes it. */
export function resolveColour(colour: string): string {
  let plain = resolved.get(colour);
  if (plain === undefined) {
    // Where the property is unset, the fallback is the colour.
    resolved.set(colour, (plain = tokenColour(`${PROBE}, ${colour}`)));
  }
  return plain;
}
