/**
 * The places that each view can show, as plain data. A view adds its own entry from its `view.ts`:
 *
 *     declare module '../../shared/address' {
 *       interface Places { pages: { space?: number; page?: number } }
 *     }
 */
export interface Places {
  console: {
    /** Brings this connection's pane forward. */
    connection?: string;
  };
}

export type ViewId = keyof Places;

export type Address = { [Id in ViewId]: { view: Id } & Places[Id] }[ViewId];
