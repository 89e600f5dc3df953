import { onScopeDispose } from 'vue';
import type { Command } from '../../main/host/protocol';
import { isMac, runCommand } from '../shared/commands';
import { desktop } from '../shared/transport';

/** In the desktop window these are the accelerators of the native menu. */
const MENU_KEYS: Record<string, Command> = {
  'Mod+KeyO': 'openScript',
  'Mod+KeyS': 'saveScript',
  'Mod+KeyB': 'toggleSidebar',
  'Mod+Backslash': 'toggleBeside',
  [isMac ? 'Mod+BracketLeft' : 'Alt+ArrowLeft']: 'back',
  [isMac ? 'Mod+BracketRight' : 'Alt+ArrowRight']: 'forward',
  F1: 'shortcuts',
};

const MOUSE_BUTTONS: Record<number, Command> = { 3: 'back', 4: 'forward' };

function chordOf(event: KeyboardEvent): string {
  const mod = isMac ? event.metaKey : event.ctrlKey;
  return `${mod ? 'Mod+' : ''}${event.altKey ? 'Alt+' : ''}${event.shiftKey ? 'Shift+' : ''}${event.code}`;
}

/** The window's own keys, caught before the editor sees them. */
export function useShortcuts(showTab: (position: number) => void): void {
  const mounted = new AbortController();
  const options = { capture: true, signal: mounted.signal };

  function onKey(event: KeyboardEvent): void {
    const chord = chordOf(event);
    const digit = /^Alt\+Digit([1-9])$/.exec(chord)?.[1];
    const command = desktop ? undefined : MENU_KEYS[chord];
    if (!digit && !command) return;
    // On a Mac, Option and a digit type a character, such as # on a British keyboard.
    if (digit && isMac && (event.target as Element).closest('input, .monaco-editor')) return;
    event.preventDefault();
    event.stopPropagation();
    if (command) runCommand(command);
    else showTab(Number(digit) - 1);
  }

  function onButton(event: MouseEvent): void {
    if (!MOUSE_BUTTONS[event.button]) return;
    event.preventDefault();
    runCommand(MOUSE_BUTTONS[event.button]);
  }

  addEventListener('keydown', onKey, options);
  addEventListener('mouseup', onButton, options);
  onScopeDispose(() => mounted.abort());
}
