import type { Component } from 'vue';
import type { HostStatus } from '../../main/host/protocol';
import type { ViewId } from './address';

/** Places in the shell where a view's folder may add components, and the props that they receive there. */
export interface SlotProps {
  /** Between Kill and Restart: other ways to end the engine. */
  crashButtons: Record<string, never>;
  /** After the engine's buttons. */
  toolbar: Record<string, never>;
  /** Below the schema tree; use `SidebarSection`. */
  sidebar: Record<string, never>;
  /** Across the window, above the LSN bar. */
  dock: Record<string, never>;
  /** Always mounted: for dialogs. */
  overlay: Record<string, never>;
  /** In the menu of a database or table in the schema tree; use `MenuItem`. */
  schemaMenu: { database: string; table?: string };
  /** In each console pane's toolbar. `statement()` gives the selection, or the statement at the cursor. */
  consoleToolbar: { connection: string; statement: () => Promise<string> };
}

export interface Tab {
  id: ViewId;
  /** Console 10, Tablespaces 20, Pages 30, Redo 40, Undo 50, Locks 60, Buffer pool 70, Lab 80. */
  order: number;
  title(): string;
  icon: Component;
  /** Receives its part of the address as the prop `place`. */
  load(): Promise<{ default: Component }>;
  /** The shell shows why the view is empty while no engine runs. */
  needsEngine?: boolean;
  /** Whether the tab is offered for what is open. By default, always. */
  offered?(status: HostStatus): boolean;
}

export interface ViewModule {
  tab?: Tab;
  slots?: { [Name in keyof SlotProps]?: Component };
  /** Folders inside the view that fill slots of their own. */
  parts?: Pick<ViewModule, 'slots'>[];
}

/** Each `renderer/views/NAME/view.ts` exports one of these as its default, and is found without a list. */
export function defineView(view: ViewModule): ViewModule {
  return view;
}
