import { createI18n } from 'vue-i18n';

export type Language = 'en' | 'zh';

const { global: i18n } = createI18n<false>({
  legacy: false,
  locale: 'en',
  fallbackLocale: 'en',
  warnHtmlMessage: false,
  messageResolver: (messages, key) => (messages as Record<string, string>)[key] ?? null,
});

export const language = i18n.locale as { value: Language };

export type Translate<Key> = (key: Key, values?: Record<string, unknown>) => string;

let bundles = 0;

/**
 * Declares a view's messages as `key: [English, Simplified Chinese]`, in vue-i18n's syntax: `{name}` is a value,
 * `one | many` is chosen by the value `n`, and a literal `@`, `|` or brace is written as `{'@'}`.
 */
export function defineMessages<Key extends string>(messages: Record<Key, readonly [string, string]>): Translate<Key> {
  const prefix = `${bundles++}:`;
  const entries = Object.entries<readonly [string, string]>(messages);
  (['en', 'zh'] as const).forEach((name, at) => {
    i18n.mergeLocaleMessage(name, Object.fromEntries(entries.map(([key, texts]) => [prefix + key, texts[at]])));
  });
  return (key, values = {}) => i18n.t(prefix + key, values);
}
