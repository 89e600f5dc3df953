import type { Component } from 'vue';
import type { SlotProps, Tab, ViewModule } from './view';

// Filled by the shell at start: the views import this file, so it cannot import them.
const modules: ViewModule[] = [];

export function registerViews(found: ViewModule[]): void {
  modules.push(...found.flatMap((view) => [view, ...(view.parts ?? [])]));
}

export function allTabs(): Tab[] {
  return modules.flatMap(({ tab }) => tab ?? []).sort((a, b) => a.order - b.order);
}

export function slotComponents(name: keyof SlotProps): Component[] {
  return modules.flatMap(({ slots }) => slots?.[name] ?? []);
}
