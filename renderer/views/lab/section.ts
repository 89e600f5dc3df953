import type { Component } from 'vue';
import type { ViewModule } from '../../shared/view';

/** Each section adds the optional fields of its own place, as a view does to `Places`. */
export interface LabPlace {
  section?: 'trace' | 'crash' | 'lessons';
}

/** The default export of each `renderer/views/lab/NAME/section.ts`. */
export interface LabSection extends Pick<ViewModule, 'slots'> {
  id: NonNullable<LabPlace['section']>;
  order: number;
  title(): string;
  /** Receives the prop `place`. */
  load(): Promise<{ default: Component }>;
}
