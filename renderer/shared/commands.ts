import { onScopeDispose } from 'vue';
import type { Command } from '../../main/host/protocol';
import { onHostEvent } from './transport';

const handlers = new Map<Command, () => unknown>();

export const isMac = navigator.platform.startsWith('Mac');

/** Writes `Mod+Shift+Enter` as this platform's keyboards do. */
export function keyLabel(keys: string): string {
  return isMac ? keys.replace('Mod+', '⌘').replace('Shift+', '⇧').replace('Alt+', '⌥') : keys.replace('Mod', 'Ctrl');
}

export function runCommand(command: Command): unknown {
  return handlers.get(command)?.();
}

/** Handles commands, from a native menu, a shortcut or a button alike, for as long as the caller is mounted. */
export function onCommands(given: { [Name in Command]?: () => unknown }): void {
  for (const [command, handler] of Object.entries(given) as [Command, () => unknown][]) {
    handlers.set(command, handler);
    onScopeDispose(() => handlers.delete(command));
  }
}

onHostEvent('command', runCommand);
