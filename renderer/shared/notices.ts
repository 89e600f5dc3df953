import { shallowReactive } from 'vue';
import { errorText } from './api';
import { t } from './shared-messages';

const SHOWN_MS = 4000;

export interface Notice {
  tone: 'info' | 'warning' | 'danger';
  text: string;
}

export const notices = shallowReactive(new Set<Notice>());

export function dismiss(text: string): void {
  for (const notice of notices) if (notice.text === text) notices.delete(notice);
}

/** A short message in the window's corner. Warnings and errors stay until they are dismissed. */
export function notify(text: string, tone: Notice['tone'] = 'info'): void {
  dismiss(text);
  const notice = { text, tone };
  notices.add(notice);
  if (tone === 'info') setTimeout(() => notices.delete(notice), SHOWN_MS);
}

export function notifyError(error: unknown): void {
  notify(errorText(error), 'danger');
}

export async function copyText(text: string): Promise<void> {
  await navigator.clipboard.writeText(text);
  notify(t('copied'));
}
