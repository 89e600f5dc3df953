import type { Component } from 'vue';
import type { SlotProps, Tab, ViewModule } from './view';

/** Folders without a tab fill their slots last. */
const UNORDERED = 1000;

// Filled by the shell at start: the views import this file, so it cannot import them.
const modules: ViewModule[] = [];

export function registerViews(found: ViewModule[]): void {
  const inOrder = found.toSorted((a, b) => (a.tab?.order ?? UNORDERED) - (b.tab?.order ?? UNORDERED));
  modules.push(...inOrder.flatMap((view) => [view, ...(view.parts ?? [])]));
}

export function allTabs(): Tab[] {
  return modules.flatMap(({ tab }) => tab ?? []);
}

export function slotComponents(name: keyof SlotProps): Component[] {
  return modules.flatMap(({ slots }) => slots?.[name] ?? []);
}
