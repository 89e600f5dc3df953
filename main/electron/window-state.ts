import type { Rectangle } from 'electron';
import { z } from 'zod';

export const MINIMUM_SIZE = { minWidth: 900, minHeight: 560 };

const FIRST_SIZE = { width: 1440, height: 900 };
/** This much of the title bar must lie on a screen, or the window could not be dragged back. */
const GRIP = 60;

const savedState = z.object({
  x: z.int(),
  y: z.int(),
  width: z.int().min(MINIMUM_SIZE.minWidth),
  height: z.int().min(MINIMUM_SIZE.minHeight),
  maximized: z.boolean(),
});

export interface WindowState {
  bounds: Partial<Rectangle>;
  maximized: boolean;
}

/** Where the window was, if that place is still on a screen. `workAreas` starts with the primary display's. */
export function restoreWindowState(saved: unknown, workAreas: Rectangle[]): WindowState {
  const { data } = savedState.safeParse(saved);
  const isReachable = (area: Rectangle): boolean =>
    data !== undefined &&
    data.x + data.width >= area.x + GRIP &&
    data.x <= area.x + area.width - GRIP &&
    data.y >= area.y - GRIP / 4 &&
    data.y <= area.y + area.height - GRIP;
  const area = workAreas.find(isReachable);
  const { width, height } = data ?? FIRST_SIZE;
  const room = area ?? workAreas[0];
  const size = { width: Math.min(width, room.width), height: Math.min(height, room.height) };
  return { bounds: data && area ? { x: data.x, y: data.y, ...size } : size, maximized: data?.maximized ?? false };
}
